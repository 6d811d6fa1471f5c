import type { AbstractGraph } from 'graphology-types';
import { generateGraph } from '../datasets/generators/generate.js';
import { toGraphology } from '../model/graphology.js';
import type { TrustGraph } from '../model/trust-graph.js';
import type { Ranking, Ranks } from '../policies/rankings/ranking.js';
import { quote } from '../support/errors.js';
import type { Params } from '../support/parameters.js';

// Many runs on one graph, as in a comparison or a sweep, rank it once.
const rankedGraphs = new WeakMap<TrustGraph, Map<string, Ranks>>();

/** What nodes can see besides quorum sets. The costly parts are built when a policy first asks. */
export class World {
  readonly nodes: readonly string[];
  readonly members: ReadonlySet<string>;
  private builtGraph?: TrustGraph;
  private builtGraphology?: AbstractGraph;
  private ranks?: Ranks;

  /** A number stands for so many nodes that all know each other. */
  constructor(
    graph: TrustGraph | number,
    private readonly ranking: Ranking,
    private readonly rankingParams: Params,
  ) {
    this.builtGraph = typeof graph === 'number' ? undefined : graph;
    this.nodes =
      typeof graph === 'number'
        ? Object.freeze(Array.from({ length: graph }, (_, i) => String(i)))
        : graph.nodes;
    this.members = new Set(this.nodes);
  }

  get graph(): TrustGraph {
    return (this.builtGraph ??= generateGraph(`complete:n=${this.nodes.length}`));
  }

  get graphology(): AbstractGraph {
    return (this.builtGraphology ??= toGraphology(this.graph));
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
    if (node === undefined) this.check('rank', id);
    return (this.ranks ??= this.computeRanks()).scores[node ?? 0];
  };

  check(caller: string, id: string): void {
    if (!this.members.has(id))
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
