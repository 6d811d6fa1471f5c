import { basename, join, resolve } from 'node:path';
import type { Control } from '../../support/control.js';
import { linesToCsv, toCsv } from '../../support/csv.js';
import { jsonText, writeAtomically } from '../../support/files.js';
import { type Article, blocksOf, type Figure } from '../article.js';
import { withTextLengths } from './fonts.js';
import { toLatex } from './latex.js';
import { toHtml } from './page.js';
import { toPdf, toPng } from './render-images.js';
import { drawFigure, type FigureStyle, warnOfFont } from './render-svg.js';
import { markUnfinished } from './unfinished.js';

/**
 * Writes each figure in five forms, each table in two, and last `index.html`. Returns the page's path.
 *
 * @param makeRoom Called once all is drawn, and before anything is written.
 */
export async function writeArticle(
  article: Article,
  folder: string,
  options: FigureStyle & Control = {},
  makeRoom = (): void => markUnfinished(folder, article),
): Promise<string> {
  const figures = blocksOf(article, 'figure');
  warnOfFont(options);
  const files = new Map<string, string | Uint8Array>();
  const svgs = new Map<Figure, string>();
  for (const [done, figure] of figures.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.({ task: 'drawing the figures', done, total: figures.length });
    const drawing = await drawFigure(figure, options);
    const path = join(folder, 'figures', figure.name);
    files.set(`${path}.svg`, drawing.svg);
    files.set(`${path}.png`, toPng(drawing));
    files.set(`${path}.pdf`, await toPdf(drawing, figure.title));
    files.set(`${path}.vl.json`, jsonText(drawing.spec));
    files.set(`${path}.csv`, toCsv(figure.data));
    svgs.set(figure, withTextLengths(drawing.svg));
  }
  // Tables of several reports can meet in one article.
  const prefix = basename(resolve(folder)).replace(/[^A-Za-z0-9]+/g, '-');
  for (const table of blocksOf(article, 'table')) {
    const path = join(folder, 'tables', table.name);
    files.set(`${path}.tex`, toLatex(table, `${prefix}:${table.name}`));
    files.set(`${path}.csv`, linesToCsv([table.columns.map(({ label }) => label), ...table.rows]));
  }
  const page = join(folder, 'index.html');
  const html = toHtml(article, svgs);
  makeRoom();
  for (const [path, content] of files) writeAtomically(path, content);
  writeAtomically(page, html);
  return page;
}
