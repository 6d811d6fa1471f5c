import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { counted } from '../../../support/text.js';
import { errorAt } from '../../input.js';
import { fieldsOf, isWhole, readNodeNumber, readNumber } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';

const BANNER =
  /^\s*%%? ?MatrixMarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|real|double)\s+(general|symmetric)\b/i;

/** The places of a dense matrix's values: column by column, and only the lower half if it is symmetric. */
function* placesOf(size: number, isSymmetric: boolean): Generator<string[], undefined> {
  for (let column = 1; column <= size; column++)
    for (let row = isSymmetric ? column : 1; row <= size; row++) yield [String(row), String(column)];
}

/** A row trusts the columns that are not 0. Nodes are numbered from 1. */
function read(file: GraphFile): TrustGraph {
  const [, layout, field, symmetry] = BANNER.exec(file.head.toLowerCase()) ?? [];
  if (!layout) {
    const cause =
      'expected a Matrix Market banner for a pattern, integer or real matrix that is general or symmetric';
    throw errorAt(file, 'line 1', cause);
  }
  const isSymmetric = symmetry === 'symmetric';
  const isDense = layout === 'array';
  const lines = fieldsOf(file);
  const first = lines.next();
  const [sizes, sizesLine] = first.done ? [[], 1] : first.value;
  const refuse = (line: number, cause: string): Error => errorAt(file, `line ${line}`, cause);
  if (sizes.length !== (isDense ? 2 : 3) || !sizes.every(isWhole))
    throw refuse(sizesLine, `expected the line of sizes, not ${quote(sizes.join(' '))}`);
  const [size, columns, entries] = sizes.map(Number);
  if (size !== columns)
    throw refuse(sizesLine, `a graph's matrix is square, but this is ${size} by ${columns}`);
  const draft = new GraphDraft(file);
  draft.addNumberedNodes(size, sizesLine);
  const denseEntries = isSymmetric ? (size * (size + 1)) / 2 : size * size;
  const announced = isDense ? denseEntries : entries;
  const places = placesOf(size, isSymmetric);
  let count = 0;
  let lastLine = sizesLine;
  for (const [fields, line] of lines) {
    count++;
    lastLine = line;
    if (count > announced) throw refuse(line, `more entries than the ${announced} of line ${sizesLine}`);
    const entry = isDense ? [...(places.next().value ?? []), ...fields] : fields;
    const from = readNodeNumber(file, entry.at(0), size, line);
    const to = readNodeNumber(file, entry.at(1), size, line);
    const value = field === 'pattern' && entry.length < 3 ? 1 : readNumber(file, entry.at(2), line);
    if (value !== 0) draft.addEdge(from, to, isSymmetric, line, value);
  }
  if (count < announced)
    throw refuse(lastLine, `the file is cut off after ${counted(count, 'entry', 'entries')} of ${announced}`);
  return draft.build();
}

export const matrixMarket: GraphFormat = {
  noun: 'a Matrix Market file',
  isMarked: ({ head }) => /^.{0,20}%%? ?MatrixMarket/i.test(head.trimStart()),
  read,
};
