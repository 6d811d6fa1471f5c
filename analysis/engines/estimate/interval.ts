import type { Range } from '../../result.js';
import { sumOf } from './resample.js';

/** If only a few runs carry the weight, yet rarer ones may carry more, and the spread says little of the error. */
const EFFECTIVE_RUNS = { least: 6, share: 1 / 4, enough: 25 };
const LARGEST_TRUSTED_ERROR = 0.35;
/** Skewed runs understate their error, and most of all when they are too low. Set by the calibration. */
export const CAUTION = { below: 1.15, above: 1.35 };
/** Runs that all agree have only failed to meet an exception. */
export const LEAST_ERROR = 0.002;
const MISS = 0.025;

/** The mean of some unbiased runs. */
export interface Average {
  value: number;
  /** The standard error, as a share of the value. */
  error: number;
  /** How many equal runs would be as even as these. It is 1 if one run holds all the weight. */
  effectiveRuns: number;
  runs: number;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

export function averageOf(runs: readonly number[]): Average {
  const value = runs.reduce((sum, run) => sum + run / runs.length, 0);
  if (value === 0) return { value, error: Infinity, effectiveRuns: 0, runs: runs.length };
  const deviation = runs.reduce((sum, run) => sum + (run / value - 1) ** 2, 0) / runs.length;
  const error = runs.length > 1 ? Math.sqrt(deviation / (runs.length - 1)) : Infinity;
  return { value, error, effectiveRuns: runs.length / (1 + deviation), runs: runs.length };
}

/**
 * The mean of runs that learn from each other. Runs that follow a trend or a step are still learning, and say less
 * than independent ones, so the error grows as that of a series with their correlation from one to the next.
 */
export function learnedAverageOf(runs: readonly number[]): Average {
  const average = averageOf(runs);
  const deviations = runs.map((run) => run / average.value - 1);
  const squares = sumOf(deviations.map((each) => each ** 2));
  const correlation = sumOf(deviations.slice(1).map((each, i) => each * deviations[i])) / squares;
  if (!(correlation > 2 / Math.sqrt(runs.length))) return average;
  return { ...average, error: average.error * Math.sqrt((1 + correlation) / (1 - correlation)) };
}

/** The product of independent averages and a known factor. */
export function productOf(factor: number, averages: readonly Average[]): Average {
  const value = averages.reduce((product, each) => product * each.value, factor);
  if (value === 0) return averageOf([]);
  const squares = averages.reduce((product, { error }) => product * (1 + error ** 2), 1);
  const weakest = averages.reduce((a, b) => (b.effectiveRuns < a.effectiveRuns ? b : a));
  return { ...weakest, value, error: Math.sqrt(squares - 1) };
}

export function isTrusted({ error, effectiveRuns, runs }: Average): boolean {
  const { least, share, enough } = EFFECTIVE_RUNS;
  return effectiveRuns >= Math.max(least, Math.min(enough, share * runs)) && error <= LARGEST_TRUSTED_ERROR;
}

/** The 97.5% quantile of Student's t, by its series in 1/ν. From ν = 5 on it is right to 0.01. */
export function quantile(runs: number): number {
  const freedom = runs - 1;
  return 1.96 + 2.373 / freedom + 2.823 / freedom ** 2 + 2.556 / freedom ** 3;
}

/**
 * The interval of an average whose true value is proved to lie between `least` and `most`.
 * If the runs cannot be trusted, only Markov's inequality is left: an unbiased estimate is seldom
 * 40 times too high, but it can be too low by any factor.
 */
export function rangeOf(average: Average, least: number, most: number): Range {
  const value = clamp(average.value, least, most);
  if (!isTrusted(average))
    return { value, low: clamp(MISS * average.value, least, most), high: most, rough: true };
  const spread = quantile(average.effectiveRuns) * Math.max(LEAST_ERROR, average.error);
  // Around the clamped value, so that runs beyond a proof do not shrink to a point that looks exact.
  return {
    value,
    low: clamp(value * Math.exp(-CAUTION.below * spread), least, most),
    high: clamp(value * Math.exp(CAUTION.above * spread), least, most),
  };
}

/** Whether the interval reaches no further from the value than this share of it. */
export function isWithin(average: Average, share: number): boolean {
  const { value, high, rough } = rangeOf(average, 0, Infinity);
  return !rough && high <= value * (1 + share);
}

/** The share of independent draws that were hits, with Wilson's interval, corrected for continuity. */
export function shareOf(hits: number, draws: number): Range {
  const z = 1.96;
  const end = (count: number, way: number): number =>
    (count + z ** 2 / 2 + way * z * Math.sqrt(count * (1 - count / draws) + z ** 2 / 4)) / (draws + z ** 2);
  return {
    value: hits / draws,
    low: hits === 0 ? 0 : end(hits - 0.5, -1),
    high: hits === draws ? 1 : end(hits + 0.5, 1),
  };
}
