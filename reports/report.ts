import { join } from 'node:path';
import type { HistoryResult } from '../simulations/history.js';
import type { PaperResult } from '../simulations/paper/run-paper.js';
import type { Control } from '../support/control.js';
import { toCsv } from '../support/csv.js';
import { writeAtomically, writeJson } from '../support/files.js';
import type { Article } from './article.js';
import { historyArticle, historyRows } from './articles/history.js';
import { paperArticle } from './articles/paper/paper.js';
import type { FigureStyle } from './output/render-svg.js';

/** Whatever a command saves as `result.json`, and `report` can draw again. */
export type SavedResult = PaperResult | HistoryResult;

export function articleOf(result: SavedResult): Article {
  switch (result.kind) {
    case 'paper':
      return paperArticle(result);
    case 'history':
      return historyArticle(result);
  }
}

export interface ReportOptions extends FigureStyle, Control {}

/**
 * Saves a result in a folder, and draws its report there. Resolves to the path of `index.html`.
 *
 * @example await writeReport(await analyze(fbas), 'out/my-network', { width: 120 });
 */
export async function writeReport(
  result: SavedResult,
  folder: string,
  options: ReportOptions = {},
): Promise<string> {
  writeJson(join(folder, 'result.json'), result);
  if (result.kind === 'history') writeAtomically(join(folder, 'history.csv'), toCsv(historyRows(result)));
  // Vega and the image writers take most of a second to load.
  const { writeArticle } = await import('./output/write-article.js');
  return writeArticle(articleOf(result), folder, options);
}
