import { range } from '../../model/indexed-fbas.js';
import type { HistogramRuns } from '../engines/engine.js';
import {
  type Average,
  CAUTION,
  isTrusted,
  learnedAverageOf,
  LEAST_ERROR,
  quantile,
  rangeOf,
} from '../engines/estimate/interval.js';
import { sumOf } from '../engines/estimate/resample.js';
import type { FamilyEstimate, Range } from '../result.js';

/** A total is no better than the bars that make it up. */
const MOST_IN_DOUBTFUL_BARS = 0.5;

/** What the same result proves of a family. */
export interface Proofs {
  /** The exact counts, which are complete up to `exactUpTo`. */
  exact: Readonly<Partial<Record<string, string>>>;
  exactUpTo: number;
  /** The nodes that are in no minimal set. */
  outsiders: ReadonlySet<string>;
}

function binomials(n: number): number[] {
  const row = [1];
  for (let k = 0; k < n; k++) row.push((row[k] / (k + 1)) * (n - k));
  // Rounding must not make an upper bound too low.
  return row.map((value) => Math.floor(value * (1 + 1e-12)));
}

const doubted = (average: Average): Average => ({ ...average, error: Infinity });

function meanOf(runs: readonly number[][], total: Average, least: number, most: number): Range {
  if (total.value === 0) return { value: least, low: least, high: most, rough: true };
  const members = runs.map((run) => sumOf(run.map((sets, size) => (sets / total.value) * size)));
  const value = sumOf(members) / runs.length;
  const bounded = (low: number, high: number): Range => ({
    value,
    low: Math.min(value, Math.max(least, low)),
    high: Math.max(value, Math.min(most, high)),
  });
  if (!isTrusted(total)) return { ...bounded(least, most), rough: true };
  const squares = sumOf(members.map((each, run) => (each - value * (sumOf(runs[run]) / total.value)) ** 2));
  const error = Math.max(LEAST_ERROR, Math.sqrt(squares / runs.length / (runs.length - 1)));
  const spread = CAUTION.above * quantile(total.effectiveRuns) * error;
  return bounded(value - spread, value + spread);
}

/** Joins the runs of an estimate with the exact counts, which win up to the size that they reach. */
export function estimateFamily(
  sampled: HistogramRuns,
  { exact, exactUpTo, outsiders }: Proofs,
): FamilyEstimate {
  const unmetOutsiders = sampled.unmet.filter((id) => outsiders.has(id)).length;
  const universe = sampled.runs[0].length - 1 - unmetOutsiders;
  const sizes = range(universe + 1);
  const most = binomials(universe);
  const exactCounts = sizes.map((size) => Number(exact[size] ?? 0));
  const runs = sampled.runs.map((run) =>
    sizes.map((size) => (size <= exactUpTo ? exactCounts[size] : run[size])),
  );

  const doubtful = new Set(sampled.doubtfulSizes.filter((size) => size > exactUpTo));
  const averages = sizes.map((size) => learnedAverageOf(runs.map((run) => run[size])));
  const met = sizes.filter((size) => averages[size].value > 0 || doubtful.has(size));
  const rough = new Set(
    met.filter((size) => size > exactUpTo && (doubtful.has(size) || !isTrusted(averages[size]))),
  );
  const histogram: Record<string, Range> = {};
  for (const size of met) {
    // Runs that agree on one size, and on neither of its neighbors, have likely all missed the same sets.
    const isRough = rough.has(size) || (rough.has(size - 1) && rough.has(size + 1));
    const average = isRough ? doubted(averages[size]) : averages[size];
    const value = exactCounts[size];
    histogram[size] =
      size <= exactUpTo ? { value, low: value, high: value } : rangeOf(average, 1, most[size]);
  }

  const average = learnedAverageOf(runs.map(sumOf));
  const inDoubtfulBars = sumOf(met.map((size) => (doubtful.has(size) ? averages[size].value : 0)));
  // A top-tier node is in some minimal set of each family, so one that was never met shows a lost kind of set.
  const mayLackKind = sampled.isTotalDoubtful || sampled.unmet.length > unmetOutsiders;
  const total =
    mayLackKind || inDoubtfulBars > MOST_IN_DOUBTFUL_BARS * average.value ? doubted(average) : average;
  // No minimal set holds another, so there are no more than there are sets of half the nodes (Sperner).
  const count = rangeOf(total, Math.max(1, sumOf(exactCounts)), most[universe >> 1]);
  const smallest = sizes.find((size) => size > exactUpTo || exactCounts[size] > 0) ?? 0;
  return { count, mean: meanOf(runs, total, smallest, universe), histogram };
}
