import { drawDistinct } from '../datasets/generators/generator.js';
import { type TrustGraph, TrustGraphBuilder } from '../model/trust-graph.js';
import type { Random } from '../support/random.js';

const PROVIDERS = 2;

/** Ids that the graph does not use yet: `name-1`, `name-2` and so on. */
export function unusedIds(graph: TrustGraph, name: string, count: number): string[] {
  const ids: string[] = [];
  for (let i = 1; ids.length < count; i++)
    if (graph.numberOf(`${name}-${i}`) === undefined) ids.push(`${name}-${i}`);
  return ids;
}

/** The graph with one more node, which picks its providers by how many already trust them. */
export function withNewcomer(graph: TrustGraph | number, random: Random): TrustGraph | number {
  if (typeof graph === 'number') return graph + 1;
  const { nodes, adjacency, idSpace } = graph;
  // Integer ids stay integers, because the paper's ranking depends on that.
  const id = nodes.at(-1) === String(idSpace - 1) ? String(idSpace) : unusedIds(graph, 'new', 1)[0];
  const grown = TrustGraphBuilder.from(graph);
  for (const provider of drawDistinct([...nodes.keys(), ...adjacency.targets], PROVIDERS, random))
    grown.addEdge(id, nodes[provider]);
  return grown.build();
}
