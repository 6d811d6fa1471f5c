import { Cascade } from '../../../../model/cascade.js';
import { cheapest, type Contracted } from '../../modules.js';
import { byInfluence } from '../influence.js';
import type { Example } from '../size-by-size.js';
import type { Work } from '../work.js';

/** Branch and bound over whole modules: a blocking set of at most so many nodes, or false if there is none. */
export function blockingByModules(
  { fbas, trees }: Contracted,
  work: Work,
): (most: number) => Example | false {
  const stoppers = trees.map((tree) => cheapest(tree, 'stop'));
  const order = byInfluence(fbas).sort((a, b) => stoppers[a].length - stoppers[b].length);
  const leastCost = Math.min(...stoppers.map(({ length }) => length));

  return (most) => {
    const cascade = new Cascade(fbas);
    const failed: number[] = [];

    /** A first node must fall by its quorum set, unless the failures take all that stand. */
    const canSpread = (failures: number): boolean =>
      cascade.standing <= failures ||
      order.some((module) => cascade.stands(module) && isNearFalling(fbas.setOf[module], failures));
    // One failure can cost a nested quorum set several entries.
    const isNearFalling = (set: number, failures: number): boolean =>
      fbas.sets[set].inner.length > 0 || cascade.slackOf(set) < failures;

    const extend = (from: number, budget: number): boolean => {
      if (cascade.standing === 0) return true;
      work.spend(2 * order.length);
      work.collect(cascade);
      if (!canSpread(Math.floor(budget / leastCost))) return false;
      for (let place = from; place < order.length; place++) {
        const module = order[place];
        if (stoppers[module].length > budget) break;
        if (!cascade.stands(module)) continue;
        const mark = cascade.fail(module);
        failed.push(module);
        if (extend(place + 1, budget - stoppers[module].length)) return true;
        failed.pop();
        cascade.undo(mark);
      }
      return false;
    };
    return extend(0, most) && { set: failed.flatMap((module) => stoppers[module]) };
  };
}
