import { range } from '../../model/indexed-fbas.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { Random } from '../../support/random.js';
import type { Ranking, Ranks } from './ranking.js';

// Far above a double's rounding, so that it is not lost in later sums.
const DISTURBANCE = 1e-10;
/** They are tried only if one ranking visits at most so many edges. Beyond, they would take longer than the whole run. */
const OTHER_ORDERS = { count: 24, mostVisits: 3_000_000 };

function startingScores(graph: TrustGraph): Float64Array {
  return new Float64Array(graph.nodes.length).fill(1 / graph.idSpace);
}

/** One step, in which the nodes hand on their scores in the given order. */
function handOn(graph: TrustGraph, scores: Float64Array, order: readonly number[]): Float64Array {
  const { starts, targets } = graph.adjacency;
  const next = new Float64Array(scores.length);
  for (const node of order) {
    if (scores[node] === 0) continue;
    const share = scores[node] / (starts[node + 1] - starts[node]);
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) next[targets[edge]] += share;
  }
  return next;
}

function reorderedScores(graph: TrustGraph, steps: number, seed: number): Float64Array {
  const order = new Random(seed, 'order of summing').shuffled(range(graph.nodes.length));
  let scores = startingScores(graph);
  for (let step = 0; step < steps; step++) scores = handOn(graph, scores, order);
  return scores;
}

/** The scores with a small error in each sum whose order may matter. */
function disturbedScores(graph: TrustGraph, steps: number): Float64Array {
  const { starts, targets } = graph.adjacency;
  const size = graph.nodes.length;
  const random = new Random(0, 'rounding');
  let scores = startingScores(graph);
  for (let step = 0; step < steps; step++) {
    const next = new Float64Array(size);
    const terms = new Int32Array(size);
    const lastTerm = new Float64Array(size);
    const isUneven = new Uint8Array(size);
    for (let node = 0; node < size; node++) {
      const share = scores[node] / (starts[node + 1] - starts[node]);
      if (share === 0) continue;
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        const target = targets[edge];
        if (terms[target] > 0 && lastTerm[target] !== share) isUneven[target] = 1;
        next[target] += share;
        lastTerm[target] = share;
        terms[target]++;
      }
    }
    // Two terms, or equal ones, have the same sum in any order.
    for (let node = 0; node < size; node++)
      if (terms[node] > 2 && isUneven[node]) next[node] *= 1 + DISTURBANCE * random.next();
    scores = next;
  }
  return scores;
}

function tieCheck(graph: TrustGraph, steps: number): Ranks['isTieFragile'] {
  let disturbed: Float64Array | undefined;
  const reordered: (Float64Array | undefined)[] = [];
  return (high, low, factor) => {
    // This clears most ties at the price of one ranking.
    disturbed ??= disturbedScores(graph, steps);
    if (disturbed[high] === factor * disturbed[low]) return false;
    if (steps * graph.edgeCount > OTHER_ORDERS.mostVisits) return true;
    return range(OTHER_ORDERS.count).some((seed) => {
      const scores = (reordered[seed] ??= reorderedScores(graph, steps, seed));
      return scores[high] < factor * scores[low];
    });
  };
}

/**
 * PageRank without damping, as the paper's authors ran it. The early stop is part of the definition:
 * running on to convergence gives other tiers. graphology's PageRank differs even at alpha 1, as it
 * spreads the score of nodes without neighbors, where this one loses it.
 */
export const paperRanking: Ranking = {
  name: 'paper',
  description: 'PageRank without damping, as in the paper.',
  parameters: {
    tolerance: {
      default: 0,
      min: 0,
      description: 'stop once no score moves by this much; 0 means max(0.00001, 1/N²)',
    },
  },
  rank(graph, params) {
    const size = graph.nodes.length;
    const order = range(size);
    const tolerance = Number(params.tolerance) || Math.max(0.00001, 1 / graph.idSpace ** 2);
    let scores = startingScores(graph);
    let steps = 0;
    while (steps < Math.max(1000, 2 * size)) {
      steps++;
      const previous = scores;
      scores = handOn(graph, previous, order);
      if (scores.every((score, node) => Math.abs(score - previous[node]) < tolerance)) break;
    }
    return { scores, derived: { tolerance }, isTieFragile: tieCheck(graph, steps) };
  },
};
