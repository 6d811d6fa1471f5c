import type { Random } from '../../../support/random.js';

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** Systematic resampling: each index comes in proportion to its weight, rounded up or down by chance. */
export function resample(
  weights: Float64Array | Uint8Array,
  random: Random,
  count = weights.length,
): Int32Array {
  const step = sumOf(weights) / count;
  const last = weights.findLastIndex((weight) => weight > 0);
  const parents = new Int32Array(count);
  const offset = random.next();
  let parent = 0;
  let reached = weights[0];
  for (let i = 0; i < parents.length; i++) {
    while (reached <= (i + offset) * step && parent < last) {
      parent++;
      reached += weights[parent];
    }
    parents[i] = parent;
  }
  return parents;
}
