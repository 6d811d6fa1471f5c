import { quote } from '../../support/errors.js';
import { cleanCell, isComment } from '../delimited.js';
import { errorAt, linesOf, type Source } from '../input.js';

export const isWhole = (cell = ''): boolean => /^\d+$/.test(cell);

/** The value of a cell, also with a decimal comma or a typeset minus. NaN if it is no number. */
export function numberOf(cell = ''): number {
  const text = cell.trim().replace(',', '.').replace('−', '-');
  // Spreadsheets can show a negative number as (10) or 10-.
  if (/^(\([\d.]+\)|[\d.]+-)$/.test(text)) return -Number(text.replace(/[()-]/g, ''));
  return /^[+-]?\.?\d/.test(text) && !/[box]/i.test(text) ? Number(text) : NaN;
}

export const isNumber = (cell?: string): boolean => !Number.isNaN(numberOf(cell));

/** The lines that are no comments, split at spaces and tabs. */
export function* fieldsOf(source: Source): Generator<[fields: string[], line: number]> {
  for (const [raw, line] of linesOf(source.text)) {
    const text = raw.trim();
    if (text !== '' && !isComment(text)) yield [text.split(/\s+/).map(cleanCell), line];
  }
}

export function readNumber(source: Source, cell: string | undefined, line: number): number {
  const value = numberOf(cell);
  if (Number.isNaN(value))
    throw errorAt(source, `line ${line}`, `expected a number, not ${quote(cell ?? '')}`);
  return value;
}

/** The id of a node in a file that numbers them from 1 to `count`. */
export function readNodeNumber(
  source: Source,
  cell: string | undefined,
  count: number,
  line: number,
): string {
  const node = isWhole(cell) ? Number(cell) : 0;
  if (node < 1 || node > count)
    throw errorAt(source, `line ${line}`, `expected a node from 1 to ${count}, not ${quote(cell ?? '')}`);
  return String(node);
}
