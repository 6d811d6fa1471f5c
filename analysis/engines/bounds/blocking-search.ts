import { Cascade } from '../../../model/cascade.js';
import { ascending, type IndexedFbas } from '../../../model/indexed-fbas.js';
import { byInfluence } from './influence.js';
import { survivalTest } from './spare.js';
import type { Work } from './work.js';

/**
 * Visits each minimal blocking set of one size, until `visit` returns true. Each must hit every quorum,
 * so the search branches on the members of one.
 */
export function searchBlockingSets(
  fbas: IndexedFbas,
  size: number,
  work: Work,
  visit: (set: number[]) => boolean,
): void {
  const cascade = new Cascade(fbas);
  const intact = new Cascade(fbas);
  const survives = survivalTest(fbas, cascade);
  const chosen: number[] = [];
  const isMinimal = (set: number[]): boolean =>
    set.every((node) => !intact.isBlocking(set.filter((other) => other !== node)));
  // A node that falls with one that does not block cannot block either.
  const clearedIn = new Float64Array(fbas.ids.length);
  let visits = 0;

  const complete = (allowed: readonly number[]): boolean => {
    const now = ++visits;
    const clear = (node: number): void => void (clearedIn[node] = now);
    for (const node of allowed) {
      if (clearedIn[node] === now) continue;
      const mark = cascade.fail(node);
      const blocks = cascade.standing === 0;
      if (!blocks) cascade.forEachFallen(mark, clear);
      cascade.undo(mark);
      if (!blocks) continue;
      const set = [...chosen, node];
      if (isMinimal(set) && visit(set.sort(ascending))) return true;
      work.collect(intact);
    }
    return false;
  };

  const extend = (candidates: readonly number[]): boolean => {
    let allowed = candidates.filter((node) => cascade.stands(node));
    work.spend(5 * candidates.length);
    work.collect(cascade);
    const failures = size - chosen.length;
    if (failures === 1) return complete(allowed);
    if (survives(allowed, failures)) return false;
    const quorum = new Set(cascade.minimalQuorum(allowed.toReversed()));
    for (const node of allowed.filter((each) => quorum.has(each))) {
      // Later branches leave this node out, so that no set is found twice.
      allowed = allowed.filter((other) => other !== node);
      const mark = cascade.fail(node);
      chosen.push(node);
      if (cascade.standing > 0 && extend(allowed)) return true;
      chosen.pop();
      cascade.undo(mark);
      if (
        survives(
          allowed.filter((each) => cascade.stands(each)),
          failures,
        )
      )
        return false;
    }
    return false;
  };

  work.spend(20 * cascade.dependents.targets.length);
  extend(byInfluence(fbas));
}
