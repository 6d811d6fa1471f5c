import { range } from '../../model/indexed-fbas.js';
import { InputError } from '../../support/errors.js';
import { type GraphGenerator, whole } from './generator.js';

/** A small world (Watts and Strogatz, 1998). */
export const wattsStrogatz: GraphGenerator = {
  name: 'watts-strogatz',
  description: 'A ring on which some links are moved to random nodes. Links are two-way.',
  parameters: {
    n: whole(100, 3, 'nodes'),
    k: whole(4, 2, 'neighbors on the ring, an even number'),
    p: { default: 0.1, min: 0, max: 1, description: 'the chance that a link is moved' },
  },
  edges: ({ n, k }) => n * k,
  check({ n, k }) {
    if (k % 2 === 1 || k >= n) throw new InputError(`watts-strogatz: k=${k} must be even and below n=${n}`);
  },
  generate(graph, { n, k, p }, random) {
    const ring = range(k / 2).flatMap((step) => range(n).map((node) => [node, (node + step + 1) % n]));
    const neighbors = range(n).map((node) => new Set([node]));
    const link = (a: number, b: number): void => {
      neighbors[a].add(b);
      neighbors[b].add(a);
    };
    for (const [a, b] of ring) link(a, b);
    for (const [a, b] of ring) {
      if (random.next() >= p || neighbors[a].size === n) continue;
      let other = a;
      while (neighbors[a].has(other)) other = random.below(n);
      neighbors[a].delete(b);
      neighbors[b].delete(a);
      link(a, other);
    }
    for (const [a, others] of neighbors.entries())
      for (const b of others) graph.addEdge(String(a), String(b));
  },
};
