import { InputError } from '../../support/errors.js';
import { drawDistinct } from '../../support/random.js';
import { type GraphGenerator, whole } from './generator.js';

/** Preferential attachment (Barabási and Albert, 1999), grown from m + 1 nodes that all know each other. */
export const barabasiAlbert: GraphGenerator = {
  name: 'barabasi-albert',
  description: 'Each newcomer links to m nodes, preferring those with many links. Links are two-way.',
  parameters: { n: whole(200, 2, 'nodes'), m: whole(3, 1, 'links of each newcomer') },
  edges: ({ n, m }) => 2 * n * m,
  check({ n, m }) {
    if (m >= n) throw new InputError(`barabasi-albert: m=${m} must be below n=${n}`);
  },
  generate(graph, { n, m }, random) {
    const linkEnds: number[] = [];
    for (let node = 1; node < n; node++) {
      for (const other of node <= m ? Array(node).keys() : drawDistinct(linkEnds, m, random.next)) {
        graph.addEdge(String(node), String(other), true);
        linkEnds.push(node, other);
      }
    }
  },
};
