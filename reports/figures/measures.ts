import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import {
  compressedScale,
  greatestOf,
  leastOf,
  logScale,
  timeScale,
  wholeNumberScale,
  wholeTicks,
} from './axes.js';
import { type Observation, summarizeAll, type Summary } from './observations.js';
import { Categories, verbatim } from './texts.js';
import { ESTIMATE_MARKS, MUTED, panelTitle } from './theme.js';

export interface Panel {
  name: string;
  /** The title of the value axis. */
  unit: string;
  isLogarithmic?: boolean;
  /** What it means that a name has no value. */
  absent?: string;
}

export interface MeasuresLayout {
  /** Names run down the side. Whole numbers, other numbers and days run along the bottom, joined by lines. */
  x: { title: string; type: 'names' | 'whole' | 'number' | 'days' };
  panels: readonly Panel[];
}

// A logarithmic axis cannot show 0, or follow a bound that is all but 0.
const MOST_DECADES = 30;
const NAME_WIDTH = 22;
// Beyond this ratio of its values, a linear axis would hide the difference between the small ones.
const MOST_LINEAR_RATIO = 8;
// What a screen reader says of a mark.
const SPOKEN =
  "datum.x + ', ' + datum.series + ': ' + (datum.exact ? datum.mean : isValid(datum.estimate) ? 'an estimated ' + datum.estimate : 'at least ' + datum.min)";
const IS_BOUNDED = '!datum.exact && !isValid(datum.estimate)';

/** An estimate is drawn in place of its bounds, which can span the whole axis. The figure's data has both. */
function asDrawn(row: Summary): Summary {
  return { ...row, min: row.estimate_low ?? row.min, max: row.estimate_high ?? row.max };
}

/** A row's value as it is printed beside the plot. Bounds and estimates keep their marks. */
function printed({ exact, min, max, estimate }: Summary): string {
  const text = (value: number): string => {
    if (Number.isInteger(value)) return String(value);
    return value < 0.001 ? value.toExponential(1) : String(Number(value.toPrecision(value < 1 ? 2 : 3)));
  };
  if (estimate !== undefined) return `≈${text(Number(estimate.toPrecision(2)))}`;
  if (min === null) return '';
  if (max === null) return `≥ ${text(min)}`;
  if (text(min) === text(max)) return text(min);
  return exact ? `${text(min)}–${text(max)}` : `${text(min)} to ${text(max)}`;
}

function valueScale(
  { unit, isLogarithmic }: Panel,
  rows: readonly Summary[],
  pixels: number,
  isSideways: boolean,
): { scale: Spec; domain: number[] } {
  const values = rows.flatMap(({ min, max }) => [min, max]).filter((value) => value !== null);
  const positive = values.filter((value) => value > 0);
  const top = greatestOf(positive, positive.length > 0 ? 0 : 1);
  const bottom =
    10 ** Math.floor(Math.log10(Math.max(leastOf(positive, top), top / 10 ** MOST_DECADES)) - 0.01);
  // A bound without an upper end needs room to run into.
  const room = rows.some(({ min, max }) => min !== null && max === null) ? 1.3 : 1;
  const isUneven =
    isSideways && top > MOST_LINEAR_RATIO * Math.max(2, leastOf(positive, top)) && !unit.startsWith('%');
  const linear = isUneven ? compressedScale : wholeNumberScale;
  const scale = isLogarithmic
    ? logScale(unit, [bottom, 10 ** Math.ceil(Math.log10(top))], pixels)
    : linear(unit, top * room, pixels);
  return { scale, domain: (scale.scale as { domain: number[] }).domain };
}

