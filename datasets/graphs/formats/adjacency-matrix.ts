import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { counted } from '../../../support/text.js';
import { forEachRow, type Row } from '../../delimited.js';
import { errorAt } from '../../input.js';
import { isNumber, numberOf } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { areDistinct, countsRows, isKnownHeader, RELATIONS, WEIGHTS } from '../table.js';
import { hasCaidaRows } from './caida.js';

/** A square table with more columns than this is no list of edges with their attributes. */
const MOST_EDGE_COLUMNS = 8;
const MOST_TITLE_ROWS = 5;

export const TWO_MODES = 'its rows and columns are different things, so it is no trust graph';

interface Shape {
  titles: readonly Row[];
  header?: Row;
  /** Of the columns. */
  labels?: string[];
  hasRowLabels: boolean;
  /** Whether the rows go by their order, whatever their labels. */
  isInOrder?: boolean;
  body: readonly Row[];
}

function valueOf(cell: string): number {
  if (/^(false|)$/i.test(cell)) return 0;
  return /^true$/i.test(cell) ? 1 : numberOf(cell);
}

const isValue = (cell: string): boolean => !Number.isNaN(valueOf(cell));
const isBit = (cell: string): boolean => valueOf(cell) === 0 || valueOf(cell) === 1;

/** Labels may stand above, beside or both, and the corner may be empty, named or left out. */
function shapeOf({ start, options }: GraphFile): Shape {
  const width = start.rows.at(-1)?.cells.length ?? 0;
  const isTitle = ({ cells }: Row): boolean => cells.length < width - 1 && !cells.some(isValue);
  const firstOfTable = start.rows.slice(0, MOST_TITLE_ROWS + 1).findIndex((row) => !isTitle(row));
  const titles = start.rows.slice(0, Math.max(0, firstOfTable));
  const rows = start.rows.slice(titles.length);
  const bare = { titles, hasRowLabels: rows.every(({ cells }) => !isValue(cells[0])), body: rows };
  if (rows.length < 2 || options.header === false) return bare;
  const [header, ...body] = rows;
  const top = header.cells;
  const firsts = body.map(({ cells }) => cells[0]);
  const areBeside = (labels: string[]): boolean => {
    const known = new Set(labels);
    const isComplete = !start.isWhole || labels.length === body.length;
    return isComplete && areDistinct(firsts) && firsts.every((first) => known.has(first));
  };
  const labelled = { titles, header, hasRowLabels: true, body };
  // R heads unnamed columns V1, V2 and so on, and numbers the rows.
  const isFromR =
    top.slice(1).every((label, i) => label === `V${i + 1}`) && top[0] === '' && countsRows(body);
  if (isFromR) return { ...labelled, labels: top.slice(1), isInOrder: true };
  if (top[0] === '' || (!isNumber(top[0]) && areBeside(top.slice(1))))
    return { ...labelled, labels: top.slice(1) };
  if (areBeside(top) && body.every(({ cells }) => cells.length === top.length + 1))
    return { ...labelled, labels: top };
  const hasWords = !top.slice(1).every(isValue);
  if (hasWords && !firsts.every(isValue))
    return { ...labelled, labels: top.slice(top.length === width ? 1 : 0) };
  const isOneMore = start.isWhole ? body.length === top.length : top.length > 2;
  const hasLabels = options.header ?? (hasWords || (isOneMore && areDistinct(top) && !top.every(isBit)));
  return hasLabels ? { ...labelled, labels: top, hasRowLabels: false } : bare;
}

