import { adjacencyOf, stronglyConnectedComponents } from '../../../model/adjacency.js';
import { type TrustGraph, TrustGraphBuilder } from '../../../model/trust-graph.js';

export type Edge = readonly [from: number, to: number];

/** A graph on the nodes 0, 1 and so on. If it is undirected, each edge is listed once. */
export interface EdgeList {
  nodeCount: number;
  directed: boolean;
  edges: readonly Edge[];
  /** For a part of a user's graph: that graph, and the id of each node in it. Ranks can depend on the ids. */
  origin?: { graph: TrustGraph; ids: readonly string[] };
}

export const idIn = ({ origin }: EdgeList, node: number): string => origin?.ids[node] ?? String(node);

export function toTrustGraph(list: EdgeList): TrustGraph {
  const { nodeCount, directed, edges, origin } = list;
  const graph = new TrustGraphBuilder();
  for (let node = 0; node < nodeCount; node++)
    graph.addNode(idIn(list, node), origin?.graph.attributes.nodes.get(idIn(list, node)));
  const link = (from: string, to: string): void =>
    graph.addEdge(from, to, false, origin?.graph.linkAttributes(from, to));
  for (const [from, to] of edges) {
    link(idIn(list, from), idIn(list, to));
    if (!directed) link(idIn(list, to), idIn(list, from));
  }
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
export function islandCount({ nodeCount, directed, edges }: EdgeList): number {
  const forEachEdge = (visit: (from: number, to: number) => void): void => {
    for (const [from, to] of edges) {
      visit(from, to);
      if (!directed) visit(to, from);
    }
  };
  const component = stronglyConnectedComponents(adjacencyOf(nodeCount, forEachEdge));
  const islands = new Set(component);
  forEachEdge((from, to) => {
    if (component[from] !== component[to]) islands.delete(component[from]);
  });
  return islands.size;
}
