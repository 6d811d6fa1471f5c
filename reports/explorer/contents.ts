// What the command puts into the page, and the page takes out again.
import type { AnalysisResult, AnalysisSettings } from '../../analysis/result.js';
import type { Fbas, FbasNode, Organization } from '../../model/fbas.js';
import { innerSetsOf, type QuorumSet } from '../../model/quorum-set.js';

export type Filters = Pick<
  AnalysisSettings,
  'ignoreInactiveNodes' | 'onlyValidating' | 'ignoreOneNodeQuorums' | 'largestCluster'
>;

/** A network in one or more stages, which differ only in their quorum sets. Whatever repeats is stored once. */
export interface PackedNetwork {
  /** The nodes' ids, and then those of the validators that are only named. */
  ids: string[];
  details: [node: number, Pick<FbasNode, 'name' | 'attributes'>][];
  organizations?: readonly Organization[];
  validatorLists: number[][];
  /** Inner sets come before those that hold them. */
  sets: [threshold: number, validatorList: number, ...inner: number[]][];
  /** For each stage, each node's quorum set, or -1. */
  stages: number[][];
}

export interface Contents {
  title: string;
  /** Where the network came from, and what made the page. */
  sources: string[];
  network: PackedNetwork;
  /** For each stage, its round in a simulation, and its analysis if that was made beforehand. */
  stages: { round?: number; result?: AnalysisResult }[];
  filters: Filters;
  seed: number;
}

/** Numbers values by their content. */
class Catalog<T> {
  readonly values: T[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(value: T): number {
    const key = String(value);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.values.length);
    return this.values.push(value) - 1;
  }
}

/** The stages list the same nodes in the same order. */
export function pack(stages: readonly Fbas[]): PackedNetwork {
  const { nodes, organizations } = stages[stages.length - 1];
  const ids = new Catalog<string>();
  const lists = new Catalog<number[]>();
  const sets = new Catalog<PackedNetwork['sets'][number]>();
  for (const { id } of nodes) ids.numberOf(id);
  // Policies share long lists among many nodes, and those must not be read once for each.
  const seen = new Map<object, number>();
  const once = (value: object, number: () => number): number => {
    const found = seen.get(value) ?? number();
    seen.set(value, found);
    return found;
  };
  const packSet = (quorumSet: QuorumSet): number =>
    once(quorumSet, () => {
      const { threshold, validators } = quorumSet;
      const list = once(validators, () => lists.numberOf(validators.map((id) => ids.numberOf(id))));
      return sets.numberOf([threshold, list, ...innerSetsOf(quorumSet).map(packSet)]);
    });
  return {
    stages: stages.map((stage) => stage.nodes.map(({ quorumSet }) => (quorumSet ? packSet(quorumSet) : -1))),
    ids: ids.values,
    details: nodes.flatMap(({ name, attributes = {} }, node): PackedNetwork['details'] =>
      name !== undefined || Object.keys(attributes).length > 0 ? [[node, { name, attributes }]] : [],
    ),
    organizations,
    validatorLists: lists.values,
    sets: sets.values,
  };
}

export function unpack(network: PackedNetwork, stage: number): Fbas {
  const { ids, organizations } = network;
  const details = new Map(network.details);
  const made = new Map<number, QuorumSet>();
  const lists = new Map<number, string[]>();
  const unpackSet = (set: number): QuorumSet => {
    const known = made.get(set);
    if (known) return known;
    const [threshold, list, ...inner] = network.sets[set];
    const validators = lists.get(list) ?? network.validatorLists[list].map((node) => ids[node]);
    lists.set(list, validators);
    const quorumSet = { threshold, validators, innerQuorumSets: inner.map(unpackSet) };
    made.set(set, quorumSet);
    return quorumSet;
  };
  const nodes = network.stages[stage].map((set, node) => ({
    id: ids[node],
    quorumSet: set < 0 ? undefined : unpackSet(set),
    ...details.get(node),
  }));
  return { nodes, organizations };
}