/** Whether the file is a matrix: surely, perhaps as much as an edge list, or not at all. */
function likeness(file: GraphFile): 'sure' | 'possible' | undefined {
  if (hasCaidaRows(file)) return undefined;
  const { header, labels, hasRowLabels, body } = shapeOf(file);
  if (body.length < 2 || (header && isKnownHeader(header))) return undefined;
  const values = body.map(({ cells }) => cells.slice(hasRowLabels ? 1 : 0));
  const isOfEdges = (label: string): boolean =>
    (label.length > 1 && WEIGHTS.test(label)) || RELATIONS.test(label);
  if (!hasRowLabels && labels?.slice(2).some(isOfEdges)) return undefined;
  // A matrix with a faulty cell is still one, and its reader names the cell.
  const cells = values.flat();
  if (8 * cells.filter((cell) => !isValue(cell)).length > cells.length) return undefined;
  const size = labels?.length ?? values[0].length;
  const isSquare = file.start.isWhole ? body.length === size : body.length <= size;
  const isBinary = cells.filter(isValue).every(isBit);
  if (labels && hasRowLabels) {
    const known = new Set(labels);
    const matching = body.filter(({ cells }) => known.has(cells[0])).length;
    // Two rows under ",0,1" are also what pandas makes of two edges.
    if (isSquare && matching === body.length)
      return size > 2 || isBinary || !isNumber(labels[0]) ? 'sure' : 'possible';
    if (size > 2 && isBinary) return 'sure';
    const hasFullRows = values.every((row) => row.length === size);
    if (size > 2 && isSquare && hasFullRows && values.every((row, i) => valueOf(row[i]) === 0))
      return 'possible';
    return size > 2 && 2 * matching > body.length && !labels.every(isNumber) ? 'sure' : undefined;
  }
  if (size < 3 || body.length < 3) return undefined;
  // As an edge list, it would have two nodes.
  if (isBinary) return 'sure';
  if (!isSquare || values.some((row) => row.length !== size)) return undefined;
  if (size > MOST_EDGE_COLUMNS) return 'sure';
  const hasEmptyDiagonal = values.every((row, i) => valueOf(row[i]) === 0);
  const isMirrored = values.every((row, i) => row.every((cell, j) => cell === values[j][i]));
  const hasLoop = values.some(([from, to]) => from === to);
  if (hasEmptyDiagonal && (isMirrored || hasLoop || hasRowLabels)) return 'sure';
  return hasEmptyDiagonal || isMirrored || size > 4 ? 'possible' : undefined;
}

export const isPlainlyMatrix = (file: GraphFile): boolean => likeness(file) === 'sure';

/** A row trusts the columns that are not 0. Without labels, nodes are numbered from 0. */
function read(file: GraphFile): TrustGraph {
  const draft = new GraphDraft(file);
  const { titles, header, labels, hasRowLabels, isInOrder, body } = shapeOf(file);
  if (body.length === 0) return draft.build();
  for (const { cells, line } of titles)
    file.warn(`line ${line} was skipped as a title: ${quote(cells.join(' '))}`);
  const skipped = hasRowLabels ? 1 : 0;
  const size = labels?.length ?? body.reduce((most, { cells }) => Math.max(most, cells.length - skipped), 0);
  const columns = labels ?? Array.from({ length: size }, (_, i) => String(i));
  if (header && (columns.includes('') || !areDistinct(columns)))
    throw errorAt(file, `line ${header.line}`, 'each column of a matrix needs a label of its own');
  // Where 0 is left blank, a row may end early.
  const mayEndEarly = hasRowLabels && body.every(({ cells }) => !cells.slice(1).includes('0'));
  const unused = new Set(columns);
  if (header && hasRowLabels && !isInOrder && !body.some(({ cells }) => unused.has(cells[0]))) {
    const cause = `no row has the label of a column, as in a two-mode matrix: ${TWO_MODES}`;
    throw errorAt(file, `line ${header.line}`, cause);
  }
  const rowNames = new Map<string, string>();
  let lastLine = 0;
  forEachRow(file, file.delimiter, (cells, line) => {
    if (line < body[0].line) return;
    lastLine = line;
    const refuse = (cause: string): Error => errorAt(file, `line ${line}`, cause);
    const count = cells.length - skipped;
    if (count > size || (count < size && !mayEndEarly))
      throw refuse(`${counted(count, 'value')}, where the matrix has ${counted(size, 'column')}`);
    if (unused.size === 0) throw refuse(`the matrix has more rows than its ${counted(size, 'column')}`);
    const node = labels && hasRowLabels && !isInOrder ? cells[0] : columns[size - unused.size];
    if (!unused.delete(node)) throw refuse(`the row ${quote(node)} comes twice, or no column has its label`);
    if (hasRowLabels && !labels) rowNames.set(node, cells[0]);
    draft.addNode(node);
    for (let column = 0; column < count; column++) {
      const cell = cells[column + skipped];
      const value = cell === '0' ? 0 : valueOf(cell);
      if (Number.isNaN(value)) throw refuse(`expected a number, not ${quote(cell)}`);
      if (value !== 0) draft.addEdge(node, columns[column], false, line, value);
    }
  });
  if (unused.size > 0) {
    const cause = `the matrix ends after ${counted(size - unused.size, 'row')}, but has ${counted(size, 'column')}`;
    throw errorAt(file, `line ${lastLine}`, cause);
  }
  return draft.build(rowNames);
}

export const adjacencyMatrix: GraphFormat = {
  noun: 'an adjacency matrix',
  fits: (file) => likeness(file) !== undefined,
  read,
};
