import { InputError } from '../../support/errors.js';
import { distinct, groupBy } from '../../support/groups.js';
import type { Figure, Plot, Spec } from '../article.js';
import { greatestOf, leastOf, withPowersOfTen } from '../figures/axes.js';
import { Categories, narrowWidth } from '../figures/texts.js';
import { panelTitle, TEXT_SIZE } from '../figures/theme.js';
import type { StudyTable } from '../table/study-table.js';
import { flagsOf, type PlotChoice, select, type Selection, spreadText } from './choice.js';
import { asideOf, isSpread, layersOf } from './layers.js';
import { axisOf, FORK, isBounded, type Mark, marksOf, NONE, panelOf, SIGNS } from './marks.js';
import { isCutOff, positionOf, valueScale } from './scales.js';

export const MOST = { series: 16, facets: 60, names: 400 };
// The least width of a facet and the gap between two, in pixels, and the longest line of its heading.
const FACET = { width: 140, gap: 18, letters: 26 };

// From so many marks on, the size of a figure is found from a few of them.
const MANY_MARKS = 1000;
const FORKS_A_LINE = 24;

function checkCount(count: number, most: number, what: string): void {
  if (count <= most) return;
  throw new InputError(
    `a figure has room for ${most} ${what}, and this one would have ${count}; narrow it with --where, pool them with --over, or write a .csv`,
  );
}

/** What a reader must know not to misread the marks. */
function keyOf(
  selection: Selection,
  marks: readonly Mark[],
  hasCutOff: boolean,
  isSideways: boolean,
): string {
  const spread = spreadText(selection);
  const has = (sign: string): boolean => marks.some(({ signs }) => signs.includes(sign));
  const nones = selection.measures
    .filter(({ name }) => marks.some(({ measure, signs }) => measure === name && signs.includes(NONE)))
    .map(({ none = 'no such set' }) => none);
  const signs = [...SIGNS, { sign: NONE, meaning: distinct(nones).join(' or ') }]
    .filter(({ sign }) => has(sign))
    .map(({ sign, meaning }) => `${sign}\u00a0${meaning}`);
  const repeated = [selection.x, ...selection.facets].filter(
    ({ name, isParameter }) => isParameter && selection.rows.some(({ settings }) => !settings.has(name)),
  );
  return [
    spread && `Means over ${spread}${marks.some(isSpread) ? '; bars span the runs' : ''}.`,
    signs.length > 0 && `${spread ? 'In some run: ' : ''}${signs.join('; ')}.`,
    marks.some(isBounded) &&
      `Dashed between ticks${isSideways ? ', and *' : ''}: proven bounds of a partial result.`,
    marks.some(({ estimate }) => estimate !== undefined) &&
      `≈ in a pale band: an estimate in its 95% interval${spread ? ', or in the span of several' : ''}.`,
    marks.some(({ largest }) => largest !== undefined) && 'Shaded: from the smallest set to the largest.',
    hasCutOff && 'Values and bounds below a logarithmic axis are drawn at its end.',
    ...repeated.map(({ name }) => `A policy without ${name} is repeated for each setting.`),
  ]
    .filter(Boolean)
    .join(' ');
}

/** The marks that no line reaches, since neither neighbor has an exact value. */
function aloneAmong(marks: readonly Mark[]): Set<Mark> {
  const lines = groupBy(marks, ({ panel, facet, series }) => [panel, facet, series]);
  const isGap = (mark?: Mark): boolean => (mark?.mean ?? null) === null;
  return new Set(
    lines.flatMap((line) =>
      line.sort((a, b) => (a.x < b.x ? -1 : 1)).filter((_, i) => isGap(line[i - 1]) && isGap(line[i + 1])),
    ),
  );
}

/** The forks that get a sign. On a dense line, equal neighbors share one, or their signs would merge into a bar. */
function signedForks(marks: readonly Mark[], isJoined: boolean): Set<Mark> {
  const forks = marks.filter(({ signs }) => signs.includes(FORK));
  const xs = distinct(marks.map(({ x }) => x));
  if (!isJoined || xs.length <= 4 * FORKS_A_LINE) return new Set(forks);
  const along = (x: Mark['x']): number => (typeof x === 'number' ? x : Date.parse(x));
  const step = (greatestOf(xs.map(along)) - leastOf(xs.map(along))) / FORKS_A_LINE;
  const neighbors = groupBy(forks, ({ panel, facet, series, min, x }) => [
    panel,
    facet,
    series,
    min,
    Math.floor(along(x) / step),
  ]);
  return new Set(neighbors.map((same) => same[same.length >> 1]));
}

