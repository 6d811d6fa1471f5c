import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Control } from '../support/control.js';
import { toCsv } from '../support/csv.js';
import { writeAtomically, writeJson } from '../support/files.js';
import { listed } from '../support/text.js';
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
import { filesBesidePage, filesOfArticle } from './output/folder-contents.js';
import type { FigureStyle } from './output/render-svg.js';
import { markUnfinished, removeFiles } from './output/unfinished.js';
import type { SavedResult } from './saved-result.js';

function articleOfKind(result: SavedResult): Article {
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

export function articleOf(result: SavedResult): Article {
  const article = articleOfKind(result);
  const missing = 'unfinished' in result ? result.unfinished : undefined;
  if (!missing) return article;
  const what = result.kind === 'comparison' ? 'some or all runs of' : 'the graphs';
  const warning = `Unfinished: this result lacks ${what} ${listed(missing)}. What follows holds only for what was run. The same command finishes it.`;
  return { ...article, title: `${article.title} (unfinished)`, findings: [warning, ...article.findings] };
}

export interface ReportOptions extends FigureStyle, Control {}

/** The result that a folder holds, with the files of its figures and tables. Its page may be missing, or another's. */
export function earlierReport(folder: string): { kind?: SavedResult['kind']; files: string[] } {
  try {
    const result = JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) as SavedResult;
    return { kind: result.kind, files: filesOfArticle(articleOf(result)) };
  } catch {
    return { files: [] };
  }
}

/** Takes the earlier report away, and writes all that needs no drawing. */
function beginReport(result: SavedResult, article: Article, folder: string, isInPlace = false): void {
  const { kind, files } = earlierReport(folder);
  markUnfinished(folder, article, files);
  // A counterexample is a graph, and so may be the very input of another kind of report.
  if (kind && kind !== 'refutation') removeFiles(folder, filesBesidePage(folder, kind));
  removeFiles(folder, filesBesidePage(folder, result.kind));
  if (!isInPlace) writeJson(join(folder, 'result.json'), result);
  if (result.kind === 'paper') writeJson(join(folder, 'claims.json'), result.claims);
  if (result.kind === 'history') writeAtomically(join(folder, 'history.csv'), toCsv(historyRows(result)));
  if (result.kind === 'comparison')
    writeAtomically(join(folder, 'comparison.csv'), toCsv(comparisonRows(result)));
  if (result.kind === 'refutation' && result.counterexample)
    writeAtomically(join(folder, EDGE_LIST), toCsv(edgeRows(result.counterexample)));
  if (result.kind === 'sweep') writeAtomically(join(folder, 'results.csv'), toCsv(sweepRows(result)));
}

/**
 * Saves a result in a folder, and draws its report there. Resolves to the path of `index.html`.
 * Until all is written, that page says that the report is unfinished.
 *
 * @example await writeReport(await analyze(fbas), 'out/my-network', { width: 120 });
 */
export async function writeReport(
  result: SavedResult,
  folder: string,
  options: ReportOptions = {},
): Promise<string> {
  // The result may have taken hours, so it is saved before anything is drawn.
  const article = articleOf(result);
  beginReport(result, article, folder);
  // Vega and the image writers take most of a second to load.
  const { writeArticle } = await import('./output/write-article.js');
  return writeArticle(article, folder, options);
}

/** The same for a result that is saved already. It draws first, so a style that is refused costs no report. */
export async function redrawReport(
  result: SavedResult,
  folder: string,
  options: ReportOptions,
  isInPlace: boolean,
): Promise<string> {
  const article = articleOf(result);
  const { writeArticle } = await import('./output/write-article.js');
  return writeArticle(article, folder, options, () => beginReport(result, article, folder, isInPlace));
}
