// Lower bounds that follow from counting alone. They hold for flat quorum sets and choices of them, and are
// strongest on dense networks, where searching and solving are weakest.
import { type IndexedFbas, type IndexedSet, NO_SET } from '../../../model/indexed-fbas.js';

const MAX_COMPARISONS = 200_000_000;

export const isFlat = ({ sets }: IndexedFbas): boolean => sets.every(({ inner }) => inner.length === 0);

/** The flat sets of which each node needs one, as in a change that is half done. Nothing, if some set is of another form. */
function flatChoices({ sets, setOf }: IndexedFbas): IndexedSet[] | undefined {
  const reached = new Set(setOf.filter((set) => set !== NO_SET));
  const flat: IndexedSet[] = [];
  for (const set of reached) {
    const { threshold, validators, inner } = sets[set];
    if (inner.length === 0) flat.push(sets[set]);
    else if (threshold === 1 && validators.length === 0) for (const each of inner) reached.add(each);
    else return undefined;
  }
  return flat;
}

/**
 * Two sides that satisfy thresholds t and t′ among u validators in all share t + t′ − u of them, who must be faulty.
 * Gives the two sets for which that is least, unless it proves nothing.
 */
export function weakestPair(fbas: IndexedFbas): { shared: number; pair: IndexedSet[] } | undefined {
  const used = flatChoices(fbas);
  if (
    !used ||
    used.length * used.reduce((sum, { validators }) => sum + validators.length, 0) > MAX_COMPARISONS
  )
    return undefined;
  const namedBy = new Int32Array(fbas.ids.length).fill(-1);
  let weakest = { shared: Infinity, pair: [] as IndexedSet[] };
  for (const [i, first] of used.entries()) {
    for (const node of first.validators) namedBy[node] = i;
    for (const second of used.slice(i)) {
      const named = second.validators.reduce(
        (count, node) => count + (namedBy[node] === i ? 0 : 1),
        first.validators.length,
      );
      const shared = first.threshold + second.threshold - named;
      if (shared <= 0) return undefined;
      if (shared < weakest.shared) weakest = { shared, pair: [first, second] };
    }
  }
  return weakest;
}

export function leastSplittingSize(fbas: IndexedFbas): number {
  return weakestPair(fbas)?.shared ?? 0;
}
