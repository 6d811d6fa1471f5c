import { addAttributes, mergeLinks } from '../../model/attributes.js';
import { edgeIn, TrustGraph } from '../../model/trust-graph.js';
import { sha256 } from '../../support/checksum.js';
import { InputError, quote } from '../../support/errors.js';
import { counted, grouped } from '../../support/text.js';
import { errorAt, readBytes, sourceOf } from '../input.js';
import type { AttributeTable } from './attribute-table.js';
import { shareContentKey } from './cached-graph.js';
import type { GraphOptions } from './options.js';

/** A study hands one graph to many runs, with the same options. */
const addedTables = new WeakMap<TrustGraph, string>();
/** A series of graphs has one table. */
let last: { key: string; table: AttributeTable } | undefined;

/** The number of the node, or of the edge, that a row's ids name, or −1. */
function placeOf(graph: TrustGraph, ids: readonly string[]): number {
  const [from, to] = ids.map((id) => graph.numberOf(id) ?? -1);
  if (ids.length === 1) return from;
  return from < 0 || to < 0 ? -1 : edgeIn(graph.adjacency, from, to);
}

const isIn = (graph: TrustGraph, ids: readonly string[]): boolean => placeOf(graph, ids) >= 0;

function joined(
  graph: TrustGraph,
  name: string,
  { rows, isRegister }: AttributeTable,
  options: GraphOptions,
): TrustGraph {
  const noun = rows[0].ids.length === 1 ? 'node' : 'link';
  const shown = (ids: string[]): string => ids.map((id) => quote(id)).join(' to ');
  const matching = rows.filter(({ ids }) => isIn(graph, ids));
  if (matching.length === 0)
    throw new InputError(
      `${name}: no id matches a ${noun} of the graph: the table starts with ${shown(rows[0].ids)}, and the graph with ${quote(graph.nodes[0])}`,
    );
  const stray = isRegister || options.allowExtraIds ? undefined : rows.find(({ ids }) => !isIn(graph, ids));
  if (stray)
    throw errorAt(
      { name },
      `line ${String(stray.line)}`,
      `${shown(stray.ids)} matches no ${noun} of the graph (${counted(rows.length - matching.length, 'such row')}); if the table also serves other graphs, pass --allow-extra-ids`,
    );
  const own = graph.attributes;
  const nodes = new Map(own.nodes);
  const length = noun === 'node' ? own.links.length : graph.edgeCount;
  const links = Array.from({ length }, (_, edge) => own.links.at(edge));
  for (const { ids, attributes } of matching) {
    const place = placeOf(graph, ids);
    if (noun === 'node') addAttributes(nodes, ids[0], attributes);
    else links[place] = mergeLinks(links[place], attributes);
  }
  const total = noun === 'node' ? graph.nodes.length : graph.edgeCount;
  if (matching.length < total)
    options.onWarning?.(
      `${name}: it has no row for ${grouped(total - matching.length)} of the graph's ${counted(total, noun === 'node' ? noun : 'edge')}`,
    );
  return new TrustGraph(graph.nodes, graph.adjacency, { nodes, links });
}

/** The graph with the table that `options.attributes` names. Its values replace the graph's own of the same name. */
export async function withAttributes(graph: TrustGraph, options: GraphOptions): Promise<TrustGraph> {
  const { attributes: file, encoding } = options;
  if (file === undefined) return graph;
  if (file === '-') throw new InputError('attributes come from a file, not from standard input');
  if (typeof (file as unknown) !== 'string')
    throw new InputError(`attributes are given as a file's path, not as ${quote(file)}`);
  const bytes = await readBytes(file);
  const key = JSON.stringify([sha256(bytes), encoding]);
  if (addedTables.get(graph) === key) return graph;
  const { parseAttributeTable } = await import('./attribute-table.js');
  const table = last?.key === key ? last.table : parseAttributeTable(await sourceOf(file, bytes, options));
  last = { key, table };
  const described = joined(graph, file, table, options);
  addedTables.set(described, key);
  shareContentKey(graph, described);
  return described;
}
