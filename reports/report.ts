import { join } from 'node:path';
import type { Control } from '../support/control.js';
import { toCsv } from '../support/csv.js';
import { writeAtomically, writeJson } from '../support/files.js';
import type { Article } from './article.js';
import { analysisArticle } from './articles/analysis.js';
import { comparisonArticle, comparisonRows } from './articles/comparison.js';
import { historyArticle, historyRows } from './articles/history.js';
import { paperArticle } from './articles/paper/paper.js';
import { EDGE_LIST, edgeRows, refutationArticle } from './articles/refutation.js';
import { adoptionArticle } from './articles/scenarios/adoption.js';
import { cascadeArticle } from './articles/scenarios/cascade.js';
import { evolveArticle } from './articles/scenarios/evolve.js';
import { sybilArticle } from './articles/scenarios/sybil.js';
import { topTierChangeArticle } from './articles/scenarios/top-tier-change.js';
import { sweepRows } from './articles/sweep-table.js';
import { sweepArticle } from './articles/sweep.js';
import type { FigureStyle } from './output/render-svg.js';
import type { SavedResult } from './saved-result.js';

export function articleOf(result: SavedResult): Article {
  switch (result.kind) {
    case 'analysis':
      return analysisArticle(result);
    case 'paper':
      return paperArticle(result);
    case 'history':
      return historyArticle(result);
    case 'comparison':
      return comparisonArticle(result);
    case 'refutation':
      return refutationArticle(result);
    case 'sweep':
      return sweepArticle(result);
    case 'scenario':
      if (result.scenario === 'cascade') return cascadeArticle(result);
      if (result.scenario === 'adoption') return adoptionArticle(result);
      if (result.scenario === 'evolve') return evolveArticle(result);
      return result.scenario === 'sybil' ? sybilArticle(result) : topTierChangeArticle(result);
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
  return redrawReport(result, folder, options);
}

/** Writes all of a report but `result.json`. */
export async function redrawReport(
  result: SavedResult,
  folder: string,
  options: ReportOptions,
): Promise<string> {
  if (result.kind === 'paper') writeJson(join(folder, 'claims.json'), result.claims);
  if (result.kind === 'history') writeAtomically(join(folder, 'history.csv'), toCsv(historyRows(result)));
  if (result.kind === 'comparison')
    writeAtomically(join(folder, 'comparison.csv'), toCsv(comparisonRows(result)));
  if (result.kind === 'refutation' && result.counterexample)
    writeAtomically(join(folder, EDGE_LIST), toCsv(edgeRows(result.counterexample)));
  if (result.kind === 'sweep') writeAtomically(join(folder, 'results.csv'), toCsv(sweepRows(result)));
  // Vega and the image writers take most of a second to load.
  const { writeArticle } = await import('./output/write-article.js');
  return writeArticle(articleOf(result), folder, options);
}
