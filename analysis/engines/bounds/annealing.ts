import { adjacencyOf } from '../../../model/adjacency.js';
import { type IndexedFbas, NO_SET, range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Example } from './size-by-size.js';
import type { Work } from './work.js';

// A role is the set of sides that a node agrees with.
const ABSENT = 0;
const FIRST = 1;
const SECOND = 2;
const FAULTY = FIRST | SECOND;
const SWAPS_PER_NODE = 100;
const HOTTEST = 1.5;

/**
 * Looks for splitting sets of a flat FBAS by simulated annealing: nodes swap roles until no honest one
 * lacks a validator. The search returned tries one size until it succeeds or its steps run out.
 */
export function splitByAnnealing({ sets, setOf }: IndexedFbas, work: Work): (size: number) => Example {
  const n = setOf.length;
  const random = new Random(0, 'splitting sets');
  const thresholds = setOf.map((set) => (set === NO_SET ? n + 1 : sets[set].threshold));
  const { starts, targets } = adjacencyOf(n, (visit) => {
    setOf.forEach((set, node) => {
      if (set !== NO_SET) for (const validator of sets[set].validators) visit(validator, node);
    });
  });
  const roles = new Uint8Array(n);
  const [onFirst, onSecond] = [new Int32Array(n), new Int32Array(n)];

  const assign = (node: number, role: number): void => {
    const first = (role & FIRST) - (roles[node] & FIRST);
    const second = ((role & SECOND) - (roles[node] & SECOND)) / SECOND;
    roles[node] = role;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      onFirst[targets[edge]] += first;
      onSecond[targets[edge]] += second;
    }
  };
  const swap = (one: number, other: number): void => {
    const role = roles[one];
    assign(one, roles[other]);
    assign(other, role);
  };
  const totalLack = (): number => {
    let lack = 0;
    for (let node = 0; node < n; node++) {
      if (roles[node] === FIRST) lack += Math.max(0, thresholds[node] - onFirst[node]);
      if (roles[node] === SECOND) lack += Math.max(0, thresholds[node] - onSecond[node]);
    }
    return lack;
  };

  /** Swaps keep the number of nodes in each role, so each attempt draws them anew. */
  const deal = (size: number): void => {
    const absent = Math.floor((n - size - 1) * random.next() ** 4);
    const first = 1 + random.below((n - size - absent) >> 1);
    random.shuffled(range(n)).forEach((node, place) => {
      if (place < size) assign(node, FAULTY);
      else if (place < size + absent) assign(node, ABSENT);
      else assign(node, place < size + absent + first ? FIRST : SECOND);
    });
  };

  const anneal = (): boolean => {
    const swaps = SWAPS_PER_NODE * n;
    work.spend(swaps * (20 + n + (6 * targets.length) / n));
    let lack = totalLack();
    for (let left = swaps; left > 0 && lack > 0; left--) {
      const [one, other] = [random.below(n), random.below(n)];
      if (roles[one] === roles[other]) continue;
      swap(one, other);
      const next = totalLack();
      const temperature = (HOTTEST * left) / swaps;
      if (next <= lack || random.next() < Math.exp((lack - next) / temperature)) lack = next;
      else swap(one, other);
    }
    return lack === 0;
  };

  const nodesAs = (role: number): number[] => range(n).filter((node) => roles[node] === role);
  return (size) => {
    // Two nodes must be left to be split.
    do deal(Math.min(size, n - 2));
    while (!anneal());
    return { set: nodesAs(FAULTY), separated: [nodesAs(FIRST), nodesAs(SECOND)] };
  };
}
