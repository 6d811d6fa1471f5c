import { adjacencyOf, targetsOf } from '../../../model/adjacency.js';
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, range } from '../../../model/indexed-fbas.js';
import type { Budget } from '../../kernel/node-table.js';

const PROBED_NODES = 300;

/**
 * Tries to prove quorum intersection of a flat FBAS without search; false only means that it could not.
 *
 * Two nodes conflict if they share more validators than both together can spare, for then their slices meet.
 * If no quorum stands without a node and those it conflicts with, that node is in neither of two disjoint
 * quorums, and is taken away. Once no quorum stands at all, there are no two disjoint ones.
 */
export function provesIntersection(fbas: IndexedFbas, order: readonly number[], budget: Budget): boolean {
  const { sets, setOf } = fbas;
  const cascade = new Cascade(fbas);
  const nodes = range(setOf.length);
  const listers = adjacencyOf(nodes.length, (visit) => {
    sets.forEach(({ validators }, set) => {
      for (const node of validators) visit(node, set);
    });
  });
  const isRuledOut = (node: number): boolean => {
    const shared = new Int32Array(sets.length);
    for (const validator of sets[setOf[node]].validators) {
      if (cascade.stands(validator)) for (const set of targetsOf(listers, validator)) shared[set]++;
    }
    const spare = cascade.slackOf(setOf[node]);
    budget.spend(nodes.length);
    return cascade.isBlocking([
      node,
      ...nodes.filter(
        (other) => cascade.stands(other) && shared[setOf[other]] > spare + cascade.slackOf(setOf[other]),
      ),
    ]);
  };
  for (let before = Infinity; cascade.standing < before;) {
    before = cascade.standing;
    for (const node of order.filter((each) => cascade.stands(each)).slice(0, PROBED_NODES)) {
      if (cascade.stands(node) && isRuledOut(node)) cascade.fail(node);
    }
  }
  return cascade.standing === 0;
}
