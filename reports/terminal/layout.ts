import type { Table } from '../article.js';

const WIDTH = 100;

/** A label with a text beside it, wrapped under itself. */
export function labelled(label: string, text: string, indent: number): string {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line !== '' && indent + line.length + word.length >= WIDTH) lines.push(word);
    else lines[lines.length - 1] = line === '' ? word : `${line} ${word}`;
  }
  return label.padEnd(indent) + lines.join(`\n${' '.repeat(indent)}`);
}

/** A table in aligned columns. Headings break into lines, so that the table stays narrow. */
export function tableText({ columns, rows }: Table): string {
  const widths = columns.map(({ label }, i) =>
    [...label.split(' '), ...rows.map((row) => row[i])].reduce(
      (most, cell) => Math.max(most, cell.length),
      0,
    ),
  );
  const headings = columns.map(
    ({ label }, i) => label.match(new RegExp(`\\S.{0,${widths[i] - 1}}(?= |$)`, 'g')) ?? [],
  );
  const depth = Math.max(...headings.map((lines) => lines.length));
  const head = Array.from({ length: depth }, (_, line) =>
    headings.map((lines) => lines.at(line - depth) ?? ''),
  );
  return [...head, widths.map((width) => '─'.repeat(width)), ...rows]
    .map((row) =>
      row
        .map((cell, i) => (columns[i].align ? cell.padStart(widths[i]) : cell.padEnd(widths[i])))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
