import { Cascade } from '../../../model/cascade.js';
import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Budget } from '../../kernel/node-table.js';
import { byInfluence, pruneBlockingSet } from './first-bounds.js';

const CANDIDATES = 150;
const FRUITLESS_TRIES = 60;

/**
 * Ever smaller blocking sets: fail the influential node that fells the most, until nothing stands; then
 * drop a few of those nodes at random and repair the set in the same way, for as long as that helps.
 */
export function* shrinkingBlockingSets(fbas: IndexedFbas, budget: Budget): Generator<number[]> {
  const cascade = new Cascade(fbas);
  const order = byInfluence(fbas);
  const random = new Random(0, 'blocking sets');
  const repair = (kept: number[], banned: readonly number[]): number[] => {
    const set = [...kept];
    const start = cascade.failAll(kept);
    while (cascade.standing > 0) {
      const standing = order.filter((node) => cascade.stands(node));
      let [best, fewest] = [standing[0], Infinity];
      for (const node of standing.slice(0, CANDIDATES)) {
        if (banned.includes(node) || fewest === 0) continue;
        const mark = cascade.fail(node);
        if (cascade.standing < fewest) [best, fewest] = [node, cascade.standing];
        cascade.undo(mark);
      }
      set.push(best);
      cascade.fail(best);
      budget.spend(standing.length);
    }
    cascade.undo(start);
    return pruneBlockingSet(cascade, set);
  };
  let current = repair([], []);
  yield current;
  for (let tries = 0; tries < FRUITLESS_TRIES; tries++) {
    const shuffled = random.shuffled(current);
    const dropped = shuffled.splice(0, 1 + random.below(3));
    const next = repair(shuffled, dropped.slice(0, 1));
    if (next.length < current.length) {
      tries = 0;
      yield next;
    }
    if (next.length <= current.length) current = next;
  }
}
