import { createRequire } from 'node:module';
import type { AbstractGraph } from 'graphology-types';
import { toGraphology } from '../../model/graphology.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import type { Ranking } from './ranking.js';

type Metric = (graph: AbstractGraph, options?: object) => Record<string, number>;

const require = createRequire(import.meta.url);
const MAX_STEPS = 10_000;

/** Metrics come back as the keys of an object, where a name like `__proto__` is lost, so nodes go in as numbers. */
function measure(graph: TrustGraph, metric: Metric, options?: object): Float64Array {
  const keys = graph.nodes.map((_, node) => String(node));
  const scores = metric(toGraphology(graph, keys), options);
  return Float64Array.from(keys, (key) => scores[key]);
}

export const pagerank: Ranking = {
  name: 'pagerank',
  description: 'PageRank with damping.',
  parameters: {
    damping: { default: 0.85, min: 0, max: 0.99, description: 'the chance of following an edge' },
    tolerance: { default: 1e-12, min: 0, description: 'stop once scores move by less than this on average' },
  },
  rank(graph, { damping, tolerance }) {
    const metric = require('graphology-metrics/centrality/pagerank.js') as Metric;
    try {
      return {
        scores: measure(graph, metric, {
          alpha: damping,
          tolerance,
          maxIterations: MAX_STEPS,
          getEdgeWeight: null,
        }),
      };
    } catch (error) {
      throw new InputError(
        `pagerank did not reach the tolerance ${String(tolerance)} in ${MAX_STEPS} steps; choose a larger one`,
        { cause: error },
      );
    }
  },
};

export const inDegree: Ranking = {
  name: 'in-degree',
  description: 'How many nodes have an edge to a node.',
  parameters: {},
  rank(graph) {
    const { inDegreeCentrality } = require('graphology-metrics/centrality/degree.js') as {
      inDegreeCentrality: Metric;
    };
    // Back to whole numbers, so that exact multiples stay exact when tiers are compared.
    return {
      scores: measure(graph, inDegreeCentrality).map(
        (share) => Math.round(share * (graph.nodes.length - 1)) || 0,
      ),
    };
  },
};
