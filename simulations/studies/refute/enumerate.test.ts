import { expect, test } from 'vitest';
import { Random } from '../../../support/random.js';
import { canonicalCode, reversed } from './canonical.js';
import { GRAPH_COUNTS, graphsOfSize } from './enumerate.js';

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

const arcsOf = ({ edges, directed }) =>
  directed
    ? edges
    : edges.flatMap(([a, b]) => [
        [a, b],
        [b, a],
      ]);

test.each([
  ['undirected', [1, 2, 6, 21, 112, 853, 11_117]],
  ['directed', [1, 5, 83, 5048]],
])('there are as many %s graphs as the OEIS lists', (kind, known) => {
  const counts = known.map((_, i) => [...graphsOfSize(i + 2, kind === 'directed')].length);
  expect(counts).toEqual(known);
  expect(GRAPH_COUNTS[kind].slice(2, 2 + known.length)).toEqual(known);
});

test.each([
  [5, false],
  [4, true],
])(
  'the graphs of %i nodes (directed: %s) are connected, distinct, and ordered by edges',
  (size, directed) => {
    const nodes = [...Array(size).keys()];
    const graphs = [...graphsOfSize(size, directed)];
    const forms = graphs.map((graph) => {
      const texts = permutations(nodes).map((to) =>
        arcsOf(graph)
          .map(([a, b]) => `${to[a]}${to[b]}`)
          .sort()
          .join(),
      );
      return texts.sort()[0];
    });
    expect(new Set(forms).size).toBe(graphs.length);
    for (const graph of graphs) {
      for (const start of nodes) {
        const reached = new Set([start]);
        for (const node of reached) for (const [a, b] of arcsOf(graph)) if (a === node) reached.add(b);
        expect(reached.size).toBe(size);
      }
    }
    const edgeCounts = graphs.map(({ edges }) => edges.length);
    expect(edgeCounts).toEqual(edgeCounts.toSorted((a, b) => a - b));
  },
);

test('the code of a regular graph of ten nodes does not depend on its labels', () => {
  const random = new Random(1, 'labels');
  const nodes = [...Array(10).keys()];
  const codeOf = (step, to) => {
    const rows = nodes.map(() => 0);
    for (let i = 0; i < 5; i++) {
      for (const [a, b] of [
        [i, (i + 1) % 5],
        [i, i + 5],
        [i + 5, ((i + step) % 5) + 5],
      ]) {
        rows[to[a]] |= 1 << to[b];
        rows[to[b]] |= 1 << to[a];
      }
    }
    return canonicalCode(rows, reversed(rows));
  };
  // The prism and the Petersen graph, which refinement alone cannot tell apart.
  for (const step of [1, 2])
    for (let i = 0; i < 5; i++) expect(codeOf(step, random.shuffled(nodes))).toBe(codeOf(step, nodes));
  expect(codeOf(1, nodes)).not.toBe(codeOf(2, nodes));
});
