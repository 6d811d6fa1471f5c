// If some nodes satisfy each other with k to spare, then any k failures leave a quorum among them.
// That holds for flat quorum sets only, and is strongest on dense networks, where searching is weakest.
import { Cascade } from '../../../model/cascade.js';
import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import { isFlat } from './counting.js';
import { byInfluence } from './influence.js';

/** The FBAS whose quorums are the sets that have so many to spare. */
function withSpare(fbas: IndexedFbas, spare: number): IndexedFbas {
  if (spare === 0) return fbas;
  return {
    ...fbas,
    sets: fbas.sets.map((set) => ({ ...set, threshold: Math.max(1, set.threshold) + spare })),
  };
}

/**
 * Ever higher lower bounds on the size of a blocking set. It must take k + 1 nodes from each set that has
 * k to spare, so disjoint ones add up. The sturdiest is taken first, and shrunk to leave room for more.
 */
export function* leastBlockingSizes(fbas: IndexedFbas, spend: (steps: number) => void): Generator<number> {
  const order = byInfluence(fbas).reverse();
  const taken: number[] = [];
  const cascadeWith = (spare: number): Cascade => {
    const cascade = new Cascade(withSpare(fbas, spare));
    cascade.failAll(taken);
    spend(8 * cascade.dependents.targets.length);
    return cascade;
  };
  let least = 0;
  let failed = isFlat(fbas) ? fbas.ids.length : 1;
  for (;;) {
    let survived = -1;
    while (failed - survived > 1) {
      const middle = (survived + failed) >> 1;
      if (cascadeWith(middle).standing > 0) survived = middle;
      else failed = middle;
    }
    if (survived < 0) return;
    const cascade = cascadeWith(survived);
    do {
      least += survived + 1;
      yield least;
      const sturdy = cascade.minimalQuorum(order);
      cascade.failAll(sturdy);
      for (const node of sturdy) taken.push(node);
      spend(cascade.steps + order.length);
      cascade.steps = 0;
    } while (cascade.standing > 0);
    failed = survived;
  }
}

/**
 * A test of whether some quorum in a cascade outlasts any `failures` more among the `allowed` nodes.
 * False only means that the counting argument does not show it.
 */
export function survivalTest(
  fbas: IndexedFbas,
  cascade: Cascade,
): (allowed: readonly number[], failures: number) => boolean {
  if (!isFlat(fbas)) return () => false;
  const { sets, setOf } = fbas;
  const n = setOf.length;
  const { starts, targets } = cascade.dependents;
  const mayFail = new Uint8Array(n);
  // For each quorum set, how many of its standing validators may fail.
  const exposed = new Int32Array(sets.length);
  const expose = (node: number, change: number): void => {
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) exposed[targets[edge] - n] += change;
    cascade.steps += starts[node + 1] - starts[node];
  };
  return (allowed, failures) => {
    mayFail.fill(0);
    exposed.fill(0);
    for (const node of allowed) {
      mayFail[node] = 1;
      expose(node, 1);
    }
    let atRisk = allowed.length;
    const giveUp = (node: number): void => {
      if (!mayFail[node]) return;
      atRisk--;
      expose(node, -1);
    };
    const start = cascade.mark;
    for (let before = Infinity; cascade.standing < before && cascade.standing > 0;) {
      before = cascade.standing;
      cascade.steps += n;
      for (let node = 0; node < n; node++) {
        if (!cascade.stands(node)) continue;
        const set = setOf[node];
        if (cascade.slackOf(set) >= Math.min(failures, exposed[set])) continue;
        giveUp(node);
        cascade.forEachFallen(cascade.fail(node), giveUp);
      }
    }
    const survives = cascade.standing > Math.min(failures, atRisk);
    cascade.undo(start);
    return survives;
  };
}