function positionOf(
  { title, type }: MeasuresLayout['x'],
  data: readonly Summary[],
  places: Categories<Summary['x']>,
  { width }: Plot,
): Spec {
  const xs = [...new Set(data.map(({ x }) => x))];
  if (type === 'names')
    return {
      field: 'xNumber',
      type: 'nominal',
      scale: { type: 'band', domain: places.domain, paddingInner: 0, paddingOuter: 0 },
      axis: {
        ...places.labels,
        title: title ? verbatim(title) : null,
        labelLimit: 0,
        ...places.centered,
        ticks: false,
        labelPadding: 6,
        grid: true,
        tickBand: 'extent',
      },
    };
  if (type === 'days') return timeScale(xs.map(String), width);
  const [first, last] = [leastOf(xs.map(Number)), greatestOf(xs.map(Number))];
  const margin = (last - first || 1) * 0.035;
  const ticks =
    type === 'whole'
      ? { values: wholeTicks(first, last, width / 26), format: 'd' }
      : xs.length <= 8
        ? { values: xs, format: '.6~g', labelOverlap: 'greedy' }
        : { tickCount: 6 };
  return {
    type: 'quantitative',
    scale: { domain: [first - margin, last + margin], nice: false, zero: false },
    axis: { title: verbatim(title), labelFlush: false, ...ticks },
  };
}

