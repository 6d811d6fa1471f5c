import type { Measures } from '../../datasets/networks/daily-csv.js';
import type { Day } from '../../simulations/history.js';
import type { Figure, FigureLabels, Spec } from '../article.js';
import { greatestOf, timeScale, wholeNumberScale } from './axes.js';
import { FAMILY_COLORS, INK, panelTitle } from './theme.js';

const SERIES = ['Top tier', 'Minimal blocking sets', 'Minimal splitting sets'];
const SERIES_COLORS = [INK, FAMILY_COLORS.minimalBlockingSets, FAMILY_COLORS.minimalSplittingSets];
// Up to so many days, each gets a marker: they are then samples, not a daily record.
const MOST_MARKED = 40;

function rowsOf(
  date: string,
  level: string,
  measures: Measures,
): {
  date: string;
  level: string;
  series: string;
  mean: number | null;
  min: number | null;
  max: number | null;
}[] {
  const { top_tier_size: tier, mbs_mean, mbs_min, mbs_max, mss_mean, mss_min, mss_max } = measures;
  return [[tier], [mbs_mean, mbs_min, mbs_max], [mss_mean, mss_min, mss_max]].map(([mean, min, max], i) => ({
    date,
    level,
    series: SERIES[i],
    mean: mean ?? null,
    min: min ?? null,
    max: max ?? null,
  }));
}

/** The paper's Stellar figure: the top tier's size, and the mean size of minimal sets within their range. */
export function timelineFigure(days: readonly Day[], labels: FigureLabels): Figure {
  const all = days.flatMap((day) => [
    ...rowsOf(day.date, 'node', day.byNode),
    ...rowsOf(day.date, 'organization', day.byOrganization),
  ]);
  const levels = ['node', 'organization'].filter(
    (level) => level === 'node' || all.some((row) => row.level === level && row.mean !== null),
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
  const interpolate = isSampled ? 'linear' : 'step-after';
  return {
    kind: 'figure',
    ...labels,
    caption: `${labels.caption} For blocking and splitting sets, the line is the mean size and the band spans the smallest to the largest.${isSampled ? ' Only the marked days were measured.' : ''}`,
    data,
    draw: ({ width, height }) => ({
      vconcat: levels.map((level): Spec => {
        const greatest = greatestOf(
          data.filter((row) => row.level === level).map(({ mean, max }) => max ?? mean ?? 0),
          1,
        );
        const y = {
          field: 'mean',
          type: 'quantitative',
          ...wholeNumberScale(`Size (${level}s)`, greatest, 0.85 * height),
        };
        const range = { y: { ...y, field: 'min' }, y2: { field: 'max' } };
        const markers = [
          { mark: { type: 'rule' }, encoding: { ...range, color } },
          { mark: { type: 'point', fill: 'white' }, encoding: { y, color, shape: series } },
        ];
        return {
          width,
          height: 0.85 * height,
          title: panelTitle(`By ${level}`),
          transform: [{ filter: { field: 'level', equal: level } }],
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
          ],
        };
      }),
    }),
  };
}
