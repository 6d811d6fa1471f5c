// Branch and bound for splitting sets over whole modules with flat quorum sets, each a bit of one word.
import { type IndexedFbas, NO_SET, range } from '../../../../model/indexed-fbas.js';
import { popCount } from '../../../kernel/pop-count.js';
import type { Contracted } from '../../modules.js';
import { isFlat } from '../counting.js';
import { byInfluence } from '../influence.js';
import type { Example } from '../size-by-size.js';
import type { Work } from '../work.js';
import { ROLE, type SplitCosts, splitCostsOf, splitOfRoles } from './costs.js';

const MOST_MODULES = 32;

export function suitsModuleSearch({ fbas }: Contracted): boolean {
  return fbas.ids.length <= MOST_MODULES && isFlat(fbas);
}

const lowestOf = (mask: number): number => 31 - Math.clz32(mask & -mask);
const maskOf = (modules: readonly number[]): number =>
  modules.reduce((mask, module) => mask | (1 << module), 0);

/** Sets of modules, and the faulty nodes that are left to spend. */
interface State {
  /** Those that may count for each side, and those whose quorum set it must satisfy. */
  first: number;
  second: number;
  mustFirst: number;
  mustSecond: number;
  bought: number;
  /** Those without a role so far. */
  open: number;
  budget: number;
}

/** Fixes an anchor for each side, the first module that has an honest node there, and then gives each module a role. */
class Search {
  private readonly costs: SplitCosts;
  private readonly leastBought: number;
  private readonly order: number[];
  private readonly listed: Int32Array;
  private readonly listers: Int32Array;
  private readonly thresholds: Int32Array;
  private readonly gains: Int32Array;
  private anchors = [0, 0];
  /** Whether a split of modules was met that is none of nodes, for lack of spare ones. */
  isInconclusive = false;
  found?: Example;

  constructor(
    private readonly network: IndexedFbas,
    private readonly contracted: Contracted,
    private readonly work: Work,
  ) {
    const { sets, setOf } = contracted.fbas;
    this.costs = splitCostsOf(contracted);
    this.leastBought = Math.min(...this.costs.bought);
    this.order = byInfluence(contracted.fbas);
    this.listed = Int32Array.from(setOf, (set) => (set === NO_SET ? 0 : maskOf(sets[set].validators)));
    this.listers = this.listed.map((_, module) =>
      maskOf(this.order.filter((each) => this.listed[each] & (1 << module))),
    );
    this.thresholds = Int32Array.from(setOf, (set) => (set === NO_SET ? 1 : sets[set].threshold));
    this.gains = new Int32Array(network.ids.length + 1);
  }

  run(most: number): void {
    const { hasSpare } = this.costs;
    const budget = Math.min(most, this.network.ids.length);
    // Modules that few list go first: they are the easiest to split off.
    const candidates = this.order.toReversed();
    for (const [i, a] of candidates.entries()) {
      for (const [j, b] of candidates.entries()) {
        if (j < i || (j === i && typeof this.contracted.trees[a] === 'number')) continue;
        this.anchors = [a, b];
        // An anchor without a spare node counts for its own side alone, and the anchor of both for neither.
        const [wholeA, wholeB] = this.anchors.map((anchor) => (hasSpare[anchor] ? 0 : 1 << anchor));
        const first = maskOf(candidates.slice(i)) & ~wholeB;
        const second = maskOf(candidates.slice(j)) & ~wholeA;
        const open = maskOf(candidates) & ~wholeA & ~wholeB;
        if (this.extend({ first, second, mustFirst: 1 << a, mustSecond: 1 << b, bought: 0, open, budget }))
          return;
      }
    }
  }

  /** How many entries a module could spare on a side, if all the budget went into buying for it. */
  private slackOf(module: number, side: number, { bought, open, budget }: State): number {
    const listed = this.listed[module];
    const affordable = Math.min(Math.floor(budget / this.leastBought), popCount(listed & open & ~side));
    return popCount(listed & (side | bought)) + affordable - this.thresholds[module];
  }

  /** Those of a side's modules that it may still satisfy. */
  private narrowed(side: number, state: State): number {
    let kept = side;
    for (let before = ~kept; before !== kept;) {
      before = kept;
      for (let rest = kept & state.open; rest !== 0; rest &= rest - 1)
        if (this.slackOf(lowestOf(rest), kept, state) < 0) kept &= ~(rest & -rest);
    }
    return kept;
  }

