import type { FamilyName, Findings, QuorumPair } from '../engine.js';
import type { Work } from './work.js';

/** More sets of one size than this are not listed. */
export const MAX_LISTED = 200_000;
// Short searches say little about how the work grows.
const LEAST_TELLING_STEPS = 1e6;
// A size may take this many times the steps that were expected of it.
const BENEFIT_OF_DOUBT = 10;

export interface Example {
  set: number[];
  separated?: QuorumPair;
}

/** An exhaustive search for the sets of one family. */
export interface SizeSearch {
  /** A set of this size, or false if there is none. It is asked only once no smaller set exists. */
  find(size: number): Example | false;
  /** All minimal sets of a size, given all smaller ones, or nothing if they are too many. */
  list(size: number, smaller: readonly number[][]): number[][] | undefined;
}

/** What is proved of the smallest size. While no example is known, `atMost` is above the number of nodes. */
export interface Gap {
  atLeast: number;
  atMost: number;
}

/**
 * Rules out one size after another until the gap is closed, and returns whether it is. Without a number of
 * steps, it goes on for long only while the growth of its work lets it hope to get there.
 */
export function closeGap(
  name: FamilyName,
  gap: Gap,
  search: Pick<SizeSearch, 'find'>,
  findings: Findings,
  work: Work,
  steps?: number,
): boolean {
  const end = work.done + (steps ?? work.patient);
  let [earlier, last] = [0, 0];
  while (gap.atLeast < gap.atMost) {
    const sizesLeft = gap.atMost - gap.atLeast;
    const growth = Math.max(2, last / Math.max(earlier, LEAST_TELLING_STEPS));
    const isOnCourse = steps === undefined && last * growth ** sizesLeft <= work.generous;
    const isLastChance = steps === undefined && sizesLeft === 1;
    const start = work.done;
    const allowed = Math.max(
      end - start,
      isOnCourse ? BENEFIT_OF_DOUBT * last * growth : 0,
      isLastChance ? 2 * work.patient : 0,
    );
    const found = work.within(allowed, () => search.find(gap.atLeast));
    if (found === undefined) return false;
    if (found) {
      gap.atMost = gap.atLeast;
      findings.example(name, found.set, found.separated);
    } else {
      gap.atLeast++;
      findings.atLeast(name, gap.atLeast);
    }
    [earlier, last] = [last, work.done - start];
  }
  return true;
}

/** Asks for ever smaller sets, which a search often finds long before it can rule any out. Its `find` must take smaller ones too. */
export function lowerUpperBound(
  name: FamilyName,
  gap: Gap,
  search: Pick<SizeSearch, 'find'>,
  findings: Findings,
  work: Work,
): void {
  const end = work.done + work.patient;
  while (gap.atLeast < gap.atMost) {
    const found = work.within(Math.min(work.modest, end - work.done), () => search.find(gap.atMost - 1));
    if (found === undefined) return;
    if (found) {
      gap.atMost = found.set.length;
      findings.example(name, found.set, found.separated);
    } else {
      gap.atLeast = gap.atMost;
      findings.atLeast(name, gap.atLeast);
    }
  }
}

/**
 * Lists the minimal sets of one size after another, from the smallest, within so many steps in all.
 * `isFinished` is asked after each size without a set.
 */
export function listSizeBySize(
  name: FamilyName,
  sizes: { from: number; to: number },
  search: SizeSearch,
  findings: Findings,
  work: Work,
  steps = work.modest,
  isFinished?: (sets: readonly number[][]) => boolean,
): void {
  let sets: number[][] = [];
  let end = work.done + steps;
  for (let size = sizes.from; size <= sizes.to; size++) {
    const start = work.done;
    // How many smallest sets there are is worth more than any later bar.
    const allowed = size === sizes.from ? Math.max(steps, 2 * work.modest) : end - start;
    const found = work.within(allowed, () => search.list(size, sets));
    if (!found) return;
    sets = sets.concat(found);
    findings.upToSize(name, size, sets);
    if (found.length === 0 && isFinished?.(sets)) return;
    // Each report builds a diagram of all sets so far.
    end -= 100 * size * sets.length;
    const wouldOverrun = work.done + (work.done - start) > end;
    if (wouldOverrun) return;
  }
}
