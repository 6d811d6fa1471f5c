import { type GraphGenerator, whole } from './generator.js';

export const complete: GraphGenerator = {
  name: 'complete',
  description: 'Every node peers with every other.',
  parameters: { n: whole(10, 1, 'nodes') },
  edges: ({ n }) => n * (n - 1),
  generate(graph, { n }) {
    const ids = Array.from({ length: n }, (_, i) => String(i));
    ids.forEach((id, a) => {
      graph.addNode(id);
      for (let b = 0; b < a; b++) graph.addEdge(id, ids[b], true);
    });
  },
};
