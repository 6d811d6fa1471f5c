import { type Attributes, namesIn } from '../../model/attributes.js';
import { InputError, quote } from '../../support/errors.js';
import { isAsOrganizations, readAsAttributes } from '../as-organizations.js';
import { delimiterOf, forEachRow, type Row, sampleOf } from '../delimited.js';
import { errorAt, type Source } from '../input.js';
import { looksLikeJson } from '../json.js';
import { refuseCoreConfig } from '../secrets.js';
import { attributesFrom, mayMarkThousands, valueOf } from './attribute-values.js';
import { isNumber } from './fields.js';
import { SOURCES, TARGETS } from './table.js';

const SHAPE = 'a table with a header, ids in its first column, and an attribute in each of the others';
const GROUPED = /^-?\d{1,3}([,.'\s]\d{3})+([,.]\d+)?$/;

export interface AttributeTable {
  /** `ids` is a node, or the two ends of a link. */
  rows: { ids: string[]; attributes: Attributes; line?: number }[];
  /** Whether it is a register of all ASes, of which any graph has only some. */
  isRegister: boolean;
}

/** Where the ids are, and where the attributes begin. */
function layoutOf(source: Source, { cells, line }: Row): { first: number; end: number } {
  const refuse = (cause: string): InputError => errorAt(source, `line ${line}`, cause);
  // pandas and R write row numbers under an empty heading, unless those are the ids.
  const first = cells[0] === '' && (/^(id|node|asn?)$/i.test(cells[1]) || SOURCES.test(cells[1])) ? 1 : 0;
  const isOfLinks = SOURCES.test(cells[first]) && TARGETS.test(cells.at(first + 1) ?? '');
  const end = first + (isOfLinks ? 2 : 1);
  const names = cells.slice(end);
  if (names.length === 0 || isNumber(cells[0]) || names.every((name) => isNumber(name)))
    throw refuse(`expected ${SHAPE}, but it starts with ${quote(cells.join(', '))}`);
  if (names.includes('')) throw refuse(`column ${end + names.indexOf('') + 1} has no heading`);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw refuse(`two columns are headed ${quote(repeated)}`);
  return { first, end };
}

/** For a table with semicolons. A number such as 0.5 in the same column shows that its points are decimal ones. */
function refuseDoubtfulPoints(source: Source, [header, ...rows]: readonly Row[], start: number): void {
  for (let column = start; column < header.cells.length; column++) {
    const pointed = rows.filter(
      ({ cells }) => cells.at(column)?.includes('.') && typeof valueOf(cells[column]) === 'number',
    );
    if (pointed.length === 0 || !pointed.every(({ cells }) => mayMarkThousands(cells[column]))) continue;
    const cell = pointed[0].cells[column].trim();
    throw errorAt(
      source,
      `line ${pointed[0].line}`,
      `the point in ${quote(cell)} under ${quote(header.cells[column])} may mark thousands or decimals; write ${cell.replace('.', '')} or ${cell.replace('.', ',')}`,
    );
  }
}

/** A policy that sorts by a column would silently go wrong on such cells. */
function warnOfDoubtfulNumbers(source: Source, rows: AttributeTable['rows']): void {
  for (const name of namesIn(rows.map(({ attributes }) => attributes))) {
    const texts = rows.filter(({ attributes }) => typeof attributes[name] === 'string');
    const numbers = rows.filter(({ attributes }) => typeof attributes[name] === 'number');
    const doubtful =
      numbers.length >= texts.length
        ? texts.at(0)
        : texts.find(({ attributes }) => GROUPED.test(String(attributes[name])));
    if (doubtful)
      source.warn(
        `line ${String(doubtful.line)}: ${quote(doubtful.attributes[name])} under ${quote(name)} was read as a text; write a number plainly, and leave an unknown one empty`,
      );
  }
}

/** A table of nodes, one of links that starts with Source and Target, or CAIDA's as2org. */
export function parseAttributeTable(source: Source): AttributeTable {
  refuseCoreConfig(source);
  if (isAsOrganizations(source)) {
    const rows = Array.from(readAsAttributes(source), ([asn, attributes]) => ({ ids: [asn], attributes }));
    return { rows, isRegister: true };
  }
  if (looksLikeJson(source))
    throw new InputError(`${source.name}: expected ${SHAPE}, or CAIDA's as2org, not JSON`);
  const delimiter = delimiterOf(sampleOf(source));
  const all: Row[] = [];
  forEachRow(source, delimiter, (cells, line) => void all.push({ cells, line }));
  if (all.length < 2)
    throw new InputError(`${source.name}: expected ${SHAPE}, but there are no rows below a header`);
  const [header] = all;
  const { first, end } = layoutOf(source, header);
  const lineOf = new Map<string, number>();
  const rows = all.slice(1).map(({ cells, line }) => {
    const refuse = (cause: string): InputError => errorAt(source, `line ${line}`, cause);
    const ids = cells.slice(first, end);
    if (ids.length < end - first || ids.includes('')) throw refuse('the id is missing');
    if (cells.length > header.cells.length)
      throw refuse(
        `${cells.length} columns, where the header has ${header.cells.length}; quote texts that contain ${quote(delimiter)}`,
      );
    const key = ids.map((id) => JSON.stringify(id)).join(' to ');
    const earlier = lineOf.get(key);
    if (earlier !== undefined)
      throw refuse(
        `${ids.map((id) => quote(id)).join(' to ')} is listed twice; see also line ${earlier}. Ids stand in the first column`,
      );
    lineOf.set(key, line);
    const values = cells
      .slice(end)
      .map((cell, i) => [header.cells[end + i], valueOf(cell, delimiter === ';')] as const);
    return { ids, attributes: attributesFrom(values) ?? {}, line };
  });
  if (delimiter === ';') refuseDoubtfulPoints(source, all, end);
  warnOfDoubtfulNumbers(source, rows);
  return { rows, isRegister: false };
}
