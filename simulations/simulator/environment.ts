import type { AbstractGraph } from 'graphology-types';
import { generateGraph } from '../../datasets/generators/generate.js';
import { toGraphology } from '../../model/graphology.js';
import { range } from '../../model/indexed-fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Ranking, Ranks } from '../../policies/rankings/ranking.js';
import { quote } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { findRoundedTiers, type RoundedTiers } from './rounded-tiers.js';

// Many runs on one graph, as in a comparison or a sweep, rank it once.
const rankedGraphs = new WeakMap<TrustGraph, Map<string, Ranks>>();

/** What nodes can see besides quorum sets. The costly parts are built when a policy first asks. */
export class Environment {
  readonly nodes: readonly string[];
  readonly members: ReadonlySet<string>;
  /** The checked quorum sets over frozen lists of validators, by threshold. */
  readonly sharedSets = new WeakMap<object, Map<number, QuorumSet>>();
  private builtGraphology?: AbstractGraph;
  private ranks?: Ranks;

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
    this.members = new Set(this.nodes);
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

  /** The ranking with the settings that it ran with, if a policy asked for ranks. */
  get usedRanking(): { name: string; params: Params } | undefined {
    return (
      this.ranks && { name: this.ranking.name, params: { ...this.rankingParams, ...this.ranks.derived } }
    );
  }

  readonly neighbors = (id: string): readonly string[] => {
    const neighbors = this.graph.neighbors(id);
    if (neighbors.length === 0) this.check('neighbors', id);
    return neighbors;
  };

  readonly rank = (id: string): number => {
    const node = this.graph.numberOf(id);
    if (node === undefined) {
      this.check('rank', id);
      return 0;
    }
    this.ranks ??= this.computeRanks();
    return this.ranks.scores[node];
  };

  /** Nothing, if no policy asked for ranks. */
  roundedTiers(factor: number): RoundedTiers | undefined {
    return this.ranks && findRoundedTiers(this.graph, this.ranks, factor);
  }

  knows(id: string): boolean {
    return this.members.has(id) || this.dead.has(id);
  }

  check(caller: string, id: string): void {
    if (!this.knows(id))
      throw new RangeError(`${caller}(${quote(id)}): there is no such node (ids are strings)`);
  }

  private computeRanks(): Ranks {
    const known = rankedGraphs.get(this.graph) ?? new Map<string, Ranks>();
    const key = JSON.stringify([this.ranking.name, this.rankingParams]);
    const ranks = known.get(key) ?? this.ranking.rank(this.graph, this.rankingParams);
    rankedGraphs.set(this.graph, known.set(key, ranks));
    return ranks;
  }
}
