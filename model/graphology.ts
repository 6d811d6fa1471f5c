import { createRequire } from 'node:module';
import type { AbstractGraph } from 'graphology-types';
import { type TrustGraph, TrustGraphBuilder } from './trust-graph.js';

/** An undirected edge becomes an edge each way. */
export function fromGraphology(source: AbstractGraph): TrustGraph {
  const graph = new TrustGraphBuilder();
  source.forEachNode((id) => void graph.addNode(id));
  source.forEachEdge((_edge, _attributes, from, to, _from, _to, undirected) =>
    graph.addEdge(from, to, undirected),
  );
  return graph.build();
}

/** Eight times slower to build than the compact form, so it is made, and graphology loaded, only on demand. */
export function toGraphology(source: TrustGraph, keys: readonly string[] = source.nodes): AbstractGraph {
  const { DirectedGraph } = createRequire(import.meta.url)('graphology') as {
    DirectedGraph: new () => AbstractGraph;
  };
  const graph = new DirectedGraph();
  for (const key of keys) graph.addNode(key);
  let edges = 0;
  source.forEachEdge((from, to) => graph.addEdgeWithKey(edges++, keys[from], keys[to]));
  return graph;
}