/** An estimate is drawn in place of its bounds, which can span the whole axis. The figure's data has both. */
function asDrawn(mark: Mark): Mark {
  return mark.estimate === undefined
    ? mark
    : { ...mark, min: mark.estimate_low ?? null, max: mark.estimate_high ?? null };
}

/** Where a mark lies on an axis with these ends. A value beyond them is drawn at the end. */
function placeOf({ mean, estimate, min, max }: Mark, [bottom, top]: number[]): Spec {
  const on = (value?: number | null): number | null =>
    typeof value === 'number' ? Math.max(value, bottom) : null;
  return { value: on(mean), either: on(mean ?? estimate), low: on(min), high: on(max) ?? top };
}

/** A range of chances takes two lines, or it would take a third of the figure's width. */
const printedLines = ({ printed }: Mark): string[] => withPowersOfTen(printed).split(/(?<= to| or) /);

/** What a figure shows, where its report has nothing more to say. */
function plainCaption({ measures, x, chosen }: Selection): string {
  const labels = distinct(measures.map(({ label }) => label.toLowerCase())).join(', ');
  const others = chosen.slice(1).map(({ name }) => name);
  return `By ${x.name}${others.length > 0 ? `, for each ${others.join(', ')}` : ''}: ${labels}.`;
}

/** A report's figure, with the command that makes it. */
export function plotFigure(table: StudyTable, choice: PlotChoice, name: string, caption = ''): Figure {
  return {
    ...figureOf(select(table, choice), name, caption),
    plotted: { result: '.', flags: flagsOf(choice) },
  };
}

