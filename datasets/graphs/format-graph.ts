import { extname } from 'node:path';
import { targetsOf } from '../../model/adjacency.js';
import { type Attributes, linkAttributesIn, namesIn } from '../../model/attributes.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import { type Row, toCsv } from '../../support/csv.js';
import { InputError, quote } from '../../support/errors.js';
import { counted, listed, toJson } from '../../support/text.js';
import { edgesOf, formatXml } from './format-xml.js';
import { WEIGHTS } from './table.js';

const ROWS_AT_ONCE = 10_000;
const CSV_COLUMNS = ['Source', 'Target', 'Type'];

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

/** An edge to oneself is read as a node without an edge, so it keeps the nodes that are `alone`. */
function* csv(graph: TrustGraph, alone: readonly string[], names: readonly string[]): Generator<string> {
  const columns = [...CSV_COLUMNS, ...names];
  const header = toCsv([], columns);
  yield header;
  let rows: Row[] = [];
  for (const { source, target } of edgesOf(graph)) {
    rows.push({ ...graph.linkAttributes(source, target), Source: source, Target: target, Type: 'Directed' });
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
  yield graph.nodes
    .map((key) => toJson({ key, id: key, attributes: present(graph.attributesOf(key)) }))
    .join(',\n');
  yield '\n],"edges":[';
  let separator = '';
  for (const edge of edgesOf(graph)) {
    const attributes = present(graph.linkAttributes(edge.source, edge.target));
    yield `${separator}\n${toJson({ ...edge, attributes })}`;
    separator = ',';
  }
  yield '\n]}\n';
}

const present = (attributes: Attributes): Attributes | undefined =>
  Object.keys(attributes).length > 0 ? attributes : undefined;

/** A graph in the format that a file's ending names; in CAIDA's for any other ending. */
export function formatGraph(graph: TrustGraph, file: string, { onWarning }: Control = {}): Iterable<string> {
  const ending = extname(file).toLowerCase();
  const ofNodes = namesIn(graph.attributes.nodes.values());
  const ofLinks = namesIn(linkAttributesIn(graph.attributes));
  const warnOfLoss = (names: string[]): void => {
    if (names.length > 0)
      onWarning?.(
        `${file}: this format has no place for the attributes ${listed([...new Set(names)])}; .json, .graphml and .gexf keep them`,
      );
  };
  for (const name of ofLinks.filter((each) => WEIGHTS.test(each))) {
    if ([...linkAttributesIn(graph.attributes)].some((attributes) => Number(attributes[name]) < 0))
      onWarning?.(
        `${file}: a link with a negative ${name} can be read back as distrust, which gives no edge`,
      );
  }
  if (ending === '.json') return json(graph);
  if (ending === '.graphml' || ending === '.gexf')
    return formatXml(graph, ending, (name) =>
      onWarning?.(`${file}: the values of ${quote(name)} differ in type, so all are written as texts`),
    );
  const alone = nodesWithoutLinks(graph);
  if (ending === '.csv') {
    if (alone.length > 0)
      onWarning?.(
        `${file}: a node without links is written as an edge to itself (${counted(alone.length, 'node')}, first ${quote(alone[0])}); other tools count that edge, which .graphml avoids`,
      );
    warnOfLoss([...ofNodes, ...ofLinks.filter((name) => CSV_COLUMNS.includes(name))]);
    return csv(
      graph,
      alone,
      ofLinks.filter((name) => !CSV_COLUMNS.includes(name)),
    );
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
  warnOfLoss([...ofNodes, ...ofLinks]);
  return caida(graph);
}
