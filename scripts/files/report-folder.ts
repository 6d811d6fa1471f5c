// No report is written over an input, nor, without --force, over a file that fbas-lab did not write.
import { join } from 'node:path';
import type { Article } from '../../reports/article.js';
import {
  filesAtStake,
  filesOfArticle,
  filesOfPage,
  foreignFiles,
  type ReportKind,
} from '../../reports/output/folder-contents.js';
import { earlierReport } from '../../reports/report.js';
import { InputError } from '../../support/errors.js';
import { prepareFolder } from '../../support/files.js';
import { checkNotInputs } from '../../support/overwriting.js';
import { counted } from '../../support/text.js';

export interface FolderFlags {
  out: string;
  force?: boolean;
}

export interface ReportFolder extends FolderFlags {
  inputs: readonly (string | undefined)[];
  /** The files of the figures and tables that fbas-lab drew there before. */
  drawn: readonly string[];
}

function check({ out, force, inputs, drawn }: ReportFolder, files: readonly string[]): void {
  // The figures of the earlier report are removed.
  const paths = [...files, ...drawn].map((file) => join(out, file));
  checkNotInputs(paths, inputs);
  const foreign = force ? [] : foreignFiles(out, files, drawn);
  if (foreign.length === 0) return;
  const more = foreign.length > 1 ? ` (and ${counted(foreign.length - 1, 'other file')})` : '';
  throw new InputError(
    `the report would replace ${join(out, foreign[0])}${more}, which fbas-lab did not write; choose another folder, or add --force`,
  );
}

/** Makes sure, before any work, that a report of this kind can go into the folder. */
export function prepareReport(
  { out, force }: FolderFlags,
  kind: ReportKind,
  inputs: ReportFolder['inputs'],
): ReportFolder {
  prepareFolder(out);
  const folder = { out, force, inputs, drawn: [...filesOfPage(out), ...earlierReport(out).files] };
  check(folder, filesAtStake(out, kind));
  return folder;
}

/** The same check with the names that the figures and tables turned out to have, just before they are written. */
export function checkRoomFor(article: Pick<Article, 'sections'>, folder: ReportFolder): void {
  check(folder, filesOfArticle(article));
}
