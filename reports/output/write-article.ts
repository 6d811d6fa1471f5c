import { join } from 'node:path';
import type { Control } from '../../support/control.js';
import { toCsv } from '../../support/csv.js';
import { writeAtomically, writeJson } from '../../support/files.js';
import { type Article, blocksOf, type Figure } from '../article.js';
import { toLatex } from './latex.js';
import { toHtml } from './page.js';
import { toPdf, toPng } from './render-images.js';
import { drawFigure, type FigureStyle } from './render-svg.js';

/** Writes `index.html`, each figure in five forms and each table in two. Returns the page's path. */
export async function writeArticle(
  article: Article,
  folder: string,
  options: FigureStyle & Control = {},
): Promise<string> {
  const figures = blocksOf(article, 'figure');
  const svgs = new Map<Figure, string>();
  for (const [done, figure] of figures.entries()) {
    options.onProgress?.({ task: `drawing ${figure.name}`, done, total: figures.length });
    const drawing = await drawFigure(figure, options);
    const path = join(folder, 'figures', figure.name);
    writeAtomically(`${path}.svg`, drawing.svg);
    writeAtomically(`${path}.png`, toPng(drawing));
    writeAtomically(`${path}.pdf`, await toPdf(drawing, figure.title));
    writeJson(`${path}.vl.json`, drawing.spec);
    writeAtomically(`${path}.csv`, toCsv(figure.data));
    svgs.set(figure, drawing.svg);
  }
  for (const table of blocksOf(article, 'table')) {
    const path = join(folder, 'tables', table.name);
    const rows = table.rows.map((row) =>
      Object.fromEntries(table.columns.map(({ label }, i) => [label, row[i]])),
    );
    writeAtomically(`${path}.tex`, toLatex(table));
    writeAtomically(
      `${path}.csv`,
      toCsv(
        rows,
        table.columns.map(({ label }) => label),
      ),
    );
  }
  const page = join(folder, 'index.html');
  writeAtomically(page, toHtml(article, svgs));
  return page;
}
