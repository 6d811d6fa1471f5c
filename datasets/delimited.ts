import { CsvError, parse } from 'csv-parse/sync';
import { errorAt, linesOf, type Source } from './input.js';

/** A space stands for any run of spaces and tabs. */
export type Delimiter = '\t' | ';' | ',' | '|' | ' ';

export interface Row {
  cells: string[];
  line: number;
}

const DELIMITERS: Delimiter[] = ['\t', ';', ',', '|', ' '];
const SAMPLE_LINES = 200;
const MOST_CELLS_AHEAD = 200_000;

// A cell with a spreadsheet's error starts like a comment, and must not vanish as one.
export const isComment = (line: string): boolean =>
  /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|"?sep=.?"?\s*$)/.test(line);

/** Undoes what spreadsheets do to a value: 12.0 for 12, a typeset minus, an apostrophe before a would-be formula. */
export function cleanCell(cell: string): string {
  const text = cell.trim();
  return /^['−]|\.0+$/.test(text)
    ? text
        .replace(/^'(?=[=+\-@])/, '')
        .replace(/^−(?=\d)/, '-')
        .replace(/^(-?\d+)\.0+$/, '$1')
    : text;
}

/** The first lines that hold data, each cut short. */
export function sampleOf({ text }: Source): string[] {
  const sample: string[] = [];
  for (const [line] of linesOf(text)) {
    if (/[^\s,;|]/.test(line) && !isComment(line) && sample.push(line.slice(0, 5000).trim()) === SAMPLE_LINES)
      break;
  }
  return sample;
}

/** The delimiter that most lines have outside quotes. Spaces also occur within names, so they come last. */
export function delimiterOf(sample: readonly string[]): Delimiter {
  const bare = sample.map((line) => line.replace(/"[^"]*"/g, 'x'));
  const lines = (delimiter: Delimiter): number => bare.filter((line) => line.includes(delimiter)).length;
  const best = DELIMITERS.slice(0, -1).reduce((a, b) => (lines(b) > lines(a) ? b : a));
  const isMixedSpace =
    best === '\t' &&
    bare.slice(Math.min(3, bare.length - 1)).some((line) => !line.includes('\t') && line.includes(' '));
  return !isMixedSpace && lines(best) > 0 && (2 * lines(best) >= sample.length || bare.at(-1)?.includes(best))
    ? best
    : ' ';
}

/** Visits each row that is not empty, with its cells trimmed and without empty ones at its end. */
export function forEachRow(
  source: Source,
  delimiter: Delimiter,
  visit: (cells: string[], line: number) => void,
): void {
  let line = 0;
  const onRecord = (record: string[], { lines }: { lines: number }): undefined => {
    line = lines;
    const trimmed = record.map(cleanCell);
    const cells = delimiter === ' ' ? trimmed.filter(Boolean) : trimmed;
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) visit(cells, line);
  };
  // Comments go first, since a quote in one would swallow the lines after it. Once rows have begun, a name may start with #.
  const start = source.text.search(/^[ \t]*(?!"?sep=)[^\s#%]/m);
  const isRow = (text: string, at: number): boolean =>
    start >= 0 && at > start && /^\s*[#%][^\s#%]/.test(text) && text.trim().includes(delimiter);
  const text = source.text.replace(/^[ \t]*(?:[#%]|"?sep=).*/gm, (each, at: number) =>
    isComment(each) && !isRow(each, at) ? '' : each,
  );
  // Without quotes there is nothing to parse, and csv-parse is slow on rows of uneven length.
  if (!text.includes('"')) {
    const separator = delimiter === ' ' ? /[ \t]+/ : delimiter;
    for (const [row, lines] of linesOf(text)) onRecord(row.split(separator), { lines });
    return;
  }
  try {
    parse(text, {
      delimiter: delimiter === ' ' ? [' ', '\t'] : delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: delimiter !== ' ' && delimiter !== '\t',
      on_record: onRecord,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw errorAt(
      source,
      `line ${line + 1}`,
      error.code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'a quote is opened and never closed'
        : 'a quote is out of place',
    );
  }
}

class EnoughRows extends Error {}

/** The rows that a table starts with, and whether it has no more. Of very wide rows it gives fewer. */
export function firstRows(
  source: Source,
  delimiter: Delimiter,
  most: number,
): { rows: Row[]; isWhole: boolean } {
  const rows: Row[] = [];
  let cellCount = 0;
  try {
    forEachRow(source, delimiter, (cells, line) => {
      if (rows.length === most || (rows.length > 10 && cellCount > MOST_CELLS_AHEAD)) throw new EnoughRows();
      rows.push({ cells, line });
      cellCount += cells.length;
    });
  } catch (error) {
    if (error instanceof EnoughRows) return { rows, isWhole: false };
    throw error;
  }
  return { rows, isWhole: true };
}
