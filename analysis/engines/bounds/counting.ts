// Lower bounds that follow from counting alone. They hold for flat quorum sets only, and are
// strongest on dense networks, where searching and solving are weakest.
import { type IndexedFbas, NO_SET } from '../../../model/indexed-fbas.js';

const MAX_COMPARISONS = 200_000_000;

export const isFlat = ({ sets }: IndexedFbas): boolean => sets.every(({ inner }) => inner.length === 0);

/** Two sides that satisfy thresholds t and t′ among u validators in all share t + t′ − u of them, who must be faulty. */
export function leastSplittingSize({ ids, sets, setOf }: IndexedFbas): number {
  const used = [...new Set(setOf)].filter((set) => set !== NO_SET).map((set) => sets[set]);
  if (used.length * used.reduce((sum, { validators }) => sum + validators.length, 0) > MAX_COMPARISONS)
    return 0;
  const namedBy = new Int32Array(ids.length).fill(-1);
  let least = Infinity;
  for (const [i, first] of used.entries()) {
    for (const node of first.validators) namedBy[node] = i;
    for (const second of used.slice(i)) {
      const named = second.validators.reduce(
        (count, node) => count + (namedBy[node] === i ? 0 : 1),
        first.validators.length,
      );
      least = Math.min(least, first.threshold + second.threshold - named);
      if (least <= 0) return 0;
    }
  }
  return least;
}
