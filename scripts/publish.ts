import { accessSync, constants, mkdirSync } from 'node:fs';
import { blocksOf } from '../reports/article.js';
import { articleOf, type SavedResult, writeReport } from '../reports/report.js';
import { labelled, tableText } from '../reports/terminal/layout.js';
import { causeOf, InputError } from '../support/errors.js';
import { note, printJson, say, terminal } from './terminal.js';

export interface Destination {
  out: string;
  json?: boolean;
}

/** Finds out before the work, not after it, that its results have nowhere to go. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${causeOf(error)}`);
  }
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
