import type { TrustGraph } from '../../model/trust-graph.js';

/** The links whose two ranks are so near the tier factor that rounding put them on one side of it. */
export interface RoundedTiers {
  links: number;
  example: [string, string];
}

// A rank is a sum over many steps, each with an error of about 1e-16.
const ROUNDING = 1e-12;

export function findRoundedTiers(
  graph: TrustGraph,
  scores: Float64Array,
  factor: number,
): RoundedTiers | undefined {
  const areCounts = scores.every(Number.isInteger);
  const isClose = (high: number, low: number): boolean => {
    const gap = Math.abs(high - factor * low);
    // Counts have no error, so a tie between them is a true one.
    return gap === 0 ? high > 0 && !areCounts : gap <= ROUNDING * high;
  };
  let found: RoundedTiers | undefined;
  graph.forEachEdge((from, to) => {
    if (from === to || !(isClose(scores[from], scores[to]) || isClose(scores[to], scores[from]))) return;
    if (from > to && graph.hasEdge(to, from)) return;
    found ??= { links: 0, example: [graph.nodes[from], graph.nodes[to]] };
    found.links++;
  });
  return found;
}
