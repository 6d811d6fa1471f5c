import { range } from '../../model/indexed-fbas.js';
import { drawDistinct } from '../../support/random.js';
import { type GraphGenerator, whole } from './generator.js';

export const tiered: GraphGenerator = {
  name: 'tiered',
  description: 'A top tier that all peer, and ever larger tiers that each buy from the one above.',
  parameters: {
    n: whole(100, 1, 'nodes'),
    top: whole(7, 1, 'nodes in the top tier'),
    growth: whole(3, 1, 'how many times larger each tier is than the one above'),
    providers: whole(3, 1, 'providers of each node below the top'),
  },
  edges: ({ n, top, providers }) => Math.min(n, top) ** 2 + n * providers,
  generate(graph, { n, top, growth, providers }, random) {
    const ids = range(n).map(String);
    let above = ids.slice(0, top);
    for (const a of above) for (const b of above) graph.addEdge(a, b);
    for (let start = top; start < n; start += above.length) {
      const tier = ids.slice(start, start + above.length * growth);
      for (const id of tier)
        for (const provider of drawDistinct(above, providers, random.next)) graph.addEdge(id, provider);
      above = tier;
    }
  },
};
