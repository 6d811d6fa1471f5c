// What the start of a table says about it: its titles, its header, and which columns hold an edge.
import { quote } from '../../support/errors.js';
import type { Row } from '../delimited.js';
import { isNumber, isWhole } from './fields.js';
import type { GraphFile } from './graph-file.js';

export const SOURCES =
  /^(source|src|from|customer|truster|trustor|follower|start|tail|node[_ ]?[1a]|as1)([_ ]?(id|node|name|as|asn))?$|^fromnodeid$/i;
export const TARGETS =
  /^(target|dst|dest|destination|to|provider|trustee|trusted|followee|end|head|node[_ ]?[2b]|as2)([_ ]?(id|node|name|as|asn))?$|^tonodeid$/i;
export const WEIGHTS = /^(w|weights?|ratings?|sign|score|trust|value|vote)$/i;
export const RELATIONS = /^((as|edge|link)[_ -]?)?rel(ation(ship)?)?s?([_ -]?(type|code))?$/i;
const MOST_TITLE_ROWS = 5;

export interface Table {
  titles: readonly Row[];
  /** With an empty heading over row numbers, also where the file leaves that out. */
  header?: Row;
  rows: readonly Row[];
  /** Whether the first column only numbers the rows. */
  hasIndex: boolean;
  /** A warning, if the first row can be a header as well as an edge. */
  doubt?: string;
}

export const isKnownHeader = ({ cells }: Row): boolean =>
  cells.some((cell) => SOURCES.test(cell)) && cells.some((cell) => TARGETS.test(cell));

/** Whether the headings AS1 and AS2, or node1 and node2, are names that other rows use too. */
function namesNodes(row: Row, rows: readonly Row[]): boolean {
  const ends = row.cells.slice(0, 2);
  if (!ends.every((cell) => /^(as|node)[_ ]?[12ab]$/i.test(cell))) return false;
  return rows.some(({ cells }) => ends.includes(cells[0]) !== ends.includes(cells[1]));
}

/** NetworkX writes an edge's attributes in braces, with spaces. */
export const hasBraces = (cells: readonly string[]): boolean => cells.at(2)?.startsWith('{') ?? false;

export const areDistinct = (cells: readonly string[]): boolean => new Set(cells).size === cells.length;

/** Whether the first column counts up from 0 or 1. */
export function countsRows(rows: readonly Row[]): boolean {
  return [0, 1].some((first) => rows.every(({ cells }, i) => cells[0] === String(first + i)));
}

/** The header over row numbers. pandas and R leave their heading empty, and R's write.table leaves it out. */
function indexHeader([first, ...rest]: readonly Row[]): Row | undefined {
  const { cells, line } = first;
  const firsts = rest.map((row) => row.cells[0]);
  // Row numbers repeat in tables that were joined.
  const isUsable = areDistinct(firsts) || (cells[0] === '' && firsts.every(isWhole));
  if (rest.length === 0 || !isUsable) return undefined;
  // Columns without names are numbered from 0.
  const areHeadings = cells.slice(1).every((cell, i) => !isNumber(cell) || cell === String(i));
  if (cells.length > 2 && areHeadings) {
    if (/^(Unnamed: 0)?$/.test(cells[0])) return first;
    if (/^(id|index|row|nr|no)$/i.test(cells[0]) && countsRows(rest)) return first;
  }
  const isOneShort =
    cells.length > 1 &&
    !cells.some(isNumber) &&
    rest.every((row) => row.cells.length === cells.length + 1 && isWhole(row.cells[0]));
  const isPlainlyR = isKnownHeader(first) || cells[0] === 'V1';
  return isOneShort && (isPlainlyR || rest.every((row) => !isNumber(row.cells[1])))
    ? { cells: ['', ...cells], line }
    : undefined;
}

/** How many rows stand above the table: those before a header, or else those not shaped like its rows. */
function titleRows(rows: readonly Row[], header: boolean | undefined): number {
  const top = rows.slice(0, MOST_TITLE_ROWS + 1);
  if (header !== false) {
    const known = top.findIndex((row) => isKnownHeader(row) && !namesNodes(row, rows));
    if (known >= 0) return known;
    if (indexHeader(rows)) return 0;
  }
  const typical = rows[rows.length >> 1].cells;
  const isTitle = ({ cells }: Row): boolean =>
    !isWhole(cells[0]) && (cells.length < 2 || (cells.length !== typical.length && isWhole(typical[0])));
  const first = top.findIndex((row) => !isTitle(row));
  return Math.max(0, first);
}

function guessHeader([first, ...rest]: readonly Row[]): { isHeader: boolean; doubt?: string } {
  const ends = first.cells.slice(0, 2);
  const guess = (isHeader: boolean): { isHeader: boolean; doubt: string } => {
    const assumed = isHeader
      ? 'a header; if it is an edge, pass --no-header'
      : 'an edge; if it is a header, pass --header';
    return { isHeader, doubt: `line ${first.line}, ${quote(ends.join(', '))}, was read as ${assumed}` };
  };
  if (first.cells.slice(2).some((cell) => RELATIONS.test(cell))) return { isHeader: true };
  if (isKnownHeader(first)) {
    const isEdge = namesNodes(first, rest) && !first.cells.slice(2).some((cell) => WEIGHTS.test(cell));
    return isEdge ? guess(false) : { isHeader: true };
  }
  const recurs = rest.some(({ cells }) => ends.includes(cells[0]) || ends.includes(cells[1]));
  if (ends.some(isWhole) || rest.length === 0 || recurs) return { isHeader: false };
  const standsOut = first.cells.map(
    (cell, i) => /^V\d$|^\D*$/.test(cell) && rest.every(({ cells }) => /^-?[\d.,]+$/.test(cells.at(i) ?? '')),
  );
  const isHeader = standsOut.includes(true);
  if (rest.length > 1 && standsOut[0] && standsOut[1]) return { isHeader };
  return guess(isHeader);
}

export function tableOf({ start, options }: GraphFile): Table {
  if (start.rows.length === 0) return { titles: [], rows: [], hasIndex: false };
  const titles = start.rows.slice(0, titleRows(start.rows, options.header));
  const rows = start.rows.slice(titles.length);
  const overIndex = options.header === false ? undefined : indexHeader(rows);
  if (overIndex) return { titles, header: overIndex, rows: rows.slice(1), hasIndex: true };
  const { isHeader, doubt } =
    options.header === undefined ? guessHeader(rows) : { isHeader: options.header, doubt: undefined };
  const header = isHeader ? rows.shift() : undefined;
  return { titles, header, rows, hasIndex: false, doubt };
}
