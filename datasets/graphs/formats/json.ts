import type { Attributes } from '../../../model/attributes.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { InputError, quote } from '../../../support/errors.js';
import { errorAt } from '../../input.js';
import {
  isList,
  isObject,
  type JsonObject,
  looksLikeReply,
  parseJson,
  readId,
  readList,
  readObject,
  textOf,
} from '../../json.js';
import { parseNetwork } from '../../networks/read-network.js';
import { flattened, warnOfUnread } from '../attribute-values.js';
import { isWhole, numberOf } from '../fields.js';
import { DeclaredGraph, isSymmetric } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { graphOfNetwork } from '../network-graph.js';

const is = (value: unknown, expected: string): boolean => textOf(value)?.toLowerCase() === expected;
const idOf = (node: unknown): unknown => (isObject(node) ? (node.key ?? node.id) : node);
const nameOf = (node: unknown): unknown =>
  idOf(node) ?? (isObject(node) ? (node.name ?? node.label) : undefined);

/** D3, and NetworkX before version 2, give a link's ends as positions in the list of nodes. */
function usesPositions(file: GraphFile, json: JsonObject, nodes: unknown[], edges: JsonObject[]): boolean {
  const everyEnd = (test: (end: unknown) => boolean): boolean =>
    edges.every(({ source, target }) => test(source) && test(target));
  if (nodes.length === 0) return false;
  const areNumbers = everyEnd((end) => typeof end === 'number');
  if (nodes.every((node) => idOf(node) === undefined)) {
    const names = new Set(nodes.map((node) => textOf(nameOf(node))));
    return (
      areNumbers || (everyEnd((end) => isWhole(textOf(end))) && !everyEnd((end) => names.has(textOf(end))))
    );
  }
  if (!areNumbers) return false;
  // Only old NetworkX writes the graph's attributes as a list.
  if (isList(json.graph)) return true;
  const ids = new Set(nodes.map((node) => textOf(idOf(node))));
  if (everyEnd((end) => ids.has(String(end))) || !everyEnd((end) => Number(end) in nodes)) return false;
  if ([...ids].some((id) => !Number.isNaN(numberOf(id)))) {
    file.warn(
      "some links name no node's id, so all were read as positions in the list of nodes; pass --format json-positions to confirm",
    );
  }
  return true;
}

function isNetwork(json: unknown): boolean {
  if (isObject(json) && 'qsets' in json) return true;
  const nodes = isObject(json) ? json.nodes : json;
  return isList(nodes) && nodes.some((node) => isObject(node) && ('publicKey' in node || 'qset' in node));
}

/** graphology keeps them under `attributes`, and the others beside the fields that `own` matches. */
function attributesIn(entry: unknown, own: RegExp, unread: Set<string>): Attributes | undefined {
  if (!isObject(entry)) return undefined;
  if (isObject(entry.attributes)) return flattened(entry.attributes, unread);
  const others = Object.entries(entry).filter(([key]) => !own.test(key));
  return others.length > 0 ? flattened(Object.fromEntries(others), unread) : undefined;
}

/** What graphology's `export` writes, and the node-link JSON of NetworkX and D3, which differs only in names. */
function read(file: GraphFile, positionsAreGiven: boolean): TrustGraph {
  const json = parseJson(file);
  if (!isObject(json) || !('edges' in json || 'links' in json)) {
    if (isNetwork(json)) return graphOfNetwork(file, parseNetwork(file));
    throw new InputError(
      `${file.name}: expected a graph with "nodes" and "edges", or a network with quorum sets`,
    );
  }
  const nodes = readList(file, json.nodes, 'nodes');
  const edges = readList(file, json.edges ?? json.links, 'edges').map((entry, i) =>
    readObject(file, entry, `edge ${i + 1}`),
  );
  const byPosition = positionsAreGiven || usesPositions(file, json, nodes, edges);
  const draft = new DeclaredGraph(file);
  const unread = new Set<string>();
  const labels = new Map<string, string>();
  for (const [i, node] of nodes.entries()) {
    const name = readId(file, nameOf(node) ?? (byPosition ? i : undefined), `node ${i + 1}`);
    draft.addNode(byPosition ? String(i) : name, attributesIn(node, /^(key|id)$/, unread));
    if (byPosition) labels.set(String(i), name);
  }
  const readEnd = (end: unknown, place: string): string => {
    // Once D3 has drawn a graph, its links hold the nodes themselves.
    const id = readId(file, nameOf(end), place);
    if (byPosition && !draft.has(id))
      throw errorAt(
        file,
        place,
        `${quote(end)} is no position among the ${nodes.length} nodes, which count from 0`,
      );
    return id;
  };
  const isUndirected =
    (isObject(json.options) && is(json.options.type, 'undirected')) || is(json.directed, 'false');
  for (const [i, edge] of edges.entries()) {
    const place = `edge ${i + 1}`;
    const { weight, value } = isObject(edge.attributes) ? edge.attributes : edge;
    draft.addEdge(
      readEnd(edge.source, `${place}, source`),
      readEnd(edge.target, `${place}, target`),
      isUndirected || is(edge.undirected, 'true'),
      place,
      numberOf(textOf(weight ?? value)),
      attributesIn(edge, /^(key|source|target|undirected)$/, unread),
    );
  }
  const graph = draft.build(labels);
  warnOfUnread(file, unread);
  const isOpen = 'links' in json && !('directed' in json) && file.options.directed === undefined;
  if (isOpen && !isSymmetric(graph))
    file.warn(
      'links were read as directed, source trusting target; pass --directed to confirm or --undirected',
    );
  return graph;
}

export const json: GraphFormat = {
  noun: 'JSON',
  // A line above the JSON is a mistake in JSON, unless it starts DOT.
  isMarked: (file) =>
    /^\s*(\{\s*("|\}|$)|\[\s*([[\]{"]|$))|^(?!.*graph\b).*\n\{\n/i.test(file.head) || looksLikeReply(file),
  read: (file) => read(file, false),
};

/** Settles the case in which the numbers of a link can be ids as well as positions. */
export const jsonPositions: GraphFormat = {
  noun: 'JSON with links by position',
  read: (file) => read(file, true),
};
