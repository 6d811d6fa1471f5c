import { adjacencyOf, stronglyConnectedComponents } from '../../../model/adjacency.js';
import { type IndexedFbas, namedBy, range } from '../../../model/indexed-fbas.js';

/** The strongly connected component of a pivot, once the pivots of all earlier regions are gone. */
export interface Region {
  pivot: number;
  nodes: ReadonlySet<number>;
}

/**
 * One region for each node, or nothing if more than `most` would have several nodes. A minimal quorum is
 * strongly connected, whichever nodes are deleted, so it lies within the region of its earliest pivot.
 *
 * Pivots are chosen to break many cycles. Nodes that are never faulty go first: those that hang on them
 * follow them in their own region, and drop out of all later ones.
 */
export function findRegions(
  fbas: IndexedFbas,
  mayBeFaulty: readonly boolean[],
  most: number,
): Region[] | undefined {
  const n = fbas.ids.length;
  const edges = fbas.setOf.flatMap((set, node) =>
    namedBy(fbas, set).flatMap((other) => (other === node ? [] : [[node, other]])),
  );
  const regions: Region[] = [];
  const left = new Set(range(n));
  for (;;) {
    const remaining = edges.filter(([from, to]) => left.has(from) && left.has(to));
    const component = stronglyConnectedComponents(
      adjacencyOf(n, (visit) => {
        for (const [from, to] of remaining) visit(from, to);
      }),
    );
    const inCycles = remaining.filter(([from, to]) => component[from] === component[to]);
    if (inCycles.length === 0) break;
    if (regions.length === most) return undefined;
    const incoming = new Float64Array(n);
    const outgoing = new Float64Array(n);
    for (const [from, to] of inCycles) {
      outgoing[from]++;
      incoming[to]++;
    }
    const merit = (node: number): number => incoming[node] * (mayBeFaulty[node] ? outgoing[node] : n * n);
    const pivot = range(n).reduce((best, node) => (merit(node) > merit(best) ? node : best));
    regions.push({ pivot, nodes: new Set(range(n).filter((node) => component[node] === component[pivot])) });
    left.delete(pivot);
  }
  return [...regions, ...Array.from(left, (pivot) => ({ pivot, nodes: new Set([pivot]) }))];
}
