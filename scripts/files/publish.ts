import { blocksOf } from '../../reports/article.js';
import { articleOf, writeReport } from '../../reports/report.js';
import type { SavedResult } from '../../reports/saved-result.js';
import { labelled, tableText } from '../../reports/terminal/layout.js';
import { checkRoomFor, type FolderFlags, type ReportFolder } from './report-folder.js';
import { note, printJson, say, terminal } from '../command-line/terminal.js';

export interface Destination extends FolderFlags {
  json?: boolean;
}

/** Resolves to the path of the page. */
export function saveReport(result: SavedResult, folder: ReportFolder): Promise<string> {
  checkRoomFor(articleOf(result), folder);
  return writeReport(result, folder.out, terminal);
}

/** How the commands with a report end: the report in the folder, and a summary, or the JSON, on standard output. */
export async function publish(
  result: SavedResult,
  folder: ReportFolder,
  { json, showTable = true }: { json?: boolean; showTable?: boolean },
): Promise<void> {
  const page = await saveReport(result, folder);
  const article = articleOf(result);
  const first = article.terminalTable ?? blocksOf(article, 'table').at(0);
  const table = showTable && first && first.rows.length <= 25 ? [first] : [];
  const shown = table.map((each) => `${tableText(each)}\n\n${labelled('', each.caption, 0)}`);
  const [verdict = '', ...others] = article.findings;
  const findings = others
    .filter((finding) => !table.some(({ caption }) => caption.includes(finding)))
    .map((finding) => labelled('•', finding, 2));
  const parts = [labelled('', verdict, 0), ...shown, findings.join('\n')];
  await (json ? printJson(result) : say(parts.filter(Boolean).join('\n\n')));
  note(`\nReport: ${page}`);
}
