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
import { type Axis, type Mark, UNITS } from './marks.js';

// A logarithmic axis cannot show 0, or follow a bound that is all but 0.
const MOST_DECADES = 30;
// Beyond this ratio of its values, a linear axis would hide the difference between the small ones.
const MOST_LINEAR_RATIO = 8;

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
  const bottom =
    10 ** Math.floor(Math.log10(Math.max(leastOf(positive, top), top / 10 ** MOST_DECADES)) - 0.01);
  // A bound without an upper end needs room to run into.
  const room = rows.some(({ min, max }) => min !== null && max === null) ? 1.3 : 1;
  const isUneven =
    isSideways && top > MOST_LINEAR_RATIO * Math.max(2, leastOf(positive, top)) && unit !== 'share';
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

/** Whether a value lies below the end of its logarithmic axis. */
export function isCutOff(unit: Unit, rows: readonly Mark[]): boolean {
  const [bottom] = valueScale(unit, rows, 100, false).domain;
  return rows.some(({ min }) => min !== null && min < bottom);
}
