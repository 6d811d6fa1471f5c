import type { AbstractGraph } from 'graphology-types';
import { generateGraph } from '../../datasets/generators/generate.js';
import { type Attributes, NO_ATTRIBUTES } from '../../model/attributes.js';
import { toGraphology } from '../../model/graphology.js';
import { range } from '../../model/indexed-fbas.js';
import { Numbering } from '../../model/numbering.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Ranking } from '../../policies/rankings/ranking.js';
import { quote } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { ranked, type RankedGraph } from './ranks.js';
import type { RoundedTiers } from './rounded-tiers.js';

/** What nodes can see besides quorum sets. The costly parts are built when a policy first asks. */
export class Environment {
  readonly nodes: readonly string[];
  /** Of those nodes. The graph's own come first, under their numbers in it. */
  readonly numbering: Numbering;
  /** The checked quorum sets over frozen lists of validators, by threshold. */
  readonly sharedSets = new WeakMap<object, Map<number, QuorumSet>>();
  /** For each node, the last checked list of validators that had it. This finds repeats without a Set. */
  readonly lastListOf: Float64Array;
  listsChecked = 0;
  private builtGraphology?: AbstractGraph;
  private ranks?: RankedGraph;
  /** Policies mostly ask for the ranks of neighbors in their order, so the next edge is tried before any search. */
  private nextEdge = 0;

  /**
   * A number stands for so many nodes that all know each other. Strangers have no edges and rank 0, and change
   * no rank. So do the dead, who are not among `nodes`, but whom quorum sets may go on naming.
   */
  constructor(
    private source: TrustGraph | number,
    private readonly ranking: Ranking,
    private readonly rankingParams: Params,
    strangers: readonly string[] = [],
    private readonly dead: ReadonlySet<string> = new Set(),
  ) {
    this.nodes = Object.freeze([
      ...(typeof source === 'number' ? range(source).map(String) : source.nodes),
      ...strangers,
    ]);
    const isGraphAlone = typeof source !== 'number' && strangers.length === 0;
    this.numbering = isGraphAlone ? source.numbering : new Numbering(this.nodes);
    this.lastListOf = new Float64Array(this.nodes.length);
  }

  get graph(): TrustGraph {
    if (typeof this.source === 'number') this.source = generateGraph(`complete:n=${this.source}`);
    return this.source;
  }

  get graphology(): AbstractGraph {
    if (this.builtGraphology) return this.builtGraphology;
    const graph = toGraphology(this.graph);
    for (const stranger of this.nodes.slice(graph.order)) graph.addNode(stranger);
    this.builtGraphology = graph;
    return graph;
  }

  /** Nothing, if no node has any. */
  get nodeAttributes(): ReadonlyMap<string, Attributes> | undefined {
    const { source } = this;
    return typeof source === 'number' || source.attributes.nodes.size === 0
      ? undefined
      : source.attributes.nodes;
  }

  /** The ranking with the settings that it ran with, if a policy asked for ranks. */
  get usedRanking(): { name: string; params: Params } | undefined {
    return (
      this.ranks && { name: this.ranking.name, params: { ...this.rankingParams, ...this.ranks.derived } }
    );
  }

  readonly neighbors = (id: string): readonly string[] => {
    const { graph } = this;
    const node = graph.numberOf(id);
    if (node === undefined) {
      this.check('neighbors', id);
      return [];
    }
    this.nextEdge = graph.adjacency.starts[node];
    return graph.idsAt(graph.adjacency, node);
  };

  readonly trustedBy = (id: string): readonly string[] => {
    this.check('trustedBy', id);
    return this.graph.trustedBy(id);
  };

  readonly attributesOf = (id: string): Attributes => {
    this.check('attributesOf', id);
    return typeof this.source === 'number' ? NO_ATTRIBUTES : this.source.attributesOf(id);
  };

  readonly linkAttributes = (from: string, to: string): Attributes => {
    this.check('linkAttributes', from);
    this.check('linkAttributes', to);
    return typeof this.source === 'number' ? NO_ATTRIBUTES : this.source.linkAttributes(from, to);
  };

  readonly rank = (id: string): number => {
    const { adjacency, numbering } = this.graph;
    const expected = this.nextEdge < adjacency.targets.length ? adjacency.targets[this.nextEdge] : -1;
    const isExpected = expected >= 0 && numbering.ids[expected] === id;
    if (isExpected) this.nextEdge++;
    const node = isExpected ? expected : numbering.numberOf(id);
    if (node === undefined) {
      this.check('rank', id);
      return 0;
    }
    this.ranks ??= ranked(this.graph, this.ranking, this.rankingParams);
    return this.ranks.scores[node];
  };

  /** Nothing, if no policy asked for ranks. */
  roundedTiers(factor: number): RoundedTiers | undefined {
    return this.ranks?.roundedTiers(factor);
  }

  has(id: string): boolean {
    return this.numbering.numberOf(id) !== undefined;
  }

  knows(id: string): boolean {
    return this.has(id) || this.dead.has(id);
  }

  check(caller: string, id: string): void {
    if (!this.knows(id))
      throw new RangeError(`${caller}(${quote(id)}): there is no such node (ids are strings)`);
  }
}
