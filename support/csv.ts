import { stringify } from 'csv-stringify/sync';
import { escapeControls } from './text.js';

export type Cell = string | number | boolean | null | undefined;
export type Row = Readonly<Record<string, Cell>>;

export function toCsv(
  rows: readonly Row[],
  columns = [...new Set(rows.flatMap((row) => Object.keys(row)))],
): string {
  const cellsOf = (row: Row): Cell[] =>
    columns.map((column) => (Object.hasOwn(row, column) ? row[column] : undefined));
  return linesToCsv([columns, ...rows.map(cellsOf)]);
}

/** A text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay as they are. */
export function linesToCsv(lines: Cell[][]): string {
  return stringify(lines, {
    cast: {
      string: (text) => escapeControls(/^[\t\r]|^\s*[=+\-@]/.test(text) ? `'${text}` : text),
      boolean: (value) => String(value),
    },
  });
}
