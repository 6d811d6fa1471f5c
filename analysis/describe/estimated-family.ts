import { range } from '../../model/indexed-fbas.js';
import type { HistogramRuns } from '../engines/engine.js';
import {
  averageOf,
  CAUTION,
  isTrusted,
  LEAST_ERROR,
  quantile,
  rangeOf,
} from '../engines/estimate/interval.js';
import { sumOf } from '../engines/estimate/resample.js';
import type { FamilyEstimate, Range } from '../result.js';

/** A total is no better than the bars that make it up. */
const MOST_IN_ROUGH_BARS = 0.5;

function binomials(n: number): number[] {
  const row = [1];
  for (let k = 0; k < n; k++) row.push((row[k] / (k + 1)) * (n - k));
  // Rounding must not make an upper bound too low.
  return row.map((value) => Math.floor(value * (1 + 1e-12)));
}

/** Joins the runs of an estimate with the exact counts, which win up to the size that they reach. */
export function estimateFamily(
  { runs, universe }: HistogramRuns,
  exact: Readonly<Partial<Record<string, string>>>,
  exactUpTo: number,
): FamilyEstimate | undefined {
  const sizes = range(universe + 1);
  const most = binomials(universe);
  const exactCounts = sizes.map((size) => Number(exact[size] ?? 0));
  const joined = runs.map((run) => sizes.map((size) => (size <= exactUpTo ? exactCounts[size] : run[size])));
  const histogram: Record<string, Range> = {};
  const averages = sizes.map((size) => averageOf(joined.map((run) => run[size])));
  const isRough = (size: number): boolean =>
    size > exactUpTo && size <= universe && averages[size].value > 0 && !isTrusted(averages[size]);
  for (const size of sizes) {
    if (averages[size].value === 0) continue;
    // Runs that agree on one size, and on neither of its neighbors, have likely all missed the same sets.
    const isFluke = isRough(size - 1) && isRough(size + 1);
    const average = isFluke ? { ...averages[size], error: Infinity } : averages[size];
    const value = exactCounts[size];
    histogram[size] =
      size <= exactUpTo ? { value, low: value, high: value } : rangeOf(average, 1, most[size]);
  }
  const totals = joined.map(sumOf);
  const average = averageOf(totals);
  if (average.value === 0) return undefined;
  const inRoughBars = sumOf(Object.values(histogram).map(({ value, rough }) => (rough ? value : 0)));
  const total = inRoughBars > MOST_IN_ROUGH_BARS * average.value ? { ...average, error: Infinity } : average;
  // No minimal set holds another, so there are no more than there are sets of half the nodes (Sperner).
  const count = rangeOf(total, Math.max(1, sumOf(exactCounts)), most[universe >> 1]);

  const members = joined.map((run) => sumOf(run.map((sets, size) => (sets / total.value) * size)));
  const value = sumOf(members) / runs.length;
  const smallest = sizes.find((size) => size > exactUpTo || exactCounts[size] > 0) ?? 0;
  const bounded = (low: number, high: number): Range => ({
    value,
    low: Math.min(value, Math.max(smallest, low)),
    high: Math.max(value, Math.min(universe, high)),
  });
  if (!isTrusted(total)) return { count, mean: { ...bounded(1, universe), rough: true }, histogram };
  const squares = sumOf(members.map((each, run) => (each - (value * totals[run]) / total.value) ** 2));
  const error = Math.max(LEAST_ERROR, Math.sqrt(squares / runs.length / (runs.length - 1)));
  const spread = CAUTION.above * quantile(total.effectiveRuns) * error;
  return { count, mean: bounded(value - spread, value + spread), histogram };
}
