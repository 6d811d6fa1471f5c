import { oneLine } from '../../support/text.js';
import type { Figure, Table } from '../article.js';

const REPLACEMENTS = new Map([
  ...Array.from('#$%&_{}', (character): [string, string] => [character, `\\${character}`]),
  ...Array.from('[]*', (character): [string, string] => [character, `{${character}}`]),
  ['\\', '\\textbackslash{}'],
  ['^', '\\textasciicircum{}'],
  ['~', '\\textasciitilde{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['–', '--'],
  ['−', '$-$'],
  ['≈', '$\\approx$'],
  ['≥', '$\\geq$'],
  ['≤', '$\\leq$'],
  ['⌈', '$\\lceil$'],
  ['⌉', '$\\rceil$'],
  ['→', '$\\to$'],
  ['×', '$\\times$'],
  ['…', '\\dots{}'],
]);

const escape = (text: string): string =>
  Array.from(oneLine(text), (character) => REPLACEMENTS.get(character) ?? character).join('');

/** For a cell that holds figures, and no names: 3.7e+17 as a power of ten. */
function escapeNumbers(text: string): string {
  return escape(text).replace(
    /\b(\d+(?:\.\d+)?)e\+?(-?\d+)\b/g,
    (_, digits: string, exponent: string) => `$${digits}{\\cdot}10^{${exponent}}$`,
  );
}

// About what fits, in characters and lines, at the font sizes below.
const ROOM = { column: 50, line: 80, denseLine: 86, page: 50 };
// The gap between two wrapping columns, in characters.
const GAP = 2;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);
const longest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, text.length), 1);

/** A power of ten is wider in print than as 1e-9. */
const longestWord = (texts: readonly string[]): number =>
  longest(texts.flatMap((text) => text.replace(/\de[-+]\d/g, '$&00').split(' ')));

/** Each column's share of a line: room for its longest word, and of what is left as its texts are long. */
function sharesOf(cells: readonly string[][]): number[] {
  const words = cells.map(longestWord);
  const wishes = cells.map((texts, i) => 1 + Math.max(0, Math.min(60, longest(texts.slice(1))) - words[i]));
  const spare = Math.max(0, ROOM.denseLine - sum(words) - GAP * cells.length);
  const needs = words.map((word, i) => word + GAP + (spare * wishes[i]) / sum(wishes));
  return needs.map((need) => Math.floor((1000 * need) / sum(needs)) / 1000);
}

function sizeOf(cells: readonly string[][], isWrapped: boolean): string {
  const least = sum(cells.map((texts) => longestWord(texts) + GAP));
  if (isWrapped && least > ROOM.denseLine) return 'tiny';
  const isLarge = cells[0].length > 26 || cells.length > 6 || (isWrapped && least > 0.8 * ROOM.denseLine);
  return isLarge ? 'scriptsize' : 'small';
}

/** A float cannot break across pages, so a long table becomes several. */
function pagesOf(rows: readonly string[][], shares?: readonly number[]): string[][][] {
  const pages: string[][][] = [[]];
  let used = 0;
  for (const row of rows) {
    const lines = Math.max(
      ...row.map(({ length }, i) => (shares ? Math.ceil(length / (shares[i] * ROOM.denseLine - GAP)) : 1)),
    );
    used += lines;
    if (used > ROOM.page && pages[pages.length - 1].length > 0) {
      pages.push([]);
      used = lines;
    }
    pages[pages.length - 1].push(row);
  }
  return pages;
}

/** Natural columns if the table fits a line, and otherwise wrapping ones. */
export function toLatex({ caption, columns, rows }: Table, label: string): string {
  const cells = columns.map((column, i) => [column.label, ...rows.map((row) => row[i])]);
  const width = sum(cells.map((texts) => longest(texts) + 3));
  const shares = width > ROOM.line ? sharesOf(cells) : undefined;
  const types = columns.map(({ align }, i) =>
    shares
      ? `\n    >{\\ragged${align ? 'left' : 'right'}\\arraybackslash\\hspace{0pt}}p{\\dimexpr${shares[i].toFixed(3)}\\linewidth-2\\tabcolsep}`
      : align
        ? 'r'
        : 'l',
  );
  const float = width > ROOM.column ? 'table*' : 'table';
  const cell = (text: string, i: number): string => (columns[i].align ? escapeNumbers(text) : escape(text));
  const line = (texts: string[]): string => `    ${texts.map(cell).join(' & ')} \\\\`;
  const floats = pagesOf(rows, shares).flatMap((page, i) => [
    `\\begin{${float}}`,
    `  \\centering\\${sizeOf(cells, shares !== undefined)}${shares ? '\\setlength{\\tabcolsep}{2.5pt}' : ''}`,
    i === 0
      ? `  \\caption{${escape(caption)}}\n  \\label{tab:${label}}`
      : `  \\caption{Table~\\ref{tab:${label}}, continued.}`,
    '  \\vspace{4pt}',
    `  \\begin{tabular}{${types.join('')}}`,
    '    \\toprule',
    line(columns.map((column) => column.label)),
    '    \\midrule',
    ...page.map(line),
    '    \\bottomrule',
    '  \\end{tabular}',
    `\\end{${float}}`,
  ]);
  return `% Needs \\usepackage{array,booktabs}\n${floats.join('\n')}\n`;
}

/** A float whose caption says all that the figure's titles do, so that those can be left out. */
export function figureToLatex({ name, title, subtitle, caption }: Figure): string {
  return [
    "% The path starts in the report's folder. Figures of several reports need paths and labels of their own.",
    '\\begin{figure}',
    `  \\includegraphics[width=\\columnwidth]{figures/${name}.pdf}`,
    `  \\caption{${escape(`${title}. ${subtitle} ${caption}`)}}`,
    `  \\label{fig:${name}}`,
    '\\end{figure}',
  ].join('\n');
}
