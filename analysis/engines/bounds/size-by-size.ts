import type { Allowance, FamilyName, Findings } from '../engine.js';

/** More sets of one size than this are not listed. */
export const MAX_LISTED = 200_000;
// Once the smallest size is proved, one more bar of the histogram is worth only this share of the time left.
const SHARE_FOR_EXTRAS = 0.2;

/**
 * Finds all minimal sets of one size after another, until the next size would take too long.
 * `setsOfSize` gets the smaller sets, and returns nothing if there are too many to list.
 * `isFinished` is asked after each size without a set.
 */
export function goSizeBySize(
  name: FamilyName,
  { from, nodeCount }: { from: number; nodeCount: number },
  findings: Findings,
  allowance: Allowance,
  setsOfSize: (size: number, smaller: readonly number[][]) => number[][] | undefined,
  isFinished?: (sets: readonly number[][]) => boolean,
): void {
  let sets: number[][] = [];
  let previous = Infinity;
  for (let size = from; size <= nodeCount; size++) {
    findings.progress(`${name}: trying sets of ${size}`);
    const start = allowance.secondsLeft();
    const found = setsOfSize(size, sets);
    if (!found) return;
    sets = sets.concat(found);
    findings.upToSize(name, size, sets);
    if (found.length === 0 && isFinished?.(sets)) return;
    const left = allowance.secondsLeft();
    const took = start - left;
    // Short runs are too noisy to tell the growth by.
    const expected = took * Math.max(2, took / Math.max(previous, 0.02));
    if (size < nodeCount && expected > left * (sets.length > 0 ? SHARE_FOR_EXTRAS : 2)) return;
    previous = took;
  }
}
