import { readSource } from '../../datasets/input.js';
import { isObject, type JsonObject, parseJson, readObject } from '../../datasets/json.js';
import { combine } from '../../reports/combine.js';
import { writeReport } from '../../reports/report.js';
import { prepareFolder } from '../../support/files.js';
import { type Command, flag, operand } from '../command.js';
import { folderFlags, number } from '../flags.js';
import { readSavedResult } from '../saved-result.js';
import { note, terminal } from '../terminal.js';

/** Takes a bare config, or a whole specification that has one. */
async function readConfig(file: string): Promise<JsonObject> {
  const source = await readSource(file);
  const json = readObject(source, parseJson(source), 'line 1');
  return isObject(json.config) ? json.config : json;
}

async function run(
  paths: string[],
  flags: { out: string; width?: number; height?: number; titles: boolean; config?: string },
): Promise<void> {
  const options = {
    ...flags,
    ...terminal,
    config: flags.config === undefined ? undefined : await readConfig(flags.config),
  };
  const saved = await Promise.all(
    paths.map(async (source) => ({ source, ...(await readSavedResult(source)) })),
  );
  prepareFolder(flags.out);
  const { writeArticle } = await import('../../reports/output/write-article.js');
  note(
    `Report: ${await (saved.length === 1 ? writeReport(saved[0].result, flags.out, options) : writeArticle(combine(saved), flags.out, options))}`,
  );
}

export const command: Command = {
  description: 'draw saved results again, in another size or style, without computing anything',
  operands: [operand('<results...>', 'report folders, their result.json, or the output of analyze --json')],
  flags: [
    ...folderFlags('report'),
    flag('--width <mm>', "of each figure (default: 89, a journal's column)", { read: number }),
    flag('--height <mm>', 'of each figure (default: as the content needs)', { read: number }),
    flag('--no-titles', 'leave out the title and subtitle of each figure'),
    flag('--config <file>', 'a Vega-Lite config in JSON, laid over the theme'),
  ],
  examples: ['fbas-lab report out/paper --width 170 --out out/wide'],
  run,
};
