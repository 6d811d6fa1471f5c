import type { Table } from '../article.js';

const REPLACEMENTS = new Map([
  ...Array.from('#$%&_{}', (character): [string, string] => [character, `\\${character}`]),
  ...Array.from('[]*', (character): [string, string] => [character, `{${character}}`]),
  ['\\', '\\textbackslash{}'],
  ['^', '\\textasciicircum{}'],
  ['~', '\\textasciitilde{}'],
  ['<', '\\textless{}'],
  ['>', '\\textgreater{}'],
  ['|', '\\textbar{}'],
  ['\n', ' '],
  ['–', '--'],
  ['−', '$-$'],
  ['≥', '$\\geq$'],
  ['≤', '$\\leq$'],
  ['⌈', '$\\lceil$'],
  ['⌉', '$\\rceil$'],
  ['→', '$\\to$'],
  ['×', '$\\times$'],
  ['…', '\\dots{}'],
]);

const escape = (text: string): string =>
  Array.from(text, (character) => REPLACEMENTS.get(character) ?? character).join('');

// About what fits, in characters and lines, at the font sizes below.
const ROOM = { column: 50, line: 80, denseLine: 105, page: 50 };

const longest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, text.length), 1);

/** Each column's share of a line, by what its texts need. */
function sharesOf(cells: readonly string[][]): number[] {
  const needs = cells.map(
    (texts) =>
      6 +
      Math.max(longest(texts.flatMap((text) => text.split(' '))), Math.min(30, longest(texts.slice(1)) / 2)),
  );
  const total = needs.reduce((sum, need) => sum + need, 0);
  return needs.map((need) => Math.floor((1000 * need) / total) / 1000);
}

/** A float cannot break across pages, so a long table becomes several. */
function pagesOf(rows: readonly string[][], shares?: readonly number[]): string[][][] {
  const pages: string[][][] = [[]];
  let used = 0;
  for (const row of rows) {
    const lines = Math.max(
      ...row.map(({ length }, i) => (shares ? Math.ceil(length / (shares[i] * ROOM.denseLine - 3)) : 1)),
    );
    if ((used += lines) > ROOM.page && pages[pages.length - 1].length > 0) {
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
  const width = cells.reduce((sum, texts) => sum + longest(texts) + 3, 0);
  const shares = width > ROOM.line ? sharesOf(cells) : undefined;
  const types = columns.map(({ align }, i) =>
    shares
      ? `\n    >{\\ragged${align ? 'left' : 'right'}\\arraybackslash}p{\\dimexpr${shares[i].toFixed(3)}\\linewidth-2\\tabcolsep}`
      : align
        ? 'r'
        : 'l',
  );
  const float = width > ROOM.column ? 'table*' : 'table';
  const line = (texts: string[]): string => `    ${texts.map(escape).join(' & ')} \\\\`;
  const floats = pagesOf(rows, shares).flatMap((page, i) => [
    `\\begin{${float}}`,
    `  \\centering\\${rows.length > 25 || columns.length > 6 ? 'scriptsize' : 'small'}`,
    i === 0
      ? `  \\caption{${escape(caption)}}\n  \\label{tab:${label}}`
      : `  \\caption{Table~\\ref{tab:${label}}, continued.}`,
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
