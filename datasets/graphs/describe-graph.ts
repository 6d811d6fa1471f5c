import { adjacencyOf, stronglyConnectedComponents } from '../../model/adjacency.js';
import type { TrustGraph } from '../../model/trust-graph.js';

export interface GraphDescription {
  nodes: number;
  /** Edges without a reverse, as from a customer to its provider. */
  customerLinks: number;
  /** Pairs of nodes with an edge each way. */
  peerLinks: number;
  withoutNeighbors: number;
  largestOutDegree: number;
  largestInDegree: number;
  /** Connected parts, with directions ignored. */
  components: number;
  largestStrongComponent: number;
}

const largest = (values: Int32Array): number => values.reduce((most, each) => Math.max(most, each), 0);

export function describeGraph(graph: TrustGraph): GraphDescription {
  const nodes = graph.nodes.length;
  const [outgoing, incoming, strongSizes] = [
    new Int32Array(nodes),
    new Int32Array(nodes),
    new Int32Array(nodes),
  ];
  let mutual = 0;
  graph.forEachEdge((from, to) => {
    outgoing[from]++;
    incoming[to]++;
    if (graph.hasEdge(to, from)) mutual++;
  });
  for (const component of stronglyConnectedComponents(graph.adjacency)) strongSizes[component]++;
  const undirected = adjacencyOf(nodes, (visit) => {
    graph.forEachEdge((from, to) => {
      visit(from, to);
      visit(to, from);
    });
  });
  return {
    nodes,
    customerLinks: graph.edgeCount - mutual,
    peerLinks: mutual / 2,
    withoutNeighbors: outgoing.filter((degree) => degree === 0).length,
    largestOutDegree: largest(outgoing),
    largestInDegree: largest(incoming),
    components: new Set(stronglyConnectedComponents(undirected)).size,
    largestStrongComponent: largest(strongSizes),
  };
}
