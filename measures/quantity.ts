import type { Range } from '../analysis/result.js';

/** What is known of a number: proven bounds, which are equal where it is exact, and perhaps an estimate. */
export interface Quantity {
  atLeast: number;
  atMost?: number;
  estimate?: Range;
  /** For a chance: a value of 0 or 1 is no rounded one. */
  isCertain?: true;
}

/** `null` if no number is enough, as when no set splits a network. `undefined` if it was not measured. */
export type Value = Quantity | null | undefined;

/** By the names of the measures. */
export type Values = Partial<Record<string, Value>>;

export function exactly(value?: number): Quantity | undefined {
  return value === undefined ? undefined : { atLeast: value, atMost: value };
}

/** The bounds alone, without whatever else the object holds. */
export function boundsOf(quantity?: Quantity | null): Quantity | undefined {
  return quantity ? { atLeast: quantity.atLeast, atMost: quantity.atMost } : undefined;
}

export function exactValue(value: Value): number | undefined {
  return value && value.atLeast === value.atMost ? value.atLeast : undefined;
}

/** An exact value as a range of no width, or else an estimate that is not rough. */
export function rangeOf(value: Value): Range | undefined {
  const exact = exactValue(value);
  if (exact !== undefined) return { value: exact, low: exact, high: exact };
  return value?.estimate?.rough ? undefined : value?.estimate;
}

/** Where a value lies, going by its estimate if it has one. */
export function endsOf(value: Value): { low: number; high: number } {
  if (value === null) return { low: Infinity, high: Infinity };
  return rangeOf(value) ?? { low: value?.atLeast ?? 0, high: value?.atMost ?? Infinity };
}

/** Several runs as one quantity: its bounds hold for each run, and its interval spans all of theirs. */
export interface Pooled extends Quantity {
  /** One run that has only bounds leaves all to their bounds, and one estimate makes all an estimate. */
  kind: 'exact' | 'bounds' | 'estimate';
  /** How many runs have a number. */
  runs: number;
  /** Only if all are exact. */
  mean?: number;
}

export function pool(values: readonly Value[]): Pooled | undefined {
  const known = values.filter((value) => value !== null && value !== undefined);
  const runs = known.length;
  if (runs === 0) return undefined;
  const atLeast = known.reduce((least, each) => Math.min(least, each.atLeast), Infinity);
  const most = known.reduce((greatest, each) => Math.max(greatest, each.atMost ?? Infinity), -Infinity);
  const atMost = most < Infinity ? most : undefined;
  if (atLeast === most) return { kind: 'exact', runs, atLeast, atMost, mean: atLeast };
  const ranges = known.map(rangeOf).filter((range) => range !== undefined);
  if (ranges.length < runs) return { kind: 'bounds', runs, atLeast, atMost };
  const mean = ranges.reduce((sum, { value }) => sum + value, 0) / runs;
  if (known.every((each) => exactValue(each) !== undefined))
    return { kind: 'exact', runs, atLeast, atMost, mean };
  const low = ranges.reduce((least, each) => Math.min(least, each.low), Infinity);
  const high = ranges.reduce((greatest, each) => Math.max(greatest, each.high), -Infinity);
  return { kind: 'estimate', runs, atLeast, atMost, estimate: { value: mean, low, high } };
}
