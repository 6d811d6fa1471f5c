import { adjacencyOf } from '../../model/adjacency.js';
import type { Ranking } from './ranking.js';

export const customerCone: Ranking = {
  name: 'customer-cone',
  description: 'A node, its customers, their customers and so on. Two-way links do not count.',
  parameters: {},
  rank(graph) {
    const size = graph.nodes.length;
    const { starts, targets } = adjacencyOf(size, (visit) => {
      graph.forEachEdge((customer, provider) => {
        if (!graph.hasEdge(provider, customer)) visit(provider, customer);
      });
    });
    const coneOf = new Int32Array(size).fill(-1);
    const cone = new Int32Array(size);
    const scores = new Float64Array(size).map((_, top) => {
      let length = 1;
      cone[0] = coneOf[top] = top;
      for (let i = 0; i < length; i++) {
        for (let edge = starts[cone[i]]; edge < starts[cone[i] + 1]; edge++) {
          if (coneOf[targets[edge]] !== top) coneOf[(cone[length++] = targets[edge])] = top;
        }
      }
      return length;
    });
    return { scores };
  },
};
