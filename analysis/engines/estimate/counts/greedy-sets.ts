// Minimal sets by greedy search, which also finds them where the sampler has never looked.
import { range } from '../../../../model/indexed-fbas.js';
import type { Random } from '../../../../support/random.js';
import { LANES, type Oracle } from '../oracle.js';
import { Population, Questions } from '../population.js';

const GROWN = 48;
/** How many known sets one search takes. */
export const KNOWN = 56;

/** A random order that puts the influential variables, and those of a few neighborhoods, early or late. */
function skewedOrder(size: number, neighborhoods: readonly number[][], random: Random): number[] {
  const skew = (): number => 3 * (2 * random.next() - 1) ** 3;
  const slope = skew() / size;
  const keys = range(size).map((variable) => random.coarse() + slope * variable);
  for (let left = random.below(4); left > 0; left--) {
    const shift = skew();
    for (const variable of random.pick(neighborhoods)) keys[variable] += shift;
  }
  return range(size).sort((a, b) => keys[a] - keys[b]);
}

/** Toggles the variables of each set in its own order, and takes a step back unless the answer stays `wanted`. */
function toggleWhile(sets: Population, orders: readonly number[][], wanted: 0 | 1): void {
  const questions = new Questions(sets.count);
  for (let step = 0; step < sets.oracle.size; step++) {
    orders.forEach((order, set) => {
      if (step >= order.length) return;
      sets.toggle(set, order[step]);
      questions.add(set);
    });
    const asked = questions.ask(sets);
    for (let i = 0; i < asked; i++) {
      const set = questions.sets[i];
      if (questions.passes[i] !== wanted) sets.toggle(set, orders[set][step]);
    }
  }
}

/** The order, with some variables moved to its end. */
function endingWith(order: number[], last: readonly number[]): number[] {
  const isLast = new Set(last);
  return [
    ...order.filter((variable) => !isLast.has(variable)),
    ...order.filter((variable) => isLast.has(variable)),
  ];
}

/**
 * Sets that pass are shrunk to minimal ones. They begin in three ways:
 * - As large as a set can grow without passing, which keeps clear of small minimal sets, and one variable more.
 *   That one cannot be lost again. It is one of the `unmet` variables where it can be.
 * - As one of the `known` minimal sets, with a neighborhood that it gives up last. This leads to related kinds.
 * - As the full set.
 */
export function greedySets(
  oracle: Oracle,
  neighborhoods: readonly number[][],
  { unmet, known }: { unmet: readonly number[]; known: readonly number[][] },
  random: Random,
): Population {
  const sets = new Population(oracle, LANES);
  const order = (): number[] => skewedOrder(oracle.size, neighborhoods, random);
  const sought = range(GROWN).map(() => (unmet.length > 0 ? [random.pick(unmet)] : []));
  const growth = sought.map((last) => endingWith(order(), last));
  toggleWhile(sets, growth, 0);

  const shrinking = range(LANES).map((set) => {
    const outside = range(oracle.size).filter((variable) => !sets.has(set, variable));
    let [added, last]: number[][] = [outside, []];
    if (set < GROWN)
      added = [sought[set].find((variable) => !sets.has(set, variable)) ?? random.pick(outside)];
    else if (set - GROWN < known.length) {
      last = random.pick(neighborhoods);
      added = [...new Set([...known[set - GROWN], ...last])];
    }
    for (const variable of added) sets.toggle(set, variable);
    return endingWith(order(), last).filter((variable) => sets.has(set, variable));
  });
  toggleWhile(sets, shrinking, 1);
  return sets;
}
