import type { Oracle } from '../oracle.js';
import { Population } from '../population.js';
import { minimalAmong } from './minimal.js';
import { addTo } from './sizes.js';
import type { Found, Space } from './space.js';

const BATCH = 1 << 12;

/** Where the runs may have missed sets, whatever their spread says. */
export interface Doubts {
  total: boolean;
  /** 1 for each such size. */
  sizes: Float64Array;
}

/** Counts the minimal sets of an oracle, by size. */
export interface Counter {
  /** The variables that were met in a minimal set, and the smallest such set. */
  readonly met: ReadonlySet<number>;
  readonly smallest?: Found;
  /** Whether it has met every set. */
  readonly isExact: boolean;
  /** `scale` multiplies the effort. */
  run(scale: number): Float64Array;
  doubts(): Doubts;
}

/** Goes through every point of the space. */
export function exactCounter(oracle: Oracle, space: Space): Counter {
  const counts = new Float64Array(space.universe + 1);
  const met = new Set<number>();
  let smallest: Found | undefined;
  const { size } = space;
  const sets = new Population(oracle, Math.min(BATCH, size));
  for (let first = 0; first < size; first += BATCH) {
    const count = Math.min(BATCH, size - first);
    sets.rows.fill(0);
    for (let set = 0; set < count; set++) space.write(space.pointAt(first + set), sets, set);
    for (const set of minimalAmong(sets, count)) {
      const found = space.read(sets, set);
      addTo(counts, found.sizes, 1);
      for (const member of sets.members(set)) met.add(member);
      if (found.sizes.least < (smallest?.sizes.least ?? Infinity)) smallest = found;
    }
  }
  const doubts = { total: false, sizes: new Float64Array(counts.length) };
  return { met, smallest, isExact: true, run: () => counts, doubts: () => doubts };
}
