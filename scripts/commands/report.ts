import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readSource } from '../../datasets/input.js';
import { isObject, type JsonObject, parseJson, readObject } from '../../datasets/json.js';
import { combine } from '../../reports/combine.js';
import { redrawReport, type ReportOptions } from '../../reports/report.js';
import { identityOf } from '../../support/overwriting.js';
import { type Command, flag, operand } from '../command-line/command.js';
import { folderFlags, number } from '../command-line/flags.js';
import { expandPatterns } from '../command-line/patterns.js';
import { checkRoomFor, type FolderFlags, prepareReport } from '../files/report-folder.js';
import { readSavedResult } from '../files/saved-result.js';
import { note, terminal } from '../command-line/terminal.js';

/** Takes a bare config, or a whole specification that has one. */
async function readConfig(file: string): Promise<JsonObject> {
  const source = await readSource(file);
  const json = readObject(source, parseJson(source), 'line 1');
  return isObject(json.config) ? json.config : json;
}

interface Flags extends FolderFlags {
  width?: number;
  height?: number;
  titles: boolean;
  config?: string;
}

async function drawOne(path: string, flags: Flags, options: ReportOptions): Promise<string> {
  const { result, article, file } = await readSavedResult(path);
  // In its own folder, a result is drawn again and stays as it is.
  const saved = identityOf(join(flags.out, 'result.json'));
  const isInPlace = saved !== undefined && saved === identityOf(file);
  const folder = prepareReport(flags, result.kind, [isInPlace ? undefined : file, flags.config]);
  checkRoomFor(article, folder);
  return redrawReport(result, flags.out, options, isInPlace);
}

async function drawTogether(paths: string[], flags: Flags, options: ReportOptions): Promise<string> {
  const saved = await Promise.all(
    paths.map(async (source) => ({ source, ...(await readSavedResult(source)) })),
  );
  const article = combine(saved);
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
  const config = flags.config === undefined ? undefined : await readConfig(flags.config);
  const options = { ...flags, ...terminal, config };
  const page = await (paths.length === 1
    ? drawOne(paths[0], flags, options)
    : drawTogether(paths, flags, options));
  note(`Report: ${page}`);
}

export const command: Command = {
  description: 'draw saved results again, in another size or style, without computing anything',
  operands: [operand('<results...>', 'report folders, their result.json, or the output of analyze --json')],
  flags: [
    ...folderFlags('report'),
    flag('--width <mm>', "of each figure (default: 89, a journal's column)", { read: number }),
    flag('--height <mm>', 'of each figure (default: as the content needs)', { read: number }),
    flag('--no-titles', "leave out each figure's title and subtitle; the page has its caption for LaTeX"),
    flag('--config <file>', 'a Vega-Lite config in JSON, laid over the theme'),
  ],
  examples: ['fbas-lab report out/paper --width 170 --out out/wide'],
  run,
};
