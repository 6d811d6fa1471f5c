import type { Range } from '../../analysis/result.js';
import type { Quantity } from '../../measures/quantity.js';
import { grouped } from '../../support/text.js';
import { isUsable } from '../sentences/estimates.js';
import { greatestOf, leastOf } from './axes.js';

/** One measured value. Those with the same panel, series and x are runs of one case, such as several seeds. */
export interface Observation {
  panel: string;
  series: string;
  x: string | number;
  value: Quantity | number | undefined;
  /** Beside a value that is only bounded. */
  estimate?: Range;
}

/** `mean` is there only if every run is exact. Otherwise `min` and `max` are proven bounds, and `max` may be unknown. */
export type Summary = Pick<Observation, 'panel' | 'series' | 'x'> & {
  runs: number;
  exact: boolean;
  mean: number | null;
  min: number | null;
  max: number | null;
  /** The mean of the runs' estimates, and the span of their 95% intervals. */
  estimate?: number;
  estimate_low?: number;
  estimate_high?: number;
};

export type Run = Pick<Observation, 'value' | 'estimate'>;

/** An exact value as a range of no width, or else a usable estimate. */
export function rangeOf({ value, estimate }: Run): Range | undefined {
  const { mean } = summarize([value]);
  if (mean !== null) return { value: mean, low: mean, high: mean };
  return isUsable(estimate) ? estimate : undefined;
}

/** The ranges of runs of which some are estimated and the rest exact. One that is only bounded leaves all to their bounds. */
export function estimatesOf(runs: readonly Run[]): Range[] | undefined {
  const ranges = runs.flatMap((run) => rangeOf(run) ?? []);
  const isExact = runs.every(({ value }) => summarize([value]).mean !== null);
  return ranges.length === runs.length && !isExact ? ranges : undefined;
}

export function summarize(values: readonly Observation['value'][]): Omit<Summary, 'panel' | 'series' | 'x'> {
  const known = values
    .filter((value) => value !== undefined)
    .map((value) => (typeof value === 'number' ? { atLeast: value, atMost: value } : value));
  if (known.length === 0) return { runs: 0, exact: true, mean: null, min: null, max: null };
  const exact = known.every(({ atLeast, atMost }) => atLeast === atMost);
  const max = greatestOf(known.map(({ atMost }) => atMost ?? Infinity));
  const mean = known.reduce((sum, { atLeast }) => sum + atLeast, 0) / known.length;
  return {
    runs: known.length,
    exact,
    mean: exact ? mean : null,
    min: leastOf(known.map(({ atLeast }) => atLeast)),
    max: max < Infinity ? max : null,
  };
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify([keyOf(item)]);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return [...groups.values()];
}

export function summarizeAll(observations: readonly Observation[]): Summary[] {
  return groupBy(observations, ({ panel, series, x }) => [panel, series, x]).map((runs) => {
    const [{ panel, series, x }] = runs;
    const summary = { panel, series, x, ...summarize(runs.map(({ value }) => value)) };
    const ranges = estimatesOf(runs);
    if (!ranges) return summary;
    return {
      ...summary,
      runs: runs.length,
      exact: false,
      mean: null,
      estimate: ranges.reduce((sum, { value }) => sum + value, 0) / ranges.length,
      estimate_low: leastOf(ranges.map(({ low }) => low)),
      estimate_high: greatestOf(ranges.map(({ high }) => high)),
    };
  });
}

/** Several runs in one table cell: a value, a range over the runs, or bounds that are marked as such. */
export function rangeText(
  values: readonly Observation['value'][],
  format: (value: number) => string = String,
  absent = 'none',
): string {
  const { runs, exact, min, max } = summarize(values);
  if (min === null) return absent;
  const ends = [...new Set([min, max ?? min].map((end) => format(end)))];
  // A dash would get lost among exponents and words.
  const range = max === null ? `≥ ${ends[0]}` : ends.join(/[a-z]/.test(ends.join()) ? ' to ' : '–');
  return `${range}${exact ? '' : '*'}${runs < values.length ? ` or ${absent}` : ''}`;
}

function plainNumber(value: number): string {
  if (Number.isInteger(value)) return grouped(value);
  return value < 0.001 ? value.toExponential(1) : String(Number(value.toPrecision(value < 1 ? 2 : 3)));
}

/** A summary as it is printed beside a plot. Bounds and estimates keep their marks. */
export function printed({ exact, min, max, estimate }: Summary, text = plainNumber): string {
  if (estimate !== undefined) return `≈${plainNumber(Number(estimate.toPrecision(2)))}`;
  if (min === null) return '';
  if (max === null) return `≥ ${text(min)}`;
  if (text(min) === text(max)) return text(min);
  return exact ? `${text(min)}–${text(max)}` : `${text(min)} to ${text(max)}`;
}
