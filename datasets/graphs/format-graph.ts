import { extname } from 'node:path';
import { targetsOf } from '../../model/adjacency.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import { type Row, toCsv } from '../../support/csv.js';
import { InputError, quote } from '../../support/errors.js';
import { counted, toJson } from '../../support/text.js';

const ROWS_AT_ONCE = 10_000;

type Link = [from: string, to: string, mutual: boolean];

/** Each pair of nodes once. */
function* linksOf(graph: TrustGraph): Generator<Link> {
  for (const [from, id] of graph.nodes.entries()) {
    for (const to of targetsOf(graph.adjacency, from)) {
      const mutual = graph.hasEdge(to, from);
      if (!mutual || from < to) yield [id, graph.nodes[to], mutual];
    }
  }
}

function nodesWithoutLinks(graph: TrustGraph): string[] {
  const isLinked = new Uint8Array(graph.nodes.length);
  graph.forEachEdge((from, to) => (isLinked[from] = isLinked[to] = 1));
  return graph.nodes.filter((_, node) => !isLinked[node]);
}

function* caida(graph: TrustGraph): Generator<string> {
  yield '# provider|customer|-1 or peer|peer|0\n';
  for (const [from, to, mutual] of linksOf(graph)) yield mutual ? `${from}|${to}|0\n` : `${to}|${from}|-1\n`;
}

/** Two-way links are written as an edge each way, since NetworkX reads no graph that mixes the two kinds. */
function* edgesOf(graph: TrustGraph): Generator<{ source: string; target: string }> {
  for (const [from, source] of graph.nodes.entries())
    for (const to of targetsOf(graph.adjacency, from)) yield { source, target: graph.nodes[to] };
}

/** An edge to oneself is read as a node without an edge, so it keeps the nodes that are `alone`. */
function* csv(graph: TrustGraph, alone: readonly string[]): Generator<string> {
  const columns = ['Source', 'Target', 'Type'];
  const header = toCsv([], columns);
  yield header;
  let rows: Row[] = [];
  for (const { source, target } of edgesOf(graph)) {
    rows.push({ Source: source, Target: target, Type: 'Directed' });
    if (rows.length < ROWS_AT_ONCE) continue;
    yield toCsv(rows, columns).slice(header.length);
    rows = [];
  }
  for (const id of alone) rows.push({ Source: id, Target: id, Type: 'Directed' });
  yield toCsv(rows, columns).slice(header.length);
}

/** graphology reads `options` and `key`; NetworkX reads `directed`, `multigraph` and `id`. */
function* json(graph: TrustGraph): Generator<string> {
  yield '{"options":{"type":"mixed"},"directed":true,"multigraph":false,"nodes":[\n';
  yield graph.nodes.map((key) => toJson({ key, id: key })).join(',\n');
  yield '\n],"edges":[';
  let separator = '';
  for (const edge of edgesOf(graph)) {
    yield `${separator}\n${toJson(edge)}`;
    separator = ',';
  }
  yield '\n]}\n';
}

function* xml(graph: TrustGraph, [start, middle, end]: string[]): Generator<string> {
  const escape = (id: string): string =>
    id.replace(/[&<>"\n\t]/g, (character) => `&#${character.charCodeAt(0)};`);
  yield `<?xml version="1.0" encoding="UTF-8"?>\n${start}\n`;
  for (const id of graph.nodes) yield `<node id="${escape(id)}"/>\n`;
  yield middle;
  for (const { source, target } of edgesOf(graph))
    yield `<edge source="${escape(source)}" target="${escape(target)}"/>\n`;
  yield `${end}\n`;
}

const GRAPHML = [
  '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">',
  '',
  '</graph></graphml>',
];
// NetworkX 2 does not know GEXF 1.3.
const GEXF = [
  '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph defaultedgetype="directed"><nodes>',
  '</nodes><edges>\n',
  '</edges></graph></gexf>',
];

/** A graph in the format that a file's ending names; in CAIDA's for any other ending. */
export function formatGraph(graph: TrustGraph, file: string, { onWarning }: Control = {}): Iterable<string> {
  const ending = extname(file).toLowerCase();
  if (ending === '.json') return json(graph);
  if (ending === '.graphml') return xml(graph, GRAPHML);
  if (ending === '.gexf') return xml(graph, GEXF);
  const alone = nodesWithoutLinks(graph);
  if (ending === '.csv') {
    if (alone.length > 0)
      onWarning?.(
        `${file}: a node without links is written as an edge to itself (${counted(alone.length, 'node')}, first ${quote(alone[0])}); other tools count that edge, which .graphml avoids`,
      );
    return csv(graph, alone);
  }
  if (alone.length > 0)
    throw new InputError(
      `node ${quote(alone[0])} has no links, so this format would lose it; write .csv, .json, .graphml or .gexf`,
    );
  if (ending === '.gz' || ending === '.bz2')
    throw new InputError(`${file}: graphs are written unpacked; choose another ending`);
  const named = graph.nodes.find((id) => !/^\d{1,10}$/.test(id));
  if (named !== undefined)
    throw new InputError(
      `CAIDA's format takes only AS numbers, not ${quote(named)}; write .csv, .json, .graphml or .gexf`,
    );
  if (!/^(|\.txt|\.as-rel2?)$/.test(ending)) {
    onWarning?.(
      `${file}: fbas-lab cannot write ${ending}, so the file is in CAIDA's format; other endings are .csv, .json, .graphml and .gexf`,
    );
  }
  return caida(graph);
}
