import type { DayStandIns } from '../../measures/stored.js';
import type { Measures } from '../../datasets/networks/daily-csv.js';
import type { Day } from '../../simulations/studies/history.js';
import type { Row } from '../../support/csv.js';
import type { Figure, FigureLabels, Spec } from '../article.js';
import { isUsable } from '../sentences/estimates.js';
import { greatestOf, timeScale, wholeNumberScale } from './axes.js';
import { ESTIMATE_MARKS, FAMILY_COLORS, INK, panelTitle } from './theme.js';

const SERIES = ['Top tier', 'Minimal blocking sets', 'Minimal splitting sets'];
const SERIES_COLORS = [INK, FAMILY_COLORS.minimalBlockingSets, FAMILY_COLORS.minimalSplittingSets];
// Up to so many days, each gets a marker: they are then samples, not a daily record.
const MOST_MARKED = 40;

interface Point extends Row {
  date: string;
  level: string;
  series: string;
  mean: number | null;
  min: number | null;
  max: number | null;
  /** In place of the top tier's size. */
  at_least?: number;
  at_most?: number;
  /** In place of a mean, with its 95% interval. */
  estimate?: number;
  estimate_low?: number;
  estimate_high?: number;
}

function rowsOf(date: string, level: string, measures: Measures, inexact: DayStandIns = {}): Point[] {
  const { top_tier_size: tier, mbs_mean, mbs_min, mbs_max, mss_mean, mss_min, mss_max } = measures;
  const { topTierBounds: bounds, mbsMean } = inexact;
  const standIns = [
    bounds && { at_least: bounds.atLeast, at_most: bounds.atMost },
    isUsable(mbsMean) && { estimate: mbsMean.value, estimate_low: mbsMean.low, estimate_high: mbsMean.high },
  ];
  return [[tier], [mbs_mean, mbs_min, mbs_max], [mss_mean, mss_min, mss_max]].map(([mean, min, max], i) => ({
    date,
    level,
    series: SERIES[i],
    mean: mean ?? null,
    min: min ?? null,
    max: max ?? null,
    ...standIns[i],
  }));
}

/** The bounds and estimates of partial days. The lines pass these days by. */
function inexactLayers(y: Spec): Spec[] {
  const layer = (from: string, mark: Spec, to?: string): Spec => ({
    transform: [{ filter: `isValid(datum.${from})` }],
    mark,
    encoding: { y: { ...y, field: from }, ...(to && { y2: { field: to } }) },
  });
  const end = { type: 'tick', color: INK, size: 7, thickness: 1.2, orient: 'horizontal' };
  const color = FAMILY_COLORS.minimalBlockingSets;
  return [
    layer('at_least', { type: 'rule', color: INK, strokeDash: [2, 2] }, 'at_most'),
    layer('at_least', end),
    layer('at_most', end),
    layer('estimate_low', { ...ESTIMATE_MARKS.interval, color }, 'estimate_high'),
    layer('estimate', { ...ESTIMATE_MARKS.value, color }),
  ];
}

/** The paper's Stellar figure: the top tier's size, and the mean size of minimal sets within their range. */
export function timelineFigure(days: readonly Day[], labels: FigureLabels): Figure {
  const all = days.flatMap((day) => [
    ...rowsOf(day.date, 'node', day.byNode, day.inexact?.byNode),
    ...rowsOf(day.date, 'organization', day.byOrganization, day.inexact?.byOrganization),
  ]);
  const levels = ['node', 'organization'].filter(
    (level) =>
      level === 'node' ||
      all.some((row) => row.level === level && (row.mean ?? row.at_most ?? row.estimate) !== undefined),
  );
  const data = all.filter(({ level }) => levels.includes(level));
  const isSampled = days.length <= MOST_MARKED;
  const series = { field: 'series', type: 'nominal', scale: { domain: SERIES } };
  const color = {
    ...series,
    scale: { domain: SERIES, range: SERIES_COLORS },
    legend: {
      direction: 'vertical',
      symbolOpacity: 1,
      symbolFillColor: 'white',
      ...(!isSampled && { symbolType: 'stroke', symbolSize: 400 }),
    },
  };
  const legend = [
    data.some((row) => row.at_least !== undefined)
      ? ' Dashed between ticks: proven bounds on the top tier.'
      : '',
    data.some((row) => row.estimate !== undefined)
      ? ' ≈ in a pale band: an estimated mean in its 95% interval.'
      : '',
  ].join('');
  const interpolate = isSampled ? 'linear' : 'step-after';
  return {
    kind: 'figure',
    ...labels,
    key: legend.trim(),
    caption: `${labels.caption} For blocking and splitting sets, the line is the mean size and the band spans the smallest to the largest.${isSampled ? ' Only the marked days were measured.' : ''}${legend}`,
    data,
    draw: ({ width, height }) => ({
      vconcat: levels.map((level): Spec => {
        const greatest = greatestOf(
          data
            .filter((row) => row.level === level)
            .map((row) => row.max ?? row.mean ?? row.at_most ?? row.estimate_high ?? 0),
          1,
        );
        const y = {
          field: 'mean',
          type: 'quantitative',
          ...wholeNumberScale(`Size (${level}s)`, greatest, 0.85 * height),
        };
        const range = { y: { ...y, field: 'from' }, y2: { field: 'max' } };
        const markers = [
          { mark: { type: 'rule' }, encoding: { ...range, color } },
          { mark: { type: 'point', fill: 'white' }, encoding: { y, color, shape: series } },
        ];
        return {
          width,
          height: 0.85 * height,
          title: panelTitle(`By ${level}`),
          transform: [
            { filter: { field: 'level', equal: level } },
            // A partial day can have a smallest size alone, which is no band.
            { calculate: 'isValid(datum.max) ? datum.min : null', as: 'from' },
          ],
          encoding: {
            x: {
              field: 'date',
              ...timeScale(
                days.map(({ date }) => date),
                width,
              ),
            },
          },
          layer: [
            ...SERIES.slice(1).map((name, i) => ({
              transform: [{ filter: { field: 'series', equal: name } }],
              mark: { type: 'area', opacity: 0.25, interpolate, color: SERIES_COLORS[i + 1] },
              encoding: range,
            })),
            {
              mark: { type: 'line', interpolate },
              encoding: { y, color, ...(!isSampled && { strokeDash: series }) },
            },
            ...(isSampled ? markers : []),
            ...(legend ? inexactLayers(y) : []),
          ],
        };
      }),
    }),
  };
}
