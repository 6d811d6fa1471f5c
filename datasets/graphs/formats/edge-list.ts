import type { Attributes, Link } from '../../../model/attributes.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { forEachRow, type Row } from '../../delimited.js';
import { errorAt } from '../../input.js';
import { attributesFrom, mayMarkThousands, valueOf } from '../attribute-values.js';
import { isNumber, isWhole, numberOf } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { type RelationColumn, relationColumnOf } from '../relation-column.js';
import { codeIn, edgeOf, unexplained } from '../relations.js';
import { suspiciousNames } from '../suspicious-names.js';
import {
  areDistinct,
  countsRows,
  hasBraces,
  isKnownHeader,
  RELATIONS,
  SOURCES,
  type Table,
  tableOf,
  TARGETS,
  WEIGHTS,
} from '../table.js';
import { isPlainlyMatrix } from './adjacency-matrix.js';
import { hasArrows } from './arrows.js';
import { hasCaidaRows } from './caida.js';

interface Layout {
  from: number;
  to: number;
  width: number;
  weight?: number;
  /** Without a heading, the third column may be anything. */
  isWeightHeaded?: boolean;
  /** The column that says for each row whether it holds both ways: Gephi's `Type`. */
  kind?: number;
  relations?: RelationColumn;
  isDirectionKnown?: boolean;
}

const IF_LISTS = 'if each row is a node and all those it trusts, pass --format adjacency-list';
const DIRECTION = /^(un)?directed$/i;

/** Whether the rows could each be a node, listed once, and its neighbors. */
function couldBeLists({ header, rows }: Table): boolean {
  const firsts = rows.map(({ cells }) => cells[0]);
  if (header !== undefined || !areDistinct(firsts)) return false;
  const areNumbered = firsts.every(isWhole);
  const isName = (cell: string): boolean => (areNumbered ? isWhole(cell) : !isNumber(cell) && cell !== '');
  return rows.every(({ cells }) => !hasBraces(cells) && cells.every(isName));
}

/** Why a table is no list of edges, if it is none. */
export function misfitOf(file: GraphFile): { line: number; cause: string } | undefined {
  const table = tableOf(file);
  const { header, rows } = table;
  if (rows.length === 0 || (header && isKnownHeader(header))) return undefined;
  const [{ cells, line }] = rows;
  const isSign = (row: Row): boolean =>
    (row.cells.length > 2 && /^[-=:<>~→]+$/.test(row.cells[1])) || /\s(->|→)\s/.test(row.cells[0]);
  if (rows.every(isSign)) {
    const cause = `${quote(cells.join(file.delimiter))} is neither two nodes nor one arrow such as a -> b; if the first two columns are an edge, pass --format edge-list`;
    return { line, cause };
  }
  if (rows.every((row) => /[^:]:$/.test(row.cells[0]) || /^[^:]+: /.test(row.cells[0])))
    return { line, cause: `each row starts with a name and a colon, so this is no edge list; ${IF_LISTS}` };
  const isMostlyBits = (row: Row): boolean =>
    row.cells.length > 3 &&
    row.cells.slice(1, 3).every((cell) => cell === '0' || cell === '1') &&
    2 * row.cells.filter((cell) => cell === '0' || cell === '1').length > row.cells.length;
  const bitRows = rows.filter(isMostlyBits).length;
  if (bitRows > 2 && bitRows >= rows.length - 1) {
    const cause =
      'the rows are mostly 0 and 1, but form no clean matrix; --format adjacency-matrix shows the fault, and --format edge-list takes the first two columns';
    return { line, cause };
  }
  if (header?.cells[0] === '' && !table.hasIndex)
    return {
      line: header.line,
      cause: 'the first column has no heading, like row numbers; if it holds nodes, pass --format edge-list',
    };
  if (!couldBeLists(table)) return undefined;
  const advice = `${IF_LISTS}; if the first two columns are an edge, --format edge-list`;
  const uneven = rows.find((row) => row.cells.length !== cells.length);
  if (uneven && rows.some((row) => row.cells.length > 2)) {
    const widths = `${uneven.cells.length} columns, where line ${line} has ${cells.length}`;
    return { line: uneven.line, cause: `${widths}, which looks like an adjacency list; ${advice}` };
  }
  const nodes = new Set(rows.map((row) => row.cells[0]));
  const isAllNodes = (row: Row): boolean =>
    areDistinct(row.cells) && row.cells.every((cell) => nodes.has(cell));
  if (cells.length > 2 && rows.every(isAllNodes))
    return { line, cause: `every column names nodes, which looks like an adjacency list; ${advice}` };
  return undefined;
}

