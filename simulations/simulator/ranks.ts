import { contentKeyOf } from '../../datasets/graphs/cached-graph.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { rankings } from '../../policies/built-in.js';
import type { Ranking, Ranks } from '../../policies/rankings/ranking.js';
import { lookUp, store } from '../../support/cache.js';
import type { Params } from '../../support/parameters.js';
import { findRoundedTiers, type RoundedTiers } from './rounded-tiers.js';

/** The ranks of one graph. Those of a file's graph under a built-in ranking come from the cache. */
export class RankedGraph {
  readonly scores: Float64Array;
  readonly derived?: Params;
  private computed?: Ranks;

  constructor(
    private readonly graph: TrustGraph,
    private readonly ranking: Ranking,
    private readonly params: Params,
  ) {
    const stored = this.cached(['ranks'], () => ({ scores: this.ranks.scores, derived: this.ranks.derived }));
    this.scores = stored.scores;
    this.derived = stored.derived;
  }

  roundedTiers(factor: number): RoundedTiers | undefined {
    const find = (): RoundedTiers | undefined => findRoundedTiers(this.graph, this.ranks, factor);
    return this.cached(['rounded tiers', factor], () => ({ found: find() })).found;
  }

  private get ranks(): Ranks {
    this.computed ??= this.ranking.rank(this.graph, this.params);
    return this.computed;
  }

  private cached<T extends object>(what: readonly unknown[], compute: () => T): T {
    const content = contentKeyOf(this.graph);
    if (!content || !rankings.includes(this.ranking)) return compute();
    const key = [...what, content, this.ranking.name, this.params];
    const known = lookUp(key) as T | undefined;
    const value = known ?? compute();
    if (!known) store(key, value);
    return value;
  }
}

// Many runs on one graph, as in a comparison or a sweep, rank it once.
const rankedGraphs = new WeakMap<TrustGraph, WeakMap<Ranking, Map<string, RankedGraph>>>();

export function ranked(graph: TrustGraph, ranking: Ranking, params: Params): RankedGraph {
  // Not by name, since a user's ranking can have any.
  const byRanking = rankedGraphs.get(graph) ?? new WeakMap<Ranking, Map<string, RankedGraph>>();
  const known = byRanking.get(ranking) ?? new Map<string, RankedGraph>();
  const key = JSON.stringify(params);
  const ranks = known.get(key) ?? new RankedGraph(graph, ranking, params);
  rankedGraphs.set(graph, byRanking.set(ranking, known.set(key, ranks)));
  return ranks;
}
