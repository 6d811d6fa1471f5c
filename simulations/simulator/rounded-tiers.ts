import type { TrustGraph } from '../../model/trust-graph.js';
import type { Ranks } from '../../policies/rankings/ranking.js';

/** The links whose two ranks are so near the tier factor that rounding put them on one side of it. */
export interface RoundedTiers {
  links: number;
  example: [string, string];
}

// A rank is a sum over many steps, each with an error of about 1e-16.
const ROUNDING = 1e-12;

export function findRoundedTiers(graph: TrustGraph, ranks: Ranks, factor: number): RoundedTiers | undefined {
  const { scores, isTieFragile } = ranks;
  const areCounts = scores.every(Number.isInteger);
  const isClose = (high: number, low: number): boolean => {
    const gap = Math.abs(scores[high] - factor * scores[low]);
    if (gap > 0) return gap <= ROUNDING * scores[high];
    // Many ties are true ones: between counts, or where a node passes half of its rank to each of two others.
    if (scores[high] === 0 || areCounts) return false;
    return isTieFragile?.(high, low, factor) ?? true;
  };
  let found: RoundedTiers | undefined;
  graph.forEachEdge((from, to) => {
    if (from === to || !(isClose(from, to) || isClose(to, from))) return;
    if (from > to && graph.hasEdge(to, from)) return;
    found ??= { links: 0, example: [graph.nodes[from], graph.nodes[to]] };
    found.links++;
  });
  return found;
}
