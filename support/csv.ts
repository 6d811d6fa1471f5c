import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null | undefined;
export type Row = Readonly<Record<string, Cell>>;

/** A text that a spreadsheet would run as a formula gets a leading apostrophe. Numbers stay as they are. */
export function toCsv(
  rows: readonly Row[],
  columns = [...new Set(rows.flatMap((row) => Object.keys(row)))],
): string {
  return stringify([columns, ...rows.map((row) => columns.map((column) => row[column]))], {
    cast: {
      string: (text) => (/^[\t\r]|^\s*[=+\-@]/.test(text) ? `'${text}` : text),
      boolean: (value) => String(value),
    },
  });
}