/** Measures against one column: a row of panels for each measure, and a panel for each facet. */
export function figureOf(selection: Selection, name: string, caption = ''): Figure {
  const axis = axisOf(selection);
  const isSideways = axis.type === 'names';
  const isJoined = !isSideways && !selection.x.isSeparate;
  const data = marksOf(selection, axis);
  const drawn = data.map(asDrawn);
  const allSeries = new Categories(data.map(({ series }) => series));
  const facetNames = data.map(({ facet }) => facet);
  // A heading breaks between its settings, and not within one.
  const facets = new Categories(facetNames, FACET.letters, (facet) =>
    selection.facets.length > 1 && facet.length > FACET.letters ? facet.split(/(?<=,) /) : facet,
  );
  const names = isSideways ? distinct(data.map(({ x }) => x)) : [];
  const places = new Categories(names, narrowWidth(names.map(String), selection.facets.length > 0 ? 16 : 22));
  checkCount(allSeries.domain.length, MOST.series, 'series');
  checkCount(facets.domain.length, MOST.facets, 'facets');
  checkCount(places.domain.length, MOST.names, 'names on its axis');
  const panels = groupBy(selection.measures, (measure) => panelOf(selection, measure)).map(([measure]) => {
    const title = panelOf(selection, measure);
    return { title, unit: measure.unit, marks: drawn.filter(({ panel }) => panel === title) };
  });
  const seriesCount = allSeries.domain.length;
  const alone = aloneAmong(drawn);
  const forks = signedForks(drawn, isJoined);
  const aside = (mark: Mark): string => asideOf(mark, isSideways);
  // Vega copies each row for each layer, so a row holds no more than is drawn.
  const values = panels.flatMap(({ marks, unit }, panelNumber) => {
    const withSigns = distinct(marks.filter(aside).map((mark) => mark.series));
    const { domain } = valueScale(unit, marks, 100, isSideways);
    return marks.map((mark) => ({
      x: mark.x,
      panelNumber,
      seriesNumber: allSeries.numberOf(mark.series),
      facetNumber: facets.numberOf(mark.facet),
      ...placeOf(mark, domain),
      kind: isBounded(mark) ? 'bounds' : mark.exact ? 'exact' : 'estimate',
      spoken: `${[mark.facet, mark.x, mark.series].filter((part) => part !== '').join(', ')}: ${mark.printed}${mark.signs}`,
      isOpen: mark.max === null || undefined,
      isForked: forks.has(mark) || undefined,
      isNone: mark.signs.includes(NONE) || undefined,
      isAlone: alone.has(mark) || undefined,
      ...(mark.largest !== undefined && { smallest: mark.smallest, largest: mark.largest }),
      ...(isSideways && { xNumber: places.numberOf(mark.x), printed: printedLines(mark) }),
      ...(aside(mark) && { aside: aside(mark), signLine: withSigns.indexOf(mark.series) }),
    }));
  });
  const sketched = (): typeof values =>
    groupBy(values, (row) => [
      row.panelNumber,
      row.facetNumber,
      row.seriesNumber,
      row.signLine,
      row.printed?.join().length,
    ]).flatMap((same) => distinct([same[0], same[same.length - 1]]));
  const placeCount = distinct(data.map(({ x }) => x)).length;

  const panelSpec = ({ title, unit, marks }: (typeof panels)[number], number: number, plot: Plot): Spec => {
    const { figureWidth = plot.width } = plot;
    const room = Math.floor((figureWidth - (isSideways ? 50 : 40)) / FACET.width);
    const rows = Math.ceil(facets.domain.length / Math.max(1, room));
    const columns = Math.ceil(facets.domain.length / rows);
    const width = Math.max(20, (plot.width - FACET.gap * (columns - 1)) / columns);
    const printedHeight =
      columns === 1
        ? greatestOf(
            marks.map((mark) => printedLines(mark).length),
            1,
          )
        : 1;
    const height = isSideways
      ? places.domain.length *
        Math.max(6 + (8 * printedHeight + 2) * seriesCount, 3 + 10 * places.lines) *
        Math.max(1, plot.height / 128)
      : plot.height * ([1.1, 0.75].at(panels.length * rows - 1) ?? 0.55);
    const { scale } = valueScale(unit, marks, isSideways ? width / 2 : height, isSideways);
    const position = positionOf(axis, data, places, width);
    const hasTitle = isSideways || number === panels.length - 1;
    const panel = {
      width,
      height,
      encoding: {
        [isSideways ? 'y' : 'x']: {
          field: 'x',
          ...position,
          ...(!hasTitle && { axis: { ...(position.axis as Spec), title: null } }),
        },
        ...(isSideways &&
          seriesCount > 1 && {
            yOffset: {
              field: 'seriesNumber',
              type: 'nominal',
              scale: { domain: allSeries.domain, padding: 0.9 },
            },
          }),
      },
      layer: layersOf({
        marks,
        scale,
        names: allSeries,
        isSideways,
        density: isSideways ? 0 : (placeCount * columns) / figureWidth,
        isJoined,
        width,
        isPrinted: isSideways && columns === 1,
      }),
    };
    const header = {
      ...facets.labels,
      aria: undefined,
      title: null,
      labelFontSize: TEXT_SIZE,
      labelPadding: 3,
    };
    const isEmpty = marks.every(({ min }) => min === null);
    return {
      ...(selection.series !== 'measure' && { title: panelTitle(isEmpty ? `${title}: no value` : title) }),
      transform: [{ filter: { field: 'panelNumber', equal: number } }],
      ...(selection.facets.length === 0
        ? panel
        : {
            facet: { field: 'facetNumber', type: 'ordinal', header },
            columns,
            spacing: FACET.gap,
            spec: panel,
            // A shared axis would also stand under the gap in the last row.
            ...(facets.domain.length % columns > 0 && { resolve: { axis: { x: 'independent' } } }),
          }),
    };
  };

  const hasCutOff = panels.some(({ unit, marks }) => isCutOff(unit, marks));
  const isThinned = forks.size < data.filter(({ signs }) => signs.includes(FORK)).length;
  const key = [
    keyOf(selection, data, hasCutOff, isSideways),
    isThinned && `One ${FORK} can stand for several nearby points.`,
    axis.note,
  ]
    .filter(Boolean)
    .join(' ');
  return {
    kind: 'figure',
    name,
    title: selection.title,
    subtitle: selection.context.join(' '),
    key,
    caption: [caption || plainCaption(selection), key].filter(Boolean).join(' '),
    data,
    isLarge: values.length > MANY_MARKS,
    draw: (plot) => ({
      data: { values: plot.isSketch ? sketched() : values },
      vconcat: panels.map((panel, i) => panelSpec(panel, i, plot)),
    }),
  };
}
