import { bitCount, canonicalCode, reversed, type Rows, rowsOf } from './canonical.js';
import type { Edge, EdgeList } from './edge-list.js';

/** By the number of nodes: connected graphs (OEIS A001349), and strongly connected directed ones (A035512). */
export const GRAPH_COUNTS = {
  undirected: [0, 1, 1, 2, 6, 21, 112, 853, 11_117, 261_080, 11_716_571],
  directed: [0, 1, 1, 5, 83, 5048, 1_047_008],
};

/** A new node's edges: those that leave it, and those that reach it. */
type Attachment = readonly [outgoing: number, incoming: number];

/** All ways to attach a node to so many others, by their number of edges. */
function attachmentsTo(nodeCount: number, directed: boolean): Attachment[][] {
  const sets = Array.from({ length: 1 << nodeCount }, (_, bits) => bits);
  const ways = Array.from({ length: 2 * nodeCount + 1 }, (): Attachment[] => []);
  for (const outgoing of sets) {
    for (const incoming of directed ? sets : [outgoing])
      ways[bitCount(outgoing) + bitCount(incoming)].push([outgoing, incoming]);
  }
  return ways;
}

/**
 * The (weakly) connected graphs, each once, those with the fewest edges first. Each has a node whose removal
 * leaves it connected, so it is a smaller one with a node attached.
 */
function* connectedCodes(nodeCount: number, directed: boolean, onStep?: () => void): Generator<string> {
  if (nodeCount === 1) {
    yield canonicalCode([0], [0]);
    return;
  }
  const last = nodeCount - 1;
  const attachments = attachmentsTo(last, directed);
  const smaller = Array.from(connectedCodes(last, directed, onStep), (code) => {
    const rows = rowsOf(code);
    return { rows, edgeCount: rows.reduce((sum, row) => sum + bitCount(row), 0) };
  });
  for (let wanted = 1; wanted <= nodeCount * last; wanted++) {
    const seen = new Set<string>();
    for (const { rows, edgeCount } of smaller) {
      if (edgeCount >= wanted) break;
      onStep?.();
      for (const [outgoing, incoming] of attachments.at(wanted - edgeCount) ?? []) {
        const larger = rows.map((row, node) => row | (((incoming >> node) & 1) << last));
        larger.push(outgoing);
        const code = canonicalCode(larger, directed ? reversed(larger) : larger);
        if (seen.has(code)) continue;
        seen.add(code);
        yield code;
      }
    }
  }
}

function firstReachesAll(rows: Rows): boolean {
  let reached = 1;
  for (let before = 0; reached !== before;) {
    before = reached;
    for (const [node, row] of rows.entries()) if ((reached >> node) & 1) reached |= row;
  }
  return bitCount(reached) === rows.length;
}

/**
 * One labelling of each connected graph, or strongly connected directed graph, the fewest edges first.
 * `onStep` is called often, also during the long wait for the first large graph, and may throw.
 */
export function* graphsOfSize(
  nodeCount: number,
  directed: boolean,
  onStep?: () => void,
): Generator<EdgeList> {
  for (const code of connectedCodes(nodeCount, directed, onStep)) {
    const rows = rowsOf(code);
    if (directed && !(firstReachesAll(rows) && firstReachesAll(reversed(rows)))) continue;
    const edges: Edge[] = [];
    for (const [from, row] of rows.entries()) {
      for (let to = directed ? 0 : from; to < nodeCount; to++) if ((row >> to) & 1) edges.push([from, to]);
    }
    yield { nodeCount, directed, edges };
  }
}
