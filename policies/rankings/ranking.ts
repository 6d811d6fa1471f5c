import type { TrustGraph } from '../../model/trust-graph.js';
import type { Parameters, Params } from '../../support/parameters.js';

export interface Ranks {
  /** One score for each of the graph's nodes, in their order. */
  scores: Float64Array;
  /** Settings that were derived from the graph, to be recorded with the result. */
  derived?: Params;
  /** The scores with a small error in each sum whose order matters. A tie that survives that is a true one. */
  disturbed?: () => Float64Array;
}

/** A measure of how important each node of a trust graph is. */
export interface Ranking {
  name: string;
  description: string;
  parameters: Parameters;
  rank(graph: TrustGraph, params: Params): Ranks;
}
