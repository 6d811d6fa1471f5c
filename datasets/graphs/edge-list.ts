import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { quote } from '../../support/errors.js';
import { type Delimiter, forEachRow } from '../delimited.js';
import { errorAt, type Source } from '../input.js';
import type { GraphOptions } from './read-graph.js';
import { suspiciousNames } from './suspicious-names.js';

interface Row {
  cells: string[];
  line: number;
}

interface Layout {
  from: number;
  to: number;
  width: number;
  /** The column that says for each row whether it holds both ways: Gephi's `Type`, or CAIDA's relation. */
  kind?: number;
  isCaida?: boolean;
  isDirectionKnown?: boolean;
}

const SOURCES =
  /^(source|src|from|customer|truster|trustor|follower|start|tail|node[_ ]?[1a]|as1)([_ ]?(id|node|name|as|asn))?$|^fromnodeid$/i;
const TARGETS =
  /^(target|dst|dest|destination|to|provider|trustee|trusted|followee|end|head|node[_ ]?[2b]|as2)([_ ]?(id|node|name|as|asn))?$|^tonodeid$/i;
// Enough rows to tell a title and a header from data.
const LOOKAHEAD = 2000;
const MOST_TITLE_ROWS = 5;

const isNumeric = (cell = ''): boolean => /^\d+$/.test(cell);
const isKnownHeader = ({ cells }: Row): boolean =>
  cells.some((cell) => SOURCES.test(cell)) && cells.some((cell) => TARGETS.test(cell));

/** How many rows stand above the table: those before a known header, or else those not shaped like its rows. */
function titleRows(rows: readonly Row[], header: boolean | undefined): number {
  const known = header === false ? -1 : rows.slice(0, MOST_TITLE_ROWS + 1).findIndex(isKnownHeader);
  if (known >= 0) return known;
  const typical = rows[rows.length >> 1].cells;
  const isTitle = ({ cells }: Row): boolean =>
    !isNumeric(cells[0]) && (cells.length < 2 || (cells.length !== typical.length && isNumeric(typical[0])));
  const first = rows.slice(0, MOST_TITLE_ROWS + 1).findIndex((row) => !isTitle(row));
  return Math.max(0, first);
}

function hasHeader(source: Source, [first, ...rest]: readonly Row[]): boolean {
  if (isKnownHeader(first)) return true;
  const ends = first.cells.slice(0, 2);
  if (
    ends.some(isNumeric) ||
    rest.length === 0 ||
    rest.some(({ cells }) => ends.includes(cells[0]) || ends.includes(cells[1]))
  )
    return false;
  const standsOut = first.cells.some(
    (cell, i) => !/\d/.test(cell) && rest.every(({ cells }) => /^-?[\d.,]+$/.test(cells.at(i) ?? '')),
  );
  const assumed = standsOut
    ? 'a header; if it is an edge, pass --no-header'
    : 'an edge; if it is a header, pass --header';
  source.warn(`line ${first.line}, ${quote(ends.join(', '))}, was read as ${assumed}`);
  return standsOut;
}

function layoutOf(source: Source, header: Row | undefined, rows: readonly Row[]): Layout {
  const width = (header ?? rows[0]).cells.length;
  const column = (pattern: RegExp): number => header?.cells.findIndex((cell) => pattern.test(cell)) ?? -1;
  const third = new Set(rows.map(({ cells }) => cells.at(2)));
  if (
    third.has('-1') &&
    [...third].every((cell) => cell === '-1' || cell === '0') &&
    column(/^(weight|rating|sign)$/i) < 0
  ) {
    const from = column(/^customer/i) === 0 ? 0 : 1;
    source.warn(
      `read as CAIDA's relations: with -1, column ${2 - from} is the provider of column ${from + 1}; with 0 they are peers`,
    );
    return { from, to: 1 - from, width: Math.max(4, width), kind: 2, isCaida: true, isDirectionKnown: true };
  }
  const layout: Layout =
    header && isKnownHeader(header)
      ? { from: column(SOURCES), to: column(TARGETS), width }
      : { from: 0, to: 1, width };
  const type = column(/^type$/i);
  if (type >= 0 && rows.every(({ cells }) => /^(un)?directed$/i.test(cells.at(type) ?? '')))
    return { ...layout, kind: type, isDirectionKnown: true };
  if (width > 2)
    source.warn(
      `only columns ${layout.from + 1} and ${layout.to + 1} are used, as the two ends of an edge; to use others, head them Source and Target`,
    );
  return { ...layout, isDirectionKnown: column(/^(customer|truster|trustor)/i) >= 0 };
}

/** One edge a row. Whatever had to be guessed is said in a warning, with the flag that settles it. */
export function parseEdgeList(source: Source, delimiter: Delimiter, options: GraphOptions): TrustGraph {
  const graph = new TrustGraphBuilder();
  const waiting: Row[] = [];
  let layout: Layout | undefined;

  const add = ({ cells, line }: Row, { from, to, width, kind, isCaida }: Layout): void => {
    if (!cells.at(from) || !cells.at(to))
      throw errorAt(
        source,
        `line ${line}`,
        `an edge needs two nodes, but the row is ${quote(cells.join(delimiter))}; a node that trusts nobody needs no row`,
      );
    // NetworkX writes an edge's attributes in braces, with spaces.
    if (cells.length > width && !cells[2].startsWith('{')) {
      throw errorAt(
        source,
        `line ${line}`,
        `${cells.length} columns, where the first row has ${width}; quote names that contain ${quote(delimiter)}`,
      );
    }
    const said = kind === undefined ? undefined : (cells.at(kind) ?? '');
    if (said !== undefined && !(isCaida ? /^(-1|0)$/ : /^(un)?directed$/i).test(said)) {
      throw errorAt(
        source,
        `line ${line}`,
        `expected ${isCaida ? '-1 or 0' : 'Directed or Undirected'}, not ${quote(said)}`,
      );
    }
    graph.addEdge(cells[from], cells[to], /^(0|undirected)$/i.test(said ?? ''));
  };

  const begin = (): Layout | undefined => {
    if (waiting.length === 0) return undefined;
    for (const { cells, line } of waiting.splice(0, titleRows(waiting, options.header)))
      source.warn(`line ${line} was skipped as a title: ${quote(cells.join(' '))}`);
    const header = (options.header ?? hasHeader(source, waiting)) ? waiting.shift() : undefined;
    if (waiting.length === 0) return undefined;
    const found = layoutOf(source, header, waiting);
    for (const row of waiting) add(row, found);
    return found;
  };

  forEachRow(source, delimiter, (cells, line) => {
    if (layout) add({ cells, line }, layout);
    else if (waiting.push({ cells, line }) === LOOKAHEAD) layout = begin();
  });
  layout ??= begin();
  if (layout && !layout.isDirectionKnown && options.directed === undefined) {
    source.warn(
      `edges were read as directed, column ${layout.from + 1} trusting column ${layout.to + 1}; pass --directed to confirm or --undirected`,
    );
  }
  const built = graph.build();
  const suspicion = suspiciousNames(built.nodes);
  if (suspicion) source.warn(suspicion);
  return built;
}
