import { blocksOf } from '../reports/article.js';
import { articleOf, type SavedResult, writeReport } from '../reports/report.js';
import { labelled, tableText } from '../reports/terminal/layout.js';
import { note, printJson, say, terminal } from './terminal.js';

export interface Destination {
  out: string;
  json?: boolean;
}

/** How the commands with a report end: the report in the folder, and the gist, or the JSON, on standard output. */
export async function publish(
  result: SavedResult,
  { out, json }: Destination,
  showTable = true,
): Promise<void> {
  const page = await writeReport(result, out, terminal);
  const article = articleOf(result);
  const table = showTable
    ? blocksOf(article, 'table')
        .slice(0, 1)
        .filter(({ rows }) => rows.length <= 25)
    : [];
  const findings = article.findings.map((finding) => labelled('•', finding, 2)).join('\n');
  await (json ? printJson(result) : say([...table.map(tableText), findings].join('\n\n')));
  note(`\nReport: ${page}`);
}
