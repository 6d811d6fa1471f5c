import { Cascade } from '../../../model/cascade.js';
import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import type { Budget } from '../../kernel/node-table.js';
import type { Engine } from '../engine.js';
import { isFlat, leastBlockingSize } from './counting.js';
import { byInfluence } from './first-bounds.js';
import { shrinkingBlockingSets } from './greedy-blocking.js';
import { goSizeBySize, MAX_LISTED } from './size-by-size.js';

/** The minimal blocking sets of one size. Each must hit every quorum, so the search branches on one quorum's members. */
function* blockingSetsOfSize(fbas: IndexedFbas, size: number, budget: Budget): Generator<number[], void> {
  const cascade = new Cascade(fbas);
  const intact = new Cascade(fbas);
  const chosen: number[] = [];
  const isMinimal = (set: number[]): boolean =>
    set.every((node) => !intact.isBlocking(set.filter((other) => other !== node)));
  // A node that falls with one that does not block cannot block either.
  const clearedIn = new Float64Array(fbas.ids.length);
  let visits = 0;

  function* complete(allowed: number[]): Generator<number[], void> {
    const visit = ++visits;
    for (const node of allowed) {
      if (clearedIn[node] === visit) continue;
      const mark = cascade.fail(node);
      const blocks = cascade.standing === 0;
      if (!blocks) cascade.forEachFallen(mark, (fallen) => (clearedIn[fallen] = visit));
      cascade.undo(mark);
      if (blocks && isMinimal([...chosen, node])) yield [...chosen, node];
    }
  }

  function* extend(candidates: number[]): Generator<number[], void> {
    let allowed = candidates.filter((node) => cascade.stands(node));
    budget.spend(allowed.length);
    if (chosen.length === size - 1) return yield* complete(allowed);
    const quorum = new Set(cascade.minimalQuorum(allowed.toReversed()));
    for (const node of allowed.filter((each) => quorum.has(each))) {
      // Later branches leave this node out, so that no set is found twice.
      allowed = allowed.filter((other) => other !== node);
      const mark = cascade.fail(node);
      chosen.push(node);
      if (cascade.standing > 0) yield* extend(allowed);
      chosen.pop();
      cascade.undo(mark);
    }
  }

  yield* extend(byInfluence(fbas));
}

/** Closes in on the smallest blocking set from above, greedily, and then from below, exactly. */
export const blockingBounds: Engine = ({ fbas }, findings, allowance) => {
  findings.progress('blocking: looking for small sets');
  for (const set of shrinkingBlockingSets(fbas, allowance)) findings.example('blocking', set);
  const sizes = { from: isFlat(fbas) ? leastBlockingSize(fbas) : 1, nodeCount: fbas.ids.length };
  goSizeBySize('blocking', sizes, findings, allowance, (size) => {
    const sets: number[][] = [];
    for (const set of blockingSetsOfSize(fbas, size, allowance)) {
      if (sets.length === 0) findings.example('blocking', set);
      if (sets.push(set) > MAX_LISTED) return undefined;
    }
    return sets;
  });
};
