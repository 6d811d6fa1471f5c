// Whether a table's rows are AS relations, which would give a wrong graph if they were read as plain edges.
import { quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import { forEachRow } from '../delimited.js';
import { errorAt } from '../input.js';
import { isNumber } from './fields.js';
import type { GraphFile } from './graph-file.js';
import { CAIDA_CODING, codeIn, type Coding, HOW_TO_EXPLAIN, WORDS } from './relations.js';
import { hasBraces, RELATIONS, type Table } from './table.js';

const NUMBERS = ['-1', '0', '1', '2'];
/** These do not say which of the two nodes they describe, or are spelled in too many ways to be trusted. */
const VAGUE_WORDS =
  /^(provider|customer|peer(s|ing)?|siblings?|transit|(up|down)stream|[pcs][-_2]?[pcs])([-_ ]?(to|2|of)?[-_ ]?(provider|customer|peer|sibling)?)$/;
const NO_RELATIONS =
  /^(w|weights?|ratings?|sign|score|trust|vote|id|key|time(stamp)?|step|round|day|year|layer|count|cost|distance|length|hops|capacity|amount|stake|latency|delay|active)$/i;
const IN_BRACES = /["'](?:rel|relation|relationship|type)["']: *["']?([^\s,}"']+)/i;

export interface RelationColumn {
  first: number;
  second: number;
  coding: Coding;
  cellOf: (cells: readonly string[]) => string;
}

type Ends = [first: number, second: number];

const isWord = (code: string): boolean => WORDS.has(code) || VAGUE_WORDS.test(code);
const isCode = (code: string): boolean => NUMBERS.includes(code) || isWord(code);

/** The column that is headed as relations, or has their words, or else the one after the first node. */
function columnOf(file: GraphFile, { header, rows, hasIndex }: Table, ends: Ends): number | undefined {
  const width = (header ?? rows[0]).cells.length;
  const others = Array.from({ length: width }, (_, i) => i).filter(
    (i) => !ends.includes(i) && !(hasIndex && i === 0),
  );
  const heading = (i: number): string => header?.cells[i] ?? '';
  const mostly = (i: number, test: (code: string) => boolean): boolean =>
    2 * rows.filter(({ cells }) => test(codeIn(cells.at(i)))).length > rows.length;
  const evident =
    others.find((i) => RELATIONS.test(heading(i))) ??
    others.find((i) => mostly(i, isWord)) ??
    others.find((i) => /(type|kind)$/i.test(heading(i)) && mostly(i, isCode));
  const next = others.find((i) => i > Math.min(...ends) && rows.some(({ cells }) => cells.at(i)));
  if (evident !== undefined || next === undefined || file.relations) return evident ?? next;
  const areWeights =
    NO_RELATIONS.test(heading(next)) || /^#.{0,99}ToNodeId\W+(weight|rating|sign)/im.test(file.head);
  return areWeights ? undefined : next;
}

/** How often each value occurs. A file can be sorted by relation, so its start does not tell. */
function tally(file: GraphFile, { rows }: Table, cellOf: RelationColumn['cellOf']): Map<string, number> {
  const counts = new Map<string, number>();
  if (!rows.some(({ cells }) => isCode(codeIn(cellOf(cells))))) return counts;
  const count = (cells: readonly string[], line: number): void => {
    if (line < rows[0].line) return;
    const cell = codeIn(cellOf(cells));
    const code = isCode(cell) ? cell : isNumber(cell) ? 'number' : 'text';
    counts.set(code, (counts.get(code) ?? 0) + 1);
  };
  // Without any 0 or -1, further rows cannot turn weights into relations.
  if (/[\s,;|"](0|[-−]1)\b/.test(file.text)) forEachRow(file, file.delimiter, count);
  else for (const { cells, line } of rows) count(cells, line);
  return counts;
}

/** Ratings of 1 and -1 are common. Relations without peers differ in that each row has its mirror image. */
function isMirrored({ rows }: Table, { first, second, cellOf }: Omit<RelationColumn, 'coding'>): boolean {
  const known = new Set(rows.map(({ cells }) => [cells[first], cells[second], cellOf(cells)].join()));
  return rows.every(({ cells }) => known.has([cells[second], cells[first], -Number(cellOf(cells))].join()));
}

/** The codes in a column, unless it holds something else. A few faulty rows do not change what it is. */
function codesOf(counts: ReadonlyMap<string, number>): string[] {
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const [numbers, texts] = [counts.get('number') ?? 0, counts.get('text') ?? 0];
  return 100 * numbers > total || 2 * texts > total ? [] : [...counts.keys()].filter(isCode).sort();
}

/** Where a table has relations, and what they mean. It is refused if only the user can know that. */
export function relationColumnOf(file: GraphFile, table: Table, ends: Ends): RelationColumn | undefined {
  const { relations, options } = file;
  if (relations === 'none') return undefined;
  const { header, rows } = table;
  const column = columnOf(file, table, ends);
  if (column === undefined) {
    if (!relations) return undefined;
    throw errorAt(file, `line ${rows[0].line}`, '--relations is given, but the row has only its two nodes');
  }
  const cellOf = (cells: readonly string[]): string =>
    (hasBraces(cells) ? IN_BRACES.exec(cells.slice(2).join(' '))?.[1] : cells.at(column)) ?? '';
  // Such headings say who trusts whom, but not who comes first.
  const isByRole = /^(customer|provider)/i.test(header?.cells[ends[0]] ?? '');
  const [first, second] = isByRole ? ends.toSorted((a, b) => a - b) : ends;
  const place = { first, second, cellOf };
  if (relations) return { ...place, coding: relations };

  const codes = codesOf(tally(file, table, cellOf));
  const isPlain = options.format === 'edge-list';
  if (codes.includes('-1') && codes.every((code) => CAIDA_CODING.has(code))) {
    if (isPlain) return undefined;
    const [provider, customer] = isByRole ? [ends[1], ends[0]] : ends;
    file.warn(
      `read as CAIDA's relations: with -1, column ${provider + 1} is the provider of column ${customer + 1}; with 0 they are peers; pass --relations to confirm or correct this, or --relations none if they are weights`,
    );
    return { first: provider, second: customer, cellOf, coding: CAIDA_CODING };
  }
  if (!isPlain && codes.length > 0 && codes.every((code) => WORDS.has(code)))
    return { ...place, coding: WORDS };
  const areRelations =
    codes.some(isWord) ||
    (codes.length > 0 && RELATIONS.test(header?.cells[column] ?? '')) ||
    (codes.length > 1 && codes.includes('0')) ||
    (codes.includes('-1') && isMirrored(table, place));
  if (!areRelations) return undefined;
  const doubt = `column ${column + 1} has ${listed(codes.map(quote), 6)}, which looks like AS relations`;
  if (isPlain) {
    file.warn(`${doubt}, but was read as plain edges; --relations settles it`);
    return undefined;
  }
  const snap = codes.includes('-1')
    ? "; --format snap reads SNAP's coding, and --format edge-list weights"
    : '';
  const cause = `${doubt}, and tools disagree on their codes; ${HOW_TO_EXPLAIN}, or pass --relations none for plain edges${snap}`;
  throw errorAt(file, `line ${rows[0].line}`, cause);
}
