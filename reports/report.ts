import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Control } from '../support/control.js';
import { type Row, toCsv } from '../support/csv.js';
import { writeAtomically, writeJson } from '../support/files.js';
import type { Article, Block } from './article.js';
import { analysisArticle } from './articles/analysis.js';
import { comparisonArticle, comparisonRows } from './articles/comparison.js';
import { historyArticle } from './articles/history.js';
import { historyRows } from './articles/history-rows.js';
import { paperArticle } from './articles/paper/paper.js';
import { EDGE_LIST, edgeRows, refutationArticle } from './articles/refutation.js';
import { adoptionArticle } from './articles/scenarios/adoption.js';
import { captureArticle } from './articles/scenarios/capture.js';
import { scorecardArticle } from './articles/scorecard/scorecard.js';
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
import { unfinishedNote } from './table/table-of.js';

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
    case 'scorecard':
      return scorecardArticle(result);
    case 'scenario':
      if (result.scenario === 'capture') return captureArticle(result);
      if (result.scenario === 'cascade') return cascadeArticle(result);
      if (result.scenario === 'adoption') return adoptionArticle(result);
      if (result.scenario === 'evolve') return evolveArticle(result);
      return result.scenario === 'sybil' ? sybilArticle(result) : topTierChangeArticle(result);
  }
}

export function articleOf(result: SavedResult): Article {
  const article = articleOfKind(result);
  const note = unfinishedNote(result).at(0);
  if (!note) return article;
  // A figure or a table is used apart from its page, so each says it too.
  const marked = (block: Block): Block => {
    if (block.kind === 'figure') return { ...block, subtitle: `${note} ${block.subtitle}` };
    return block.kind === 'table' ? { ...block, caption: `${note} ${block.caption}` } : block;
  };
  const warning = `${note} What follows holds only for what was run. The same command finishes it.`;
  return {
    ...article,
    title: `${article.title} (unfinished)`,
    findings: [warning, ...article.findings],
    sections: article.sections.map(({ title, blocks }) => ({ title, blocks: blocks.map(marked) })),
  };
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

/** The CSV files that stand beside a result's page. */
export function dataFilesOf(result: SavedResult): Record<string, Row[]> {
  if (result.kind === 'history') return { 'history.csv': historyRows(result) };
  if (result.kind === 'comparison') return { 'comparison.csv': comparisonRows(result) };
  if (result.kind === 'sweep') return { 'results.csv': sweepRows(result) };
  if (result.kind === 'refutation' && result.counterexample)
    return { [EDGE_LIST]: edgeRows(result.counterexample) };
  return {};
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
  for (const [file, rows] of Object.entries(dataFilesOf(result)))
    writeAtomically(join(folder, file), toCsv(rows));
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
