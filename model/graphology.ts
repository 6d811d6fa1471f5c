import { createRequire } from 'node:module';
import type { AbstractGraph } from 'graphology-types';
import type { Attributes } from './attributes.js';
import { type TrustGraph, TrustGraphBuilder } from './trust-graph.js';

function plainValues(all: object): Attributes {
  const isPlain = (value: unknown): boolean =>
    ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  return Object.fromEntries(Object.entries(all).filter(([, value]) => isPlain(value)));
}

/** Of the attributes, texts, numbers and truth values are kept. An undirected edge becomes an edge each way. */
export function fromGraphology(source: AbstractGraph): TrustGraph {
  const graph = new TrustGraphBuilder();
  source.forEachNode((id, attributes) => void graph.addNode(id, plainValues(attributes)));
  source.forEachEdge((_edge, attributes, from, to, _from, _to, undirected) =>
    graph.addEdge(from, to, undirected, plainValues(attributes)),
  );
  return graph.build();
}

/** Eight times slower to build than the compact form, so it is made, and graphology loaded, only on demand. */
export function toGraphology(source: TrustGraph, keys: readonly string[] = source.nodes): AbstractGraph {
  const { DirectedGraph } = createRequire(import.meta.url)('graphology') as {
    DirectedGraph: new () => AbstractGraph;
  };
  const graph = new DirectedGraph();
  const { nodes } = source;
  for (const [node, key] of keys.entries()) graph.addNode(key, { ...source.attributesOf(nodes[node]) });
  let edges = 0;
  source.forEachEdge((from, to) =>
    graph.addEdgeWithKey(edges++, keys[from], keys[to], { ...source.linkAttributes(nodes[from], nodes[to]) }),
  );
  return graph;
}
