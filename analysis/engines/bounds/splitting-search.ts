// Branch and bound for the splitting sets of a flat FBAS, on bitsets.
import { type IndexedFbas, NO_SET, range } from '../../../model/indexed-fbas.js';
import { popCount } from '../../kernel/pop-count.js';
import { byInfluence } from './influence.js';
import type { Example } from './size-by-size.js';
import type { Work } from './work.js';

// A state is four bitsets in one array: who may be honest on either side, who may yet be faulty, and who is.
const FIRST = 0;
const SECOND = 1;
const SUSPECT = 2;
const FAULTY = 3;
type State = Int32Array;

/**
 * Visits each splitting set of at most `most` nodes that holds none of `known` and none visited before,
 * until `visit` returns true. The search fixes the first honest node of each side, its anchor, and then
 * gives each other node to one side or to the faulty.
 */
export function searchSplittingSets(
  fbas: IndexedFbas,
  most: number,
  known: readonly number[][],
  work: Work,
  visit: (example: Example) => boolean,
): void {
  const { sets, setOf } = fbas;
  const order = byInfluence(fbas);
  const n = order.length;
  const words = (n + 31) >> 5;
  const has = (state: State, row: number, node: number): boolean =>
    (state[row * words + (node >> 5)] & (1 << node)) !== 0;
  const add = (state: State, row: number, node: number): void =>
    void (state[row * words + (node >> 5)] |= 1 << node);
  const drop = (state: State, row: number, node: number): void =>
    void (state[row * words + (node >> 5)] &= ~(1 << node));
  const nodesIn = (state: State, row: number): number[] => range(n).filter((node) => has(state, row, node));

  const thresholds = setOf.map((set) => (set === NO_SET ? Infinity : sets[set].threshold));
  const listed = new Int32Array(n * words);
  setOf.forEach((set, node) => {
    if (set !== NO_SET) for (const validator of sets[set].validators) add(listed, node, validator);
  });
  const knownWith = order.map((): (readonly number[])[] => []);
  const exclude = (set: readonly number[]): void => set.forEach((node) => knownWith[node].push(set));
  known.forEach(exclude);
  const anchors = [0, 0];
  let isDone = false as boolean;

  /** Whether a node can be satisfied on a side, and the other side's anchor too, with so many more faults. */
  const isViable = (state: State, side: number, node: number, faults: number): boolean => {
    const rival = anchors[1 - side];
    // Validators that agree already, those that would if faulty, and the same for both nodes together.
    let [own, ifFaulty, joint, countTwice, countOnce] = [0, 0, 0, 0, 0];
    for (let word = 0; word < words; word++) {
      const mine = listed[node * words + word];
      const theirs = listed[rival * words + word];
      const here = state[side * words + word];
      const there = state[(1 - side) * words + word];
      const suspect = state[SUSPECT * words + word];
      const faulty = state[FAULTY * words + word];
      const honest = (mine & here) | (theirs & there);
      const shared = mine & theirs;
      own += popCount(mine & (here | faulty));
      ifFaulty += popCount(mine & suspect & ~here);
      joint += popCount(honest) + popCount(mine & faulty) + popCount(theirs & faulty);
      countTwice += popCount(suspect & shared & ~honest);
      countOnce += popCount(suspect & ((shared & honest) | ((mine ^ theirs) & ~honest)));
    }
    const twice = Math.min(faults, countTwice);
    const gain = 2 * twice + Math.min(faults - twice, countOnce);
    return (
      own + Math.min(faults, ifFaulty) >= thresholds[node] &&
      joint + gain >= thresholds[node] + thresholds[rival]
    );
  };

  /** Takes from each side the nodes that are not viable on it. Returns false if an anchor is among them. */
  const narrow = (state: State, faults: number): boolean => {
    if (faults === 0) state.fill(0, SUSPECT * words, FAULTY * words);
    let tests = 2;
    let holds = isViable(state, FIRST, anchors[FIRST], faults);
    for (let hasChanged = true; holds && hasChanged;) {
      hasChanged = false;
      for (let side = FIRST; side <= SECOND; side++) {
        for (let node = 0; node < n; node++) {
          if (!has(state, side, node)) continue;
          tests++;
          if (isViable(state, side, node, faults)) continue;
          drop(state, side, node);
          hasChanged = true;
        }
        holds &&= has(state, side, anchors[side]);
      }
    }
    work.spend(8 * words * tests + 2 * n);
    return holds;
  };

  /** A node that still has several roles to choose from, by preference one that both anchors list. */
  const undecided = (state: State): number | undefined => {
    let [best, mostListings]: [number | undefined, number] = [undefined, -1];
    for (const node of order) {
      if (!has(state, SUSPECT, node) && !(has(state, FIRST, node) && has(state, SECOND, node))) continue;
      const listings = Number(has(listed, anchors[FIRST], node)) + Number(has(listed, anchors[SECOND], node));
      if (listings === 2) return node;
      if (listings > mostListings) [best, mostListings] = [node, listings];
    }
    return best;
  };

  const holdsKnownSet = (state: State, newest: number): boolean => {
    work.spend(3 * knownWith[newest].length);
    return knownWith[newest].some((set) => set.every((node) => has(state, FAULTY, node)));
  };

  /** Returns whether the faulty nodes so far split by themselves, which settles all choices since the last of them. */
  const extend = (state: State, faults: number): boolean => {
    if (!narrow(state, faults)) return false;
    const node = undecided(state);
    if (node === undefined) {
      const set = nodesIn(state, FAULTY);
      exclude(set);
      isDone = visit({ set, separated: [nodesIn(state, FIRST), nodesIn(state, SECOND)] });
      return true;
    }
    const isSuspect = has(state, SUSPECT, node);
    drop(state, SUSPECT, node);
    if (isSuspect) {
      const next = state.slice();
      drop(next, FIRST, node);
      drop(next, SECOND, node);
      add(next, FAULTY, node);
      if (!holdsKnownSet(next, node)) extend(next, faults - 1);
      if (isDone) return true;
    }
    if (has(state, FIRST, node) && has(state, SECOND, node)) {
      const next = state.slice();
      drop(next, SECOND, node);
      if (extend(next, faults)) return true;
      drop(state, FIRST, node);
    }
    return !isDone && extend(state, faults);
  };

  // Nodes that few list go first: they are the easiest to split off.
  const candidates = order.filter((node) => setOf[node] !== NO_SET).reverse();
  const start = new Int32Array(4 * words);
  for (const node of order) add(start, SUSPECT, node);
  for (const node of candidates) add(start, FIRST, node);
  for (const [i, first] of candidates.entries()) {
    const later = candidates.slice(i + 1);
    for (const node of later) add(start, SECOND, node);
    for (const second of later) {
      const state = start.slice();
      drop(state, FIRST, second);
      drop(state, SUSPECT, first);
      drop(state, SUSPECT, second);
      anchors[FIRST] = first;
      anchors[SECOND] = second;
      extend(state, most);
      if (isDone) return;
      drop(start, SECOND, second);
    }
    drop(start, FIRST, first);
  }
}
