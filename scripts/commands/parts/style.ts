import { readSource } from '../../../datasets/input.js';
import { isObject, parseJson, readObject } from '../../../datasets/json.js';
import type { FigureStyle } from '../../../reports/output/render-svg.js';
import { flag } from '../../command-line/command.js';
import { number } from '../../command-line/flags.js';

export interface StyleFlags extends Omit<FigureStyle, 'config'> {
  config?: string;
}

export const styleFlags = [
  flag('--width <mm>', "of each figure (default: 89, a journal's column)", { read: number }),
  flag('--height <mm>', 'of each figure (default: as the content needs)', { read: number }),
  flag('--no-titles', "leave out each figure's title and subtitle, for an article that has a caption"),
  flag('--config <file>', 'a Vega-Lite config in JSON, which overrides the theme'),
];

/** The file may hold a bare config, or a whole specification that has one. */
export async function readStyle({ config: file }: StyleFlags): Promise<{ config: FigureStyle['config'] }> {
  if (file === undefined) return { config: undefined };
  const source = await readSource(file);
  const json = readObject(source, parseJson(source), 'line 1');
  return { config: isObject(json.config) ? json.config : json };
}
