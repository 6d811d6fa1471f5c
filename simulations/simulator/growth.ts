import { generateGraph } from '../../datasets/generators/generate.js';
import { type Link, mergeLinks } from '../../model/attributes.js';
import { TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { drawDistinct, type Random } from '../../support/random.js';

const PROVIDERS = 2;

/** One more of the nodes that all know each other. They are a graph only if they have attributes. */
export function withNewPeer(graph: TrustGraph | number): TrustGraph | number {
  if (typeof graph === 'number') return graph + 1;
  const { nodes, adjacency } = generateGraph(`complete:n=${graph.nodes.length + 1}`);
  const links: Link[] = [];
  if (graph.attributes.links.length > 0) {
    new TrustGraph(nodes, adjacency).forEachEdge((from, to) =>
      links.push(mergeLinks(undefined, graph.linkAttributes(nodes[from], nodes[to]))),
    );
  }
  return new TrustGraph(nodes, adjacency, { nodes: graph.attributes.nodes, links });
}

/** The graph with one more node, which picks its providers by how many already trust them. */
export function withNewcomer(graph: TrustGraph | number, random: Random): TrustGraph | number {
  if (typeof graph === 'number') return graph + 1;
  const { nodes, adjacency, idSpace } = graph;
  // Integer ids stay integers, because the paper's ranking depends on that.
  const prefix = nodes.at(-1) === String(idSpace - 1) ? '' : 'new-';
  let number = idSpace;
  while (graph.numberOf(`${prefix}${number}`) !== undefined) number++;
  const id = `${prefix}${number}`;
  const grown = TrustGraphBuilder.from(graph);
  for (const provider of drawDistinct([...nodes.keys(), ...adjacency.targets], PROVIDERS, random.next))
    grown.addEdge(id, nodes[provider]);
  return grown.build();
}
