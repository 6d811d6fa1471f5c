import type { Bounds } from '../../simulations/buffers.js';
import { greatestOf, leastOf } from './axes.js';

/** One measured value. Those with the same panel, series and x are runs of one case, such as several seeds. */
export interface Observation {
  panel: string;
  series: string;
  x: string | number;
  value: Bounds | number | undefined;
}

/** `mean` is there only if every run is exact. Otherwise `min` and `max` are proven bounds, and `max` may be unknown. */
export type Summary = Pick<Observation, 'panel' | 'series' | 'x'> & {
  runs: number;
  exact: boolean;
  mean: number | null;
  min: number | null;
  max: number | null;
};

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
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function summarizeAll(observations: readonly Observation[]): Summary[] {
  return groupBy(observations, ({ panel, series, x }) => [panel, series, x]).map((runs) => {
    const [{ panel, series, x }] = runs;
    return { panel, series, x, ...summarize(runs.map(({ value }) => value)) };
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
  const range =
    max === null
      ? `≥ ${format(min)}`
      : format(min) === format(max)
        ? format(min)
        : `${format(min)}–${format(max)}`;
  return `${range}${exact ? '' : '*'}${runs < values.length ? ` or ${absent}` : ''}`;
}
