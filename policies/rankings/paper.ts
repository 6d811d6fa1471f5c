import type { Ranking } from './ranking.js';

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
    const { starts, targets } = graph.adjacency;
    const size = graph.nodes.length;
    const tolerance = Number(params.tolerance) || Math.max(0.00001, 1 / graph.idSpace ** 2);
    let scores = new Float64Array(size).fill(1 / graph.idSpace);
    for (let step = 0; step < Math.max(1000, 2 * size); step++) {
      const [previous, next] = [scores, new Float64Array(size)];
      for (let node = 0; node < size; node++) {
        const share = previous[node] / (starts[node + 1] - starts[node]);
        for (let edge = starts[node]; edge < starts[node + 1]; edge++) next[targets[edge]] += share;
      }
      scores = next;
      if (next.every((score, node) => Math.abs(score - previous[node]) < tolerance)) break;
    }
    return { scores, derived: { tolerance } };
  },
};
