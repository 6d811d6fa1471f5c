// A network under the reader's edits, with what the page must know of it at once.
import { applyFilters } from '../../../analysis/prepare/filters.js';
import { groupNodes } from '../../../analysis/prepare/groups.js';
import { Cascade } from '../../../model/cascade.js';
import { type Cluster, findClusters } from '../../../model/clusters.js';
import { deleteNodes, type Fbas, type FbasNode, isQuorum } from '../../../model/fbas.js';
import { type IndexedFbas, indexFbas, namedBy } from '../../../model/indexed-fbas.js';
import { InputError } from '../../../support/errors.js';
import { oneLine } from '../../../support/text.js';
import { namerOf } from '../../sentences/wording.js';
import type { Filters } from '../contents.js';
import type { Sides, View } from './view.js';

/** The name of each node's organization, where it has one. */
function organizationsIn(network: Fbas): Map<string, string> {
  if (!network.organizations && !network.nodes.some(({ attributes }) => attributes)) return new Map();
  try {
    const { groupOf, readable, ungrouped } = groupNodes(network, 'org');
    const names = Object.fromEntries(readable);
    const nameOf = namerOf({ names });
    const members = [...groupOf].filter(([id]) => !ungrouped.has(id));
    return new Map(members.map(([id, group]) => [id, oneLine(nameOf(group))]));
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
}

export class Scene {
  /** With the edits, and with the nodes that filters leave out. */
  readonly network: Fbas;
  readonly indexed: IndexedFbas;
  readonly cascade: Cascade;
  readonly clusters: Cluster[];
  /** For the nodes of the core. */
  readonly clusterOf = new Map<string, number>();
  readonly organizationOf: Map<string, string>;
  readonly nameOf: (id: string) => string;
  private readonly numbers = new Map<string, number>();

  constructor(given: Fbas, filters: Filters, edits: View['edits']) {
    const edited = new Map(edits);
    const nodes = given.nodes.map((node) =>
      edited.has(node.id) ? { ...node, quorumSet: edited.get(node.id) } : node,
    );
    this.network = { ...given, nodes };
    this.indexed = indexFbas(applyFilters(this.network, filters));
    this.indexed.ids.forEach((id, node) => this.numbers.set(id, node));
    this.cascade = new Cascade(this.indexed);
    this.clusters = findClusters(this.indexed);
    this.clusters.forEach((cluster, i) => {
      for (const node of cluster.nodes) this.clusterOf.set(this.indexed.ids[node], i);
    });
    this.organizationOf = organizationsIn(given);
    const names = Object.fromEntries(nodes.filter(({ name }) => name).map(({ id, name = id }) => [id, name]));
    const nameOf = namerOf({ names });
    this.nameOf = (id) => oneLine(nameOf(id));
  }

  /** Nothing for a node that a filter left out, or that is only named. */
  numberOf(id: string): number | undefined {
    return this.numbers.get(id);
  }

  nodeOf(id: string): FbasNode | undefined {
    return this.network.nodes.find((node) => node.id === id);
  }

  /** The other nodes that its quorum set names. */
  trustedBy(id: string): string[] {
    const { ids, setOf } = this.indexed;
    const node = this.numberOf(id);
    if (node === undefined) return [];
    return namedBy(this.indexed, setOf[node])
      .filter((other) => other !== node)
      .map((other) => ids[other]);
  }

  /** Whether these are two quorums without a common node, once the Byzantine nodes agree to anything. */
  areParted([a, b]: Sides, { crashed, byzantine }: View): boolean {
    const members = new Set([...a, ...b]);
    const nodes = this.network.nodes.filter(
      ({ id }) => members.has(id) && this.numbers.has(id) && !crashed.includes(id),
    );
    const rest = deleteNodes(
      { nodes },
      byzantine.filter((id) => this.numbers.has(id)),
    );
    return members.size === a.length + b.length && isQuorum(rest, a) && isQuorum(rest, b);
  }
}
