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
  ['…', '\\dots{}'],
]);

const escape = (text: string): string =>
  Array.from(text, (character) => REPLACEMENTS.get(character) ?? character).join('');

// About what fits across a page at the table's font size.
const LINE_CHARACTERS = 80;

/** Natural columns if the table fits a line, and otherwise wrapping ones that share it by their needs. */
function columnTypes({ columns, rows }: Table): string {
  const cells = columns.map(({ label }, i) => [label, ...rows.map((row) => row[i])]);
  const longest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, text.length), 1);
  const natural = cells.map(longest);
  if (natural.reduce((sum, width) => sum + width + 3, 0) <= LINE_CHARACTERS)
    return columns.map(({ align }) => (align ? 'r' : 'l')).join('');
  const needs = cells.map(
    (texts) =>
      3 +
      Math.max(longest(texts.flatMap((text) => text.split(' '))), Math.min(30, longest(texts.slice(1)) / 2)),
  );
  const total = needs.reduce((sum, need) => sum + need, 0);
  const width = (i: number): string =>
    `\\dimexpr${(Math.floor((1000 * needs[i]) / total) / 1000).toFixed(3)}\\linewidth-2\\tabcolsep`;
  return columns
    .map(({ align }, i) => `\n    >{\\ragged${align ? 'left' : 'right'}\\arraybackslash}p{${width(i)}}`)
    .join('');
}

export function toLatex(table: Table): string {
  const line = (cells: string[]): string => `    ${cells.map(escape).join(' & ')} \\\\`;
  return [
    '% Needs \\usepackage{array,booktabs}',
    '\\begin{table*}',
    `  \\centering\\${table.rows.length > 25 || table.columns.length > 6 ? 'scriptsize' : 'small'}`,
    `  \\caption{${escape(table.caption)}}`,
    `  \\label{tab:${table.name}}`,
    `  \\begin{tabular}{${columnTypes(table)}}`,
    '    \\toprule',
    line(table.columns.map(({ label }) => label)),
    '    \\midrule',
    ...table.rows.map(line),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table*}\n',
  ].join('\n');
}
