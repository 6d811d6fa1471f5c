// The two scales of a panel.
import type { Unit } from '../../measures/measure.js';
import type { Spec } from '../article.js';
import {
  compressedScale,
  greatestOf,
  leastOf,
  logScale,
  timeScale,
  wholeNumberScale,
  wholeTicks,
} from '../figures/axes.js';
import { type Categories, verbatim } from '../figures/texts.js';
import { asideOf } from './layers.js';
import { type Axis, isBounded, type Mark, UNITS } from './marks.js';

// A logarithmic axis cannot show 0, or follow a bound that is all but 0.
const MOST_DECADES = 30;
// Beyond this ratio of its values, a linear axis would hide the difference between the small ones.
const MOST_LINEAR_RATIO = 8;
// The same for how far bounds may reach beyond all values.
const MOST_STRETCH = 3;

/** The values that an axis must keep apart: all but the loose ends of bounds. */
const firmValues = (rows: readonly Mark[]): number[] =>
  rows
    .filter((row) => !isBounded(row))
    .flatMap(({ min, max, largest }) => [min ?? 0, largest ?? max ?? 0])
    .filter((value) => value > 0);

/** A lower bound of a chance can be tiny, and may take only about as many decades again as the values do. */
function leastChance(rows: readonly Mark[], positive: readonly number[], top: number): number {
  const firm = firmValues(rows);
  const known = leastOf([...firm, ...rows.flatMap(({ max }) => (max ? [max] : []))], top);
  const floor = firm.length > 0 ? known ** 2 / top / 1000 : 0;
  return Math.max(leastOf(positive, top), floor, top / 10 ** MOST_DECADES);
}

export function valueScale(
  unit: Unit,
  rows: readonly Mark[],
  pixels: number,
  isSideways: boolean,
): { scale: Spec; domain: number[] } {
  const ends = [...rows.map(({ min }) => min), ...rows.map(({ max, largest }) => largest ?? max)];
  const values = ends.filter((value) => value !== null);
  const positive = values.filter((value) => value > 0);
  const top = greatestOf(positive, positive.length > 0 ? 0 : 1);
  const bottom = 10 ** Math.floor(Math.log10(leastChance(rows, positive, top)) - 0.01);
  // A bound without an upper end needs room to run into.
  const room = rows.some(({ min, max }) => min !== null && max === null) ? 1.3 : 1;
  const firm = firmValues(rows);
  const isStretched = firm.length > 0 && top > MOST_STRETCH * greatestOf(firm, 5);
  const isSpread = isSideways && top > MOST_LINEAR_RATIO * Math.max(2, leastOf(positive, top));
  const isUneven = (isStretched || isSpread) && unit !== 'share';
  const linear = isUneven ? compressedScale : wholeNumberScale;
  const scale =
    unit === 'chance'
      ? logScale(UNITS[unit], [bottom, 10 ** Math.ceil(Math.log10(top))], pixels)
      : linear(UNITS[unit], top * room, pixels);
  return { scale, domain: (scale.scale as { domain: number[] }).domain };
}

export function positionOf(
  { title, type }: Axis,
  data: readonly Mark[],
  places: Categories<Mark['x']>,
  width: number,
): Spec {
  const xs = [...new Set(data.map(({ x }) => x))];
  if (type === 'names')
    return {
      field: 'xNumber',
      type: 'nominal',
      scale: { type: 'band', domain: places.domain, paddingInner: 0, paddingOuter: 0 },
      axis: {
        ...places.labels,
        // A policy's or a graph's name says what it is.
        title: /^(Policy|Graph|)$/.test(title) ? null : verbatim(title),
        labelLimit: 0,
        ...places.centered,
        ticks: false,
        // Signs stand between a name and the axis.
        labelPadding:
          6 +
          7 *
            greatestOf(
              data.map((mark) => asideOf(mark, true).length),
              0,
            ),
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

/** Whether a value lies below the end of its logarithmic axis. */
export function isCutOff(unit: Unit, rows: readonly Mark[]): boolean {
  const [bottom] = valueScale(unit, rows, 100, false).domain;
  return rows.some(({ min }) => min !== null && min < bottom);
}
