import { type Edge, type EdgeList, islandCount } from './edge-list.js';

/** One kind of part that a graph can lose. */
interface Parts {
  countIn: (graph: EdgeList) => number;
  /** The graph without the parts from `start` up to, but not including, `end`. */
  without: (graph: EdgeList, start: number, end: number) => EdgeList;
}

const NODES: Parts = {
  countIn: ({ nodeCount }) => nodeCount,
  without({ nodeCount, directed, edges, origin }, start, end) {
    const stays = (node: number): boolean => node < start || node >= end;
    const renamed = (node: number): number => (node < start ? node : node - (end - start));
    const kept = edges.filter((edge) => edge.every(stays));
    return {
      nodeCount: nodeCount - (end - start),
      directed,
      edges: kept.map(([from, to]) => [renamed(from), renamed(to)]),
      ...(origin && { origin: { ...origin, ids: origin.ids.toSpliced(start, end - start) } }),
    };
  },
};

const EDGES: Parts = {
  countIn: ({ edges }) => edges.length,
  without: (graph, start, end) => ({ ...graph, edges: graph.edges.toSpliced(start, end - start) }),
};

const pairOf = ([from, to]: Edge): string => (from < to ? `${from} ${to}` : `${to} ${from}`);

/** In a directed graph: edges together with their reverses. */
const LINKS: Parts = {
  countIn: ({ directed, edges }) => (directed ? edges.length : 0),
  without(graph, start, end) {
    const gone = new Set(graph.edges.slice(start, end).map(pairOf));
    return { ...graph, edges: graph.edges.filter((edge) => !gone.has(pairOf(edge))) };
  },
};

/**
 * Takes away nodes and edges, first many at a time, until no single one can go. No step makes a new island,
 * a part from which no edge leads out, since two islands defeat any policy that goes by neighbors.
 */
export async function shrink(
  start: EdgeList,
  minNodes: number,
  stillFails: (graph: EdgeList) => Promise<boolean>,
): Promise<EdgeList> {
  let graph = start;
  let islands = islandCount(graph);
  const tryWithout = async (parts: Parts, chunk: number): Promise<void> => {
    for (let end = parts.countIn(graph); end > 0; end = Math.min(end - chunk, parts.countIn(graph))) {
      const smaller = parts.without(graph, Math.max(0, end - chunk), end);
      if (smaller.nodeCount < minNodes) continue;
      const islandsLeft = islandCount(smaller);
      if (islandsLeft > islands || !(await stillFails(smaller))) continue;
      graph = smaller;
      islands = islandsLeft;
    }
  };
  for (let before; before !== graph;) {
    before = graph;
    for (const parts of [NODES, LINKS, EDGES]) {
      for (let chunk = parts.countIn(graph) >> 1; chunk > 1; chunk >>= 1) await tryWithout(parts, chunk);
      await tryWithout(parts, 1);
    }
  }
  return graph;
}