  /** The one of these modules with the least slack, or 0 if that cannot be satisfied. */
  private tightest(modules: number, side: number, state: State): number {
    let tightest = 0;
    let least = Infinity;
    for (let rest = modules; rest !== 0; rest &= rest - 1) {
      const slack = this.slackOf(lowestOf(rest), side, state);
      if (slack >= least) continue;
      least = slack;
      tightest = rest & -rest;
    }
    return least < 0 ? 0 : tightest;
  }

  private thresholdsOf(modules: number): number {
    let sum = 0;
    for (let rest = modules; rest !== 0; rest &= rest - 1) sum += this.thresholds[lowestOf(rest)];
    return sum;
  }

  /**
   * Whether the sum of these modules' thresholds can be met, with both sides weighing the same. An open module
   * counts for the side that gains more by it, and for the other too at a price. The best buys are a knapsack problem.
   */
  private canMeet(
    ofFirst: number,
    ofSecond: number,
    { first, second, bought, open, budget }: State,
  ): boolean {
    const { gains, listers, costs } = this;
    const weightOfFirst = popCount(ofSecond);
    const weightOfSecond = popCount(ofFirst);
    let lacking = weightOfFirst * this.thresholdsOf(ofFirst) + weightOfSecond * this.thresholdsOf(ofSecond);
    for (let spent = 0; spent <= budget; spent++) gains[spent] = 0;
    for (let module = 0; module < listers.length; module++) {
      const bit = 1 << module;
      const forFirst = weightOfFirst * popCount(listers[module] & ofFirst);
      const forSecond = weightOfSecond * popCount(listers[module] & ofSecond);
      const onFirst = (first | bought) & bit ? forFirst : 0;
      const onSecond = (second | bought) & bit ? forSecond : 0;
      const free = open & bit ? Math.max(onFirst, onSecond) : onFirst + onSecond;
      lacking -= free;
      const gain = forFirst + forSecond - free;
      if (!(open & bit) || gain === 0) continue;
      const price = (first & second & bit ? costs.shared : costs.bought)[module];
      for (let spent = budget; spent >= price; spent--)
        gains[spent] = Math.max(gains[spent], gains[spent - price] + gain);
    }
    return gains[budget] >= lacking;
  }

  private extend(state: State): boolean {
    if (state.budget < 0) return false;
    this.work.spend(this.order.length * (10 + state.budget));
    state.first = this.narrowed(state.first, state);
    state.second = this.narrowed(state.second, state);
    const { first, second, mustFirst, mustSecond, bought, budget } = state;
    const ofFirst = this.tightest(mustFirst, first, state);
    const ofSecond = this.tightest(mustSecond, second, state);
    if (!ofFirst || !ofSecond) return false;
    if (!this.canMeet(mustFirst, mustSecond, state) || !this.canMeet(ofFirst, ofSecond, state)) return false;
    const module = this.order.find((each) => state.open & (1 << each));
    if (module === undefined) return this.accept(state);

    const bit = 1 << module;
    const open = state.open & ~bit;
    const tryRole = (toFirst: number, toSecond: number, isBought: boolean, price: number): boolean =>
      this.extend({
        first: (first & ~bit) | toFirst,
        second: (second & ~bit) | toSecond,
        mustFirst: mustFirst | toFirst,
        mustSecond: mustSecond | toSecond,
        bought: isBought ? bought | bit : bought,
        open,
        budget: budget - price,
      });
    const [toShare, toBuy] = [this.costs.shared[module], this.costs.bought[module]];
    return (
      ((first & second & bit) !== 0 && toShare < toBuy && tryRole(bit, bit, false, toShare)) ||
      ((first & bit) !== 0 && tryRole(bit, 0, false, 0)) ||
      ((second & bit) !== 0 && tryRole(0, bit, false, 0)) ||
      tryRole(0, 0, true, toBuy) ||
      tryRole(0, 0, false, 0)
    );
  }

  private accept({ first, second, bought }: State): boolean {
    const roles = range(this.order.length).map((module) =>
      (bought >>> module) & 1 ? ROLE.bought : ((first >>> module) & 1) + 2 * ((second >>> module) & 1),
    );
    this.work.spend(100 * this.network.ids.length);
    this.found = splitOfRoles(this.network, this.contracted, roles, this.anchors);
    this.isInconclusive ||= this.found === undefined;
    return this.found !== undefined;
  }
}

/** A splitting set of at most so many nodes, or false if there is none. */
export function splittingByModules(
  network: IndexedFbas,
  contracted: Contracted,
  work: Work,
): (most: number) => Example | false {
  return (most) => {
    const search = new Search(network, contracted, work);
    search.run(most);
    return search.found ?? (search.isInconclusive ? work.exhaust() : false);
  };
}
