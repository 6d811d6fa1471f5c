import { basename } from 'node:path';
import type { Control } from '../../support/control.js';
import { toCsv } from '../../support/csv.js';
import { InputError, quote } from '../../support/errors.js';
import { jsonText, writeAtomically } from '../../support/files.js';
import { listed } from '../../support/text.js';
import { toLatex } from '../output/latex.js';
import type { FigureStyle } from '../output/render-svg.js';
import type { SavedResult } from '../saved-result.js';
import { joinTables, measuresWithValues, type StudyTable } from '../table/study-table.js';
import { studyTableOf } from '../table/table-of.js';
import { type PlotChoice, select, type Selection } from './choice.js';
import { figureOf } from './figure.js';
import { plotRows, plotTable } from './points.js';

export interface PlotOptions extends PlotChoice, FigureStyle, Control {
  /** With several results: their names in the column `result`. The default is 1, 2 and so on. */
  names?: readonly string[];
}

const FORMATS = ['pdf', 'svg', 'png', 'vl.json', 'csv', 'tex'] as const;

export function tableOfResults(
  results: readonly SavedResult[],
  names: readonly string[] = [],
  tables = results.map(studyTableOf),
): StudyTable {
  if (results.length === 0) throw new InputError('name at least one result');
  const parts = results.map((result, i) => {
    const name = names.at(i) ?? String(i + 1);
    const table = tables[i];
    if (table?.rows.length) return { name, table };
    throw new InputError(
      `${names.at(i) ?? `result ${name}`}: this ${result.kind} has no rows to plot; sweeps, comparisons, histories and scenarios have`,
    );
  });
  return joinTables(parts);
}

/** Writes the plot of a table in the format that the file's name ends in. */
export async function writePlot(table: StudyTable, file: string, options: PlotOptions): Promise<void> {
  const format = FORMATS.find((ending) => file.toLowerCase().endsWith(`.${ending}`));
  if (!format) throw new InputError(`${quote(file)} must end in one of .${FORMATS.join(', .')}`);
  const selection = select(table, options);
  // A measure without a value gets an empty panel beside the others, as in a report.
  if (measuresWithValues({ ...table, measures: selection.measures }).length === 0) {
    const missing = listed(selection.measures.map(({ name }) => name));
    const offered = measuresWithValues(table).map(({ name }) => name);
    throw new InputError(`${missing} was not measured here. There is: ${offered.join(', ') || 'nothing'}.`);
  }
  for (const measure of selection.measures)
    if (selection.rows.every(({ values }) => values[measure.name] === undefined))
      options.onWarning?.(`${measure.name} has no value in these rows`);
  const name = basename(file)
    .slice(0, -format.length - 1)
    .replace(/[^A-Za-z0-9]+/g, '-');
  writeAtomically(file, await contentOf(selection, name, format, options));
}

async function contentOf(
  selection: Selection,
  name: string,
  format: (typeof FORMATS)[number],
  options: PlotOptions,
): Promise<string | Uint8Array> {
  if (format === 'csv') return toCsv(plotRows(selection));
  if (format === 'tex') return toLatex(plotTable(selection, name), name);
  const figure = figureOf(selection, name);
  // Vega and the image writers take most of a second to load.
  const { drawFigure, warnOfFont } = await import('../output/render-svg.js');
  warnOfFont(options);
  const drawing = await drawFigure(figure, options);
  if (format === 'svg') return drawing.svg;
  if (format === 'vl.json') return jsonText(drawing.spec);
  const { toPdf, toPng } = await import('../output/render-images.js');
  return format === 'png' ? toPng(drawing) : toPdf(drawing, figure.title);
}

/**
 * Writes a figure or a table of sweeps, comparisons, histories or scenarios. The file's name gives the format:
 * `.pdf`, `.svg`, `.png`, `.vl.json`, `.csv` or `.tex`.
 *
 * @example await plot(result, 'blocking.pdf', { x: 'threshold', y: 'smallest-blocking', series: 'policy' });
 */
export async function plot(
  results: SavedResult | readonly SavedResult[],
  file: string,
  options: PlotOptions,
): Promise<void> {
  await writePlot(tableOfResults([results].flat(), options.names), file, options);
}