/** Measures against one variable, a panel each: markers for exact values, a bar for their spread, dashes for bounds, and a pale band for an estimate's interval. */
export function measuresFigure(
  observations: readonly Observation[],
  layout: MeasuresLayout,
  labels: FigureLabels,
): Figure {
  const data = summarizeAll(observations);
  const allSeries = new Categories(data.map(({ series }) => series));
  const places = new Categories(
    data.map(({ x }) => x),
    NAME_WIDTH,
  );
  const panels = new Categories(layout.panels.map(({ name }) => name));
  const values = data.map((row) => ({
    ...asDrawn(row),
    panelNumber: panels.numberOf(row.panel),
    seriesNumber: allSeries.numberOf(row.series),
    xNumber: places.numberOf(row.x),
    printed: printed(row),
  }));
  const numbers = allSeries.domain;
  const isSideways = layout.x.type === 'names';
  const [along, across] = isSideways ? ['y', 'x'] : ['x', 'y'];
  const series = {
    field: 'seriesNumber',
    type: 'nominal',
    scale: { domain: numbers },
    legend: numbers.length > 1 ? { ...allSeries.labels, direction: 'vertical', symbolSize: 36 } : null,
  };
  // The first series is small and solid and the others are open, so that equal values do not hide each other.
  const marker = (isCrowded: boolean): Spec => ({
    shape: series,
    fill: {
      ...series,
      scale: {
        domain: numbers,
        range: numbers.map((i) => (i === 0 ? { expr: "scale('color', 0)" } : 'transparent')),
      },
    },
    size: {
      condition: { test: 'datum.seriesNumber == 0', value: isCrowded ? 7 : 14 },
      value: isCrowded ? 20 : 36,
    },
  });
  const hasBounds = data.some(({ exact, estimate }) => !exact && estimate === undefined);
  const estimated = data.filter(({ estimate }) => estimate !== undefined);
  const hasEstimates = estimated.length > 0;
  const hasSpread = data.some(({ exact, min, max }) => exact && min !== max);

  const panelSpec = (panel: Panel, plot: Plot, isLast: boolean): Spec => {
    const rows = values.filter((row) => row.panel === panel.name);
    const height = isSideways
      ? places.domain.length *
        Math.max(6 + 10 * numbers.length, 3 + 10 * places.lines) *
        Math.max(1, plot.height / 128)
      : plot.height * (layout.panels.length > 2 ? 0.55 : layout.panels.length > 1 ? 0.75 : 1.1);
    const { scale, domain } = valueScale(panel, rows, isSideways ? plot.width / 2 : height, isSideways);
    const value = (field: string): Spec => ({
      [across]: { field, type: 'quantitative', ...scale, axis: { ...(scale.axis as Spec), grid: true } },
    });
    const where = (filter: string, mark: Spec, encoding: Spec): Spec => ({
      transform: [{ filter }],
      mark,
      encoding: { color: series, description: { field: 'spoken' }, ...encoding },
    });
    const span = { ...value('low'), [`${across}2`]: { field: 'high' } };
    const position = positionOf(layout.x, data, places, plot);
    const isEstimated = rows.some(({ estimate }) => estimate !== undefined);
    const isEmpty = rows.every(({ min }) => min === null);
    return {
      width: plot.width,
      height,
      title: panelTitle(isEmpty ? `${panel.name}: no value` : panel.name),
      transform: [
        { filter: { field: 'panelNumber', equal: panels.numberOf(panel.name) } },
        { calculate: SPOKEN, as: 'spoken' },
        ...[
          ['value', 'datum.mean', 'null'],
          ['estimated', 'datum.estimate', 'null'],
          ['either', '(datum.exact ? datum.mean : datum.estimate)', 'null'],
          ['low', 'datum.min', 'null'],
          ['high', 'datum.max', String(domain[1])],
        ].map(([as, field, otherwise]) => ({
          as,
          calculate: `isValid(${field}) ? max(${field}, ${domain[0]}) : ${otherwise}`,
        })),
      ],
      encoding: {
        [along]: {
          field: 'x',
          ...position,
          ...(!isSideways && !isLast && { axis: { ...(position.axis as Spec), title: null } }),
        },
        ...(isSideways &&
          numbers.length > 1 && {
            yOffset: { field: 'seriesNumber', type: 'nominal', scale: { domain: numbers, padding: 0.9 } },
          }),
      },
      layer: [
        ...(isSideways
          ? []
          : [
              {
                mark: { type: 'line', strokeWidth: 1.1, aria: false },
                encoding: { ...value('value'), color: series },
              },
            ]),
        ...(isEstimated && !isSideways
          ? [
              {
                mark: { type: 'line', strokeWidth: 1.1, opacity: 0.35, aria: false },
                encoding: { ...value('either'), color: series },
              },
            ]
          : []),
        where('datum.exact && datum.min != datum.max', { type: 'rule', strokeWidth: 1.4 }, span),
        where(IS_BOUNDED, { type: 'rule', strokeWidth: 1.1, strokeDash: [2, 2] }, span),
        ...['min', 'max'].map((end, i) =>
          where(
            `${IS_BOUNDED} && isValid(datum.${end})`,
            {
              type: 'tick',
              filled: false,
              size: 7,
              thickness: 1.2,
              opacity: 1,
              orient: isSideways ? 'vertical' : 'horizontal',
            },
            value(['low', 'high'][i]),
          ),
        ),
        where(
          'isValid(datum.mean)',
          { type: 'point' },
          { ...value('value'), ...marker(rows.length / numbers.length > 25) },
        ),
        ...(isEstimated
          ? [
              where('isValid(datum.estimate)', ESTIMATE_MARKS.interval, span),
              where('isValid(datum.estimate)', ESTIMATE_MARKS.value, value('estimated')),
            ]
          : []),
        ...(isSideways
          ? [
              {
                mark: { type: 'text', x: plot.width + 4, align: 'left', fontSize: 8.5, aria: false },
                encoding: { text: { field: 'printed' }, color: series },
              },
            ]
          : []),
        ...(isSideways && panel.absent
          ? [
              {
                transform: [{ filter: '!isValid(datum.min) && datum.seriesNumber == 0' }],
                mark: { type: 'text', text: panel.absent, x: 4, align: 'left', color: MUTED },
              },
            ]
          : []),
      ],
    };
  };

  return {
    kind: 'figure',
    ...labels,
    subtitle:
      labels.subtitle +
      (hasBounds ? ' Dashed: proven bounds of a partial result.' : '') +
      (hasEstimates ? ' ≈ in a pale band: an estimate in its 95% interval.' : ''),
    caption:
      labels.caption +
      (hasSpread ? ' Markers are means over the runs, and bars span them.' : '') +
      (hasBounds ? ' A dashed range is a partial result: the value lies within it.' : '') +
      (hasEstimates ? ' ≈ marks an estimate from sampling, and the pale band is its 95% interval.' : '') +
      (estimated.some(({ runs }) => runs > 1)
        ? ' Over several runs, it is their mean, and the band spans all their intervals.'
        : ''),
    data,
    draw: (plot) => ({
      data: { values },
      vconcat: layout.panels.map((panel, i) => panelSpec(panel, plot, i === layout.panels.length - 1)),
    }),
  };
}
