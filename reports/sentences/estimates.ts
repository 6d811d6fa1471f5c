// How estimates are written, so that none passes for an exact value, and no rough one for a usable one.
import type { AnalysisResult, Effort, PartialFamily, Range } from '../../analysis/result.js';
import type { Row } from '../../support/csv.js';
import { grouped, listed } from '../../support/text.js';

export type Quantity = 'count' | 'size' | 'chance';
type Rounding = (value: number) => number;

export const ESTIMATE_NOTE = '≈ marks an estimate from sampling, with its 95% interval in brackets.';

const MOST_DIGITS = 4;
// A double's error must not move an end that is round already.
const SLACK = 1e-9;
const down: Rounding = (value) => Math.floor(value + SLACK);
const up: Rounding = (value) => Math.ceil(value - SLACK);

const exponentOf = (value: number): number => Number(value.toExponential().split('e')[1]);

/** The power of ten of the last digit that an interval warrants: two digits of a margin below 2, else one. */
function lastPlace({ value, low, high }: Range, quantity: Quantity): number {
  const finest = Math.max(exponentOf(value) - MOST_DIGITS + 1, quantity === 'count' ? 0 : -Infinity);
  return high > low ? Math.max(finest, exponentOf((high - low) / 4)) : finest;
}

function numberText(value: number, place: number, round: Rounding): string {
  if (value < 1e-300) return '0';
  const last = Math.min(place, exponentOf(value));
  const units = round(value / 10 ** last);
  const rounded = Number(`${units}e${last}`);
  if (rounded >= 1e6 || rounded < 0.001) return rounded.toExponential(String(units).length - 1);
  return last >= 0 ? grouped(rounded) : rounded.toFixed(-last);
}

/** An estimate's numbers, no finer than its interval warrants. The ends are rounded outwards. */
export function digitsOf(range: Range, quantity: Quantity): Record<'value' | 'low' | 'high', string> {
  const place = lastPlace(range, quantity);
  return {
    value: numberText(range.value, place, Math.round),
    low: numberText(range.low, place, down),
    high: numberText(range.high, place, up),
  };
}

/** "≈4.5e+8 (4.2e+8 to 4.9e+8)". A rough range gets no numbers, since a number would be cited. */
export function estimateText(range: Range, quantity: Quantity): string {
  if (range.rough) return 'too rough to estimate';
  // As with exact chances, none is shown as a certainty.
  if (quantity === 'chance' && range.low >= 0.9995) return '≈1 (over 0.999)';
  const { value, low, high } = digitsOf(range, quantity);
  return `≈${value} (${low} to ${high})`;
}

export function isUsable(range?: Range): range is Range {
  return range !== undefined && !range.rough;
}

/** For a CSV file. A rough range is only flagged, since a script would plot its numbers with the others. */
export function estimateCells(name: string, range?: Range): Row {
  const usable = isUsable(range) ? range : undefined;
  return {
    [`${name}_estimate`]: usable?.value,
    [`${name}_estimate_low`]: usable?.low,
    [`${name}_estimate_high`]: usable?.high,
    [`${name}_estimate_rough`]: range && range.rough === true,
  };
}

/** As `--effort` takes it. */
export function effortText(effort: number | Effort): string {
  if (typeof effort === 'number') return String(effort);
  return Object.entries(effort)
    .map(([name, runs]) => `${name}=${runs}`)
    .join(',');
}

export function repeatFlags({ seed, effort }: NonNullable<AnalysisResult['estimation']>): string {
  return `--seed ${seed} --effort ${effortText(effort)}`;
}

export function estimationCells(estimation: AnalysisResult['estimation'], prefix = ''): Row {
  return {
    [`${prefix}estimate_seed`]: estimation?.seed,
    [`${prefix}estimate_effort`]: estimation && effortText(estimation.effort),
  };
}

export interface SampledSize {
  size: number;
  /** Absent where sampling met no set. */
  range?: Range;
  /** Sampling met none, but a set of this size is known. */
  isProved: boolean;
}

/** The sizes beyond those that are counted exactly, up to the largest that sampling met. */
export function sampledSizes({ estimate, completeUpToSize, smallest }: PartialFamily): SampledSize[] {
  const histogram: Partial<Record<string, Range>> = estimate?.histogram ?? {};
  const largest = Math.max(completeUpToSize, ...Object.keys(histogram).map(Number));
  return Array.from({ length: largest - completeUpToSize }, (_, i) => {
    const size = completeUpToSize + 1 + i;
    const range = histogram[size];
    return { size, range, isProved: !range && size === smallest?.atLeast && size === smallest.atMost };
  });
}

export const isUnseen = ({ range, isProved }: SampledSize): boolean => !range && !isProved;

/** The first and last of each stretch of consecutive sizes. */
export function stretchesOf(sizes: readonly number[]): [first: number, last: number][] {
  const stretches: [number, number][] = [];
  for (const size of sizes) {
    const open = stretches.at(-1);
    if (open?.[1] === size - 1) open[1] = size;
    else stretches.push([size, size]);
  }
  return stretches;
}

/** "3–5, 9". */
export function sizesText(sizes: readonly number[]): string {
  const texts = stretchesOf(sizes).map(([first, last]) => (first === last ? `${first}` : `${first}–${last}`));
  return texts.length > 9 ? `${sizes.length} from ${sizes[0]} to ${sizes[sizes.length - 1]}` : listed(texts);
}
