import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import type { Source } from '../input.js';
import { isObject, parseJson, readId, readList, readObject, textOf } from '../json.js';
import { DeclaredGraph } from './declared-graph.js';

const is = (value: unknown, expected: string): boolean => textOf(value)?.toLowerCase() === expected;

/** What graphology's `export` writes, and the node-link JSON of NetworkX and D3, which differs only in names. */
export function parseGraphJson(source: Source): TrustGraph {
  const json = parseJson(source);
  if (!isObject(json) || !('edges' in json || 'links' in json)) {
    throw new InputError(
      `${source.name}: expected a graph with "nodes" and "edges"; if this is a network with quorum sets, \`fbas-lab analyze\` reads it`,
    );
  }
  const isUndirected =
    (isObject(json.options) && is(json.options.type, 'undirected')) || is(json.directed, 'false');
  const graph = new DeclaredGraph(source);
  readList(source, json.nodes, 'nodes').forEach((node, i) =>
    graph.addNode(readId(source, isObject(node) ? (node.key ?? node.id) : node, `node ${i + 1}`)),
  );
  readList(source, json.edges ?? json.links, 'edges').forEach((entry, i) => {
    const place = `edge ${i + 1}`;
    const edge = readObject(source, entry, place);
    graph.addEdge(
      readId(source, edge.source, `${place}, source`),
      readId(source, edge.target, `${place}, target`),
      isUndirected || is(edge.undirected, 'true'),
      place,
    );
  });
  return graph.build();
}