/** Speaks up where the columns that were left out may be the ones that matter. */
function warnOfOtherColumns(file: GraphFile, { header, rows }: Table, layout: Layout): void {
  const { from, to, width, weight, kind } = layout;
  const others = Array.from({ length: width }, (_, i) => i).filter(
    (i) => i > Math.min(from, to) && ![to, from, weight, kind].includes(i),
  );
  const signed = others.find((i) => rows.some(({ cells }) => numberOf(cells.at(i)) < 0));
  if (signed !== undefined && weight === undefined && !hasBraces(rows[0].cells))
    file.warn(
      `column ${signed + 1} has negative numbers and is not used; if they are distrust, head it Weight`,
    );
  // Beside other columns, these headings often stand over dates.
  const isVague =
    from > 1 && /^start/i.test(header?.cells[from] ?? '') && !/node|id/i.test(header?.cells[from] ?? '');
  if (!isVague && (width <= from + 2 || (header && isKnownHeader(header)))) return;
  const areNumbers = rows.every(({ cells }) => hasBraces(cells) || cells.slice(from + 2).every(isNumber));
  const mayBeIndex = from === 0 && rows.length > 2 && countsRows(rows) && !hasBraces(rows[0].cells);
  const isPlain = header ? others.length === 0 : areNumbers && !mayBeIndex;
  if (isPlain && !isVague) return;
  file.warn(
    `columns ${from + 1} and ${to + 1} of ${width} were read as the two ends of an edge; to use others, head them Source and Target`,
  );
}

function layoutOf(file: GraphFile, table: Table): Layout {
  const { header, rows, hasIndex } = table;
  const width = (header ?? rows[0]).cells.length;
  const column = (pattern: RegExp): number | undefined => {
    const found = header?.cells.findIndex((cell) => pattern.test(cell)) ?? -1;
    return found < 0 ? undefined : found;
  };
  const isNamed = header !== undefined && isKnownHeader(header);
  const first = hasIndex ? 1 : 0;
  const from = (isNamed ? column(SOURCES) : undefined) ?? first;
  const to = (isNamed ? column(TARGETS) : undefined) ?? first + 1;
  const relations = relationColumnOf(file, table, [from, to]);
  // Only some rows of CAIDA's serial-2 may have their fourth field.
  if (relations) return { from, to, width: Math.max(4, width), relations, isDirectionKnown: true };
  const hasHeadings = header?.cells.slice(first).some((cell) => !/^V?\d+$/.test(cell));
  const weight = hasHeadings ? column(WEIGHTS) : first + 2;
  const type = column(/^type$/i);
  const hasKinds = type !== undefined && rows.every(({ cells }) => DIRECTION.test(cells.at(type) ?? ''));
  const layout: Layout = {
    from,
    to,
    width,
    weight: weight === from || weight === to ? undefined : weight,
    isWeightHeaded: hasHeadings,
    kind: hasKinds ? type : undefined,
    isDirectionKnown: hasKinds || column(/^(customer|truster|trustor)/i) !== undefined,
  };
  warnOfOtherColumns(file, table, layout);
  return layout;
}

