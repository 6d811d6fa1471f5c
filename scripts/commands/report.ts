import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { combine } from '../../reports/combine.js';
import { articleOf, redrawReport, type ReportOptions } from '../../reports/report.js';
import { identityOf } from '../../support/overwriting.js';
import { type Command, operand } from '../command-line/command.js';
import { folderFlags } from '../command-line/flags.js';
import { expandPatterns } from '../command-line/patterns.js';
import { checkRoomFor, type FolderFlags, prepareReport } from '../files/report-folder.js';
import { readSavedResult } from '../files/saved-result.js';
import { note, terminal } from '../command-line/terminal.js';
import { readStyle, styleFlags, type StyleFlags } from './parts/style.js';

type Flags = FolderFlags & StyleFlags;

async function drawOne(path: string, flags: Flags, options: ReportOptions): Promise<string> {
  const { result, opened: article, file } = await readSavedResult(path, articleOf);
  // In its own folder, a result is drawn again and stays as it is.
  const saved = identityOf(join(flags.out, 'result.json'));
  const isInPlace = saved !== undefined && saved === identityOf(file);
  const folder = prepareReport(flags, result.kind, [isInPlace ? undefined : file, flags.config]);
  checkRoomFor(article, folder);
  return redrawReport(result, flags.out, options, isInPlace);
}

async function drawTogether(paths: string[], flags: Flags, options: ReportOptions): Promise<string> {
  const saved = await Promise.all(
    paths.map(async (source) => ({ source, ...(await readSavedResult(source, articleOf)) })),
  );
  const article = combine(saved.map(({ source, opened }) => ({ source, article: opened })));
  const folder = prepareReport(flags, 'combined', [...saved.map(({ file }) => file), flags.config]);
  checkRoomFor(article, folder);
  const earlier = join(flags.out, 'result.json');
  if (existsSync(earlier))
    terminal.onWarning(`${earlier} stays as it is, and is not the result of the new page and figures`);
  const { writeArticle } = await import('../../reports/output/write-article.js');
  return writeArticle(article, flags.out, options);
}

async function run(words: string[], flags: Flags): Promise<void> {
  const paths = await expandPatterns(words);
  const options = { ...flags, ...terminal, ...(await readStyle(flags)) };
  const page = await (paths.length === 1
    ? drawOne(paths[0], flags, options)
    : drawTogether(paths, flags, options));
  note(`Report: ${page}`);
}

export const command: Command = {
  description: 'draw saved results again, in another size or style, without computing anything',
  operands: [operand('<results...>', 'report folders, their result.json, or the output of analyze --json')],
  flags: [...folderFlags('report'), ...styleFlags],
  examples: ['fbas-lab report out/paper --width 170 --out out/wide'],
  run,
};
