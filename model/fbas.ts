import { innerSetsOf, type QuorumSet, satisfies, validatorsOf } from './quorum-set.js';

export interface FbasNode {
  readonly id: string;
  /** A node without a quorum set is dead: it is in no quorum. */
  readonly quorumSet?: QuorumSet;
  readonly name?: string;
  /** The other fields of the node's description, such as `active`, `isp` or `organizationId`. */
  readonly attributes?: Readonly<Record<string, unknown>>;
}

export interface Organization {
  readonly id: string;
  readonly name?: string;
  readonly validators: readonly string[];
}

type Settings = Readonly<Record<string, string | number | boolean>>;

/** How a simulated network was made. */
export interface Origin {
  readonly version: string;
  readonly policy: string;
  readonly params: Settings;
  readonly threshold?: number;
  readonly ranking?: { name: string; params: Settings };
  readonly seed: number;
  readonly grow?: number;
  /** The options with which the graph was read. */
  readonly reading?: Settings;
  /** The graph, and then the other files that the run read. */
  readonly inputs: readonly { name: string; sha256?: string }[];
  readonly settled: boolean;
  readonly rounds: number;
}

/** A Federated Byzantine Agreement System. A validator that is named but not among `nodes` is in no quorum, though it can lie. */
export interface Fbas {
  readonly nodes: readonly FbasNode[];
  readonly organizations?: readonly Organization[];
  /** When the network looked like this, as an ISO date or time, if its file says so. */
  readonly time?: string;
  /** If its file was written by `simulate`. */
  readonly origin?: Origin;
}

/** A node is in each of its own slices, but counts towards its threshold only where its quorum set lists it. */
export function isSlice(nodes: ReadonlySet<string>, { id, quorumSet }: FbasNode): boolean {
  return nodes.has(id) && quorumSet !== undefined && satisfies(nodes, quorumSet);
}

export function isOneNodeQuorum(node: FbasNode): boolean {
  // Most nodes need more than one entry, which is quick to see.
  if (node.quorumSet && node.quorumSet.threshold > 1 + innerSetsOf(node.quorumSet).length) return false;
  return isSlice(new Set([node.id]), node);
}

/** Whether the nodes are a non-empty set that is a slice for each of its members. */
export function isQuorum(fbas: Fbas, nodes: Iterable<string>): boolean {
  const members = new Set(nodes);
  return members.size > 0 && fbas.nodes.filter((node) => isSlice(members, node)).length === members.size;
}

/** The validators that some quorum set names, but no node describes. */
export function undescribedIds({ nodes }: Fbas): string[] {
  const described = new Set(nodes.map(({ id }) => id));
  const undescribed = new Set<string>();
  for (const quorumSet of new Set(nodes.map((node) => node.quorumSet))) {
    for (const id of quorumSet ? validatorsOf(quorumSet) : []) if (!described.has(id)) undescribed.add(id);
  }
  return [...undescribed];
}

/** Some nodes, and all that they reach through quorum sets. */
export function reachOf({ nodes }: Fbas, start: readonly string[]): Set<string> {
  const quorumSetOf = new Map(nodes.map(({ id, quorumSet }) => [id, quorumSet]));
  const reached = new Set(start);
  for (const id of reached) {
    const quorumSet = quorumSetOf.get(id);
    for (const other of quorumSet ? validatorsOf(quorumSet) : [])
      if (quorumSetOf.has(other)) reached.add(other);
  }
  return reached;
}

/** Takes nodes away and leaves the thresholds that name them as they are, as if they had crashed. */
export function keepNodes(fbas: Fbas, keep: (node: FbasNode, index: number) => boolean): Fbas {
  return { ...fbas, nodes: fbas.nodes.filter(keep) };
}

/** The paper's *delete*: the nodes leave every slice, as if they agreed to anything. */
export function deleteNodes(fbas: Fbas, faulty: Iterable<string>): Fbas {
  const deleted = new Set(faulty);
  const shrunk = new Map<QuorumSet, QuorumSet>();
  const shrink = (quorumSet: QuorumSet): QuorumSet => {
    let result = shrunk.get(quorumSet);
    if (result === undefined) {
      const listed = [...new Set(quorumSet.validators)];
      const validators = listed.filter((id) => !deleted.has(id));
      const threshold = Math.max(0, quorumSet.threshold - (listed.length - validators.length));
      result = { threshold, validators, innerQuorumSets: innerSetsOf(quorumSet).map(shrink) };
      shrunk.set(quorumSet, result);
    }
    return result;
  };
  const nodes = fbas.nodes
    .filter(({ id }) => !deleted.has(id))
    .map((node) => (node.quorumSet ? { ...node, quorumSet: shrink(node.quorumSet) } : node));
  return { ...fbas, nodes };
}
