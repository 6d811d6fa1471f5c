// The layout of a figure of measures, and the two scales of each of its panels.
import type { Plot, Spec } from '../article.js';
import {
  compressedScale,
  greatestOf,
  leastOf,
  logScale,
  timeScale,
  wholeNumberScale,
  wholeTicks,
} from './axes.js';
import type { Summary } from './observations.js';
import { type Categories, verbatim } from './texts.js';

export interface Panel {
  name: string;
  /** The title of the value axis. */
  unit: string;
  isLogarithmic?: boolean;
  /** What it means that a name has no value. */
  absent?: string;
  /** How a value is printed, if not as a plain number. */
  format?: (value: number) => string;
}

export interface MeasuresLayout {
  /** Names run down the side. Whole numbers, other numbers and days run along the bottom, joined by lines. */
  x: { title: string; type: 'names' | 'whole' | 'number' | 'days' };
  panels: readonly Panel[];
  /** What the side shows for a name, if more than the name. */
  labelOf?: (name: string | number) => string;
}

// A logarithmic axis cannot show 0, or follow a bound that is all but 0.
const MOST_DECADES = 30;
// Beyond this ratio of its values, a linear axis would hide the difference between the small ones.
const MOST_LINEAR_RATIO = 8;

export function valueScale(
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

export function positionOf(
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

/** Whether a value lies below the end of its logarithmic axis. */
export function isCutOff(panel: Panel, rows: readonly Summary[]): boolean {
  const [bottom] = valueScale(panel, rows, 100, false).domain;
  return rows.some(({ min }) => min !== null && min < bottom);
}