function weightOf(cells: readonly string[], column: number | undefined): number | undefined {
  if (hasBraces(cells)) return numberOf(/["']weight["']: *([^\s,}]+)/.exec(cells.slice(2).join(' '))?.[1]);
  const cell = column === undefined ? undefined : cells.at(column);
  if (!cell) return undefined;
  return numberOf(/^[-−+]$/.test(cell) ? `${cell}1` : cell);
}

/** The columns that say something else of an edge, with their names. */
function attributeColumns({ header, hasIndex }: Table, layout: Layout): [name: string, column: number][] {
  const { from, to, kind, weight, width, relations } = layout;
  if (relations && !header) return [];
  const nameOf = (column: number): string => {
    const heading = header?.cells.at(column) ?? '';
    if (!/^(V?\d+|weight)?$/i.test(heading)) return heading;
    return column === weight ? 'weight' : `column${column + 1}`;
  };
  return Array.from({ length: width }, (_, column): [string, number] => [nameOf(column), column]).filter(
    ([name, column]) =>
      ![from, to, kind].includes(column) &&
      !(hasIndex && column === 0) &&
      !(relations && RELATIONS.test(name)),
  );
}

/** NetworkX's `{'weight': 2, 'kind': 'fiber'}`. */
function bracedAttributes(text: string): Attributes | undefined {
  const pairs = text.matchAll(/["']([^"']+)["']: *(?:'([^']*)'|"([^"]*)"|([^\s,}[({]+))/g);
  return attributesFrom(
    Array.from(pairs, (pair) => [
      pair[1],
      pair.at(2) ?? pair.at(3) ?? valueOf(pair[4].replace(/^None$/, '')),
    ]),
  );
}

function checkRow(file: GraphFile, { cells, line }: Row, { from, to, width, kind }: Layout): void {
  let cause: string | undefined;
  if (!cells.at(from) || !cells.at(to)) {
    cause = `an edge needs two nodes, but the row is ${quote(cells.join(file.delimiter))}; a node that trusts nobody needs no row; ${IF_LISTS}`;
  } else if (cells.length > width && !hasBraces(cells)) {
    cause = `${cells.length} columns, where the first row has ${width}; quote names that contain ${quote(file.delimiter)}, or, ${IF_LISTS}`;
  } else if (kind !== undefined && !DIRECTION.test(cells.at(kind) ?? '')) {
    cause = `expected Directed or Undirected, not ${quote(cells.at(kind) ?? '')}`;
  }
  if (cause) throw errorAt(file, `line ${line}`, cause);
}

/** One edge a row. Whatever had to be guessed is said in a warning, with the flag that settles it. */
export function readEdgeList(file: GraphFile, stated?: 'directed' | 'undirected'): TrustGraph {
  const draft = new GraphDraft(file);
  const table = tableOf(file);
  for (const { cells, line } of table.titles)
    file.warn(`line ${line} was skipped as a title: ${quote(cells.join(' '))}`);
  if (table.doubt) file.warn(table.doubt);
  if (table.rows.length === 0) return draft.build();
  const layout = layoutOf(file, table);
  const { from, to, kind, weight, relations } = layout;
  const columns = attributeColumns(table, layout);
  const hasOnlyWeights = columns.length === 1 && columns[0][0] === 'weight';
  const attributesIn = (cells: string[]): Link => {
    if (hasBraces(cells)) return bracedAttributes(cells.slice(2).join(file.delimiter));
    if (columns.length === 0) return undefined;
    const only = hasOnlyWeights && valueOf(cells.at(columns[0][1]), file.delimiter === ';');
    if (typeof only === 'number') return only;
    return attributesFrom(columns.map(([name, i]) => [name, valueOf(cells.at(i), file.delimiter === ';')]));
  };
  let firstDoubtful: string | undefined;
  let firstText: string | undefined;
  let firstPointed: string | undefined;
  forEachRow(file, file.delimiter, (cells, line) => {
    if (line < table.rows[0].line) return;
    checkRow(file, { cells, line }, layout);
    const pointed = file.delimiter === ';' && columns.find(([, i]) => mayMarkThousands(cells.at(i)));
    if (pointed) firstPointed ??= `${quote(cells[pointed[1]])} at line ${line}`;
    if (relations) {
      const { first, second, coding, cellOf } = relations;
      const meaning = coding.get(codeIn(cellOf(cells)));
      if (!meaning) throw errorAt(file, `line ${line}`, unexplained(cellOf(cells), coding));
      return draft.addEdge(
        ...edgeOf(cells[first], cells[second], meaning),
        line,
        undefined,
        attributesIn(cells),
      );
    }
    const mutual = kind === undefined ? stated === 'undirected' : /^undirected$/i.test(cells[kind]);
    const value = weightOf(cells, weight);
    if (layout.isWeightHeaded && weight !== undefined && (value === 0 || Number.isNaN(value)))
      firstDoubtful ??= `${quote(cells[weight])} at line ${line}`;
    const attributes = attributesIn(cells);
    if (typeof attributes === 'object' && typeof attributes.weight === 'string' && Number.isFinite(value))
      firstText ??= `${quote(attributes.weight)} at line ${line}`;
    draft.addEdge(cells[from], cells[to], mutual, line, value, attributes);
  });
  if (firstPointed)
    file.warn(
      `a point was read as a decimal point (first ${firstPointed}); if it marks thousands, leave it out`,
    );
  if (firstText)
    file.warn(`a weight was kept as a text (first ${firstText}); write a number plainly, as in 1200.5`);
  if (firstDoubtful)
    file.warn(
      `a weight that is 0 or no number gives an edge all the same (first ${firstDoubtful}); only a negative one is distrust`,
    );
  if (!stated && !layout.isDirectionKnown && file.options.directed === undefined) {
    file.warn(
      `edges were read as directed, column ${from + 1} trusting column ${to + 1}; pass --directed to confirm or --undirected`,
    );
  }
  const graph = draft.build();
  const suspicion = suspiciousNames(graph.nodes);
  if (suspicion) file.warn(suspicion);
  return graph;
}

export const edgeList: GraphFormat = {
  noun: 'an edge list',
  fits: (file) => !hasCaidaRows(file) && !hasArrows(file) && !isPlainlyMatrix(file) && !misfitOf(file),
  hasRelations: true,
  read: (file) => readEdgeList(file),
};
