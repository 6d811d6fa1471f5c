import type { TrustGraph } from '../../model/trust-graph.js';
import type { Parameters, Params } from '../../support/parameters.js';
import type { GraphContext, PolicyContext } from '../policy.js';

export interface Ranks {
  /** One score for each of the graph's nodes, in their order. */
  scores: Float64Array;
  /** Settings that were derived from the graph, to be recorded with the result. */
  derived?: Params;
  /** Whether another order of summing may put `high` below `factor` times `low`, with which it ties. */
  isTieFragile?: (high: number, low: number, factor: number) => boolean;
}

/** A measure of how important each node of a trust graph is. */
export interface Ranking {
  name: string;
  description: string;
  parameters: Parameters;
  rank(graph: TrustGraph, params: Params): Ranks;
}

/** The graph's side of a policy's context. It can be destructured. */
export type RankingContext = GraphContext & Pick<PolicyContext, 'nodes' | 'params' | 'neighbors' | 'graph'>;

/** The default export of a user's ranking. */
export interface RankingFile {
  readonly name: string;
  readonly description?: string;
  readonly parameters?: Parameters;
  /** A score of at least 0 for every node; higher is more important. */
  scores(context: RankingContext): ReadonlyMap<string, number>;
}
