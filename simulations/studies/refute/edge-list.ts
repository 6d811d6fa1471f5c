import { stronglyConnectedComponents } from '../../../model/adjacency.js';
import { type TrustGraph, TrustGraphBuilder } from '../../../model/trust-graph.js';

export type Edge = readonly [from: number, to: number];

/** A graph on the nodes 0, 1 and so on. If it is undirected, each edge is listed once. */
export interface EdgeList {
  nodeCount: number;
  directed: boolean;
  edges: readonly Edge[];
}

export function toTrustGraph({ nodeCount, directed, edges }: EdgeList): TrustGraph {
  const graph = new TrustGraphBuilder();
  for (let node = 0; node < nodeCount; node++) graph.addNode(String(node));
  for (const [from, to] of edges) graph.addEdge(String(from), String(to), !directed);
  return graph.build();
}

export function toEdgeList(graph: TrustGraph): EdgeList {
  const edges: Edge[] = [];
  graph.forEachEdge((from, to) => edges.push([from, to]));
  const directed = edges.some(([from, to]) => !graph.hasEdge(to, from));
  return {
    nodeCount: graph.nodes.length,
    directed,
    edges: edges.filter(([from, to]) => directed || from < to),
  };
}

/** The number of strong components that no edge leaves. It is 1 exactly if there is a node that all can reach. */
export function islandCount(list: EdgeList): number {
  const graph = toTrustGraph(list);
  const component = stronglyConnectedComponents(graph.adjacency);
  const islands = new Set(component);
  graph.forEachEdge((from, to) => {
    if (component[from] !== component[to]) islands.delete(component[from]);
  });
  return islands.size;
}
