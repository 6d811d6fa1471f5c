// Whether given Byzantine nodes contain a splitting set, by branching. A greedy test would miss many that barely do.
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, NO_SET, range, satisfiedSets } from '../../../model/indexed-fbas.js';
import { popCount } from '../../kernel/pop-count.js';
import { isFlat } from '../bounds/counting.js';
import { byInfluence } from '../bounds/influence.js';

/** Up to so many nodes, pairs of them are compared ahead. */
const MOST_COMPARED = 500;

/** A node that can be on the other side only if so many of the validators that both list are Byzantine. */
interface Rival {
  node: number;
  needed: number;
  shared: Int32Array;
}

/** Two sides that satisfy thresholds t and t′ among u validators in all share t + t′ − u of them. */
function rivalsOf(fbas: IndexedFbas): Rival[][] {
  const { sets, setOf } = fbas;
  const nodes = range(setOf.length);
  if (!isFlat(fbas) || nodes.length > MOST_COMPARED) return nodes.map(() => []);
  const lists = setOf.map((set) => {
    const bits = new Int32Array((nodes.length + 31) >> 5);
    for (const node of set === NO_SET ? [] : sets[set].validators) bits[node >> 5] |= 1 << node;
    return bits;
  });
  const withSet = nodes.filter((node) => setOf[node] !== NO_SET);
  return nodes.map((one) =>
    (setOf[one] === NO_SET ? [] : withSet).flatMap((node) => {
      const listed = lists[one].reduce((sum, bits, word) => sum + popCount(bits | lists[node][word]), 0);
      const needed = sets[setOf[one]].threshold + sets[setOf[node]].threshold - listed;
      return needed > 0
        ? { node, needed, shared: lists[one].map((bits, word) => bits & lists[node][word]) }
        : [];
    }),
  );
}

export class SplitTest {
  /** The work of the last test, as a number that is the same on every machine. */
  steps = 0;
  /** The nodes that can still be on each side. */
  private readonly first: Cascade;
  private readonly second: Cascade;
  private readonly order: number[];
  private readonly rivals: Rival[][];
  private readonly byzantineBits: Int32Array;
  /** The nodes that were put on the first side. */
  private readonly chosen: number[] = [];
  private mostSteps = 0;

  constructor(private readonly fbas: IndexedFbas) {
    this.first = new Cascade(fbas);
    this.second = new Cascade(fbas);
    this.order = byInfluence(fbas);
    this.rivals = rivalsOf(fbas);
    this.byzantineBits = new Int32Array((fbas.ids.length + 31) >> 5);
  }

  /** Nothing, if so many steps do not tell. */
  splits(byzantine: readonly number[], mostSteps: number): boolean | undefined {
    const { first, second } = this;
    first.steps = second.steps = 2 * this.order.length;
    this.mostSteps = mostSteps;
    const splits = this.isolatesOne(byzantine) || this.splitsHonestNodes(byzantine);
    this.steps = first.steps + second.steps;
    return splits || (this.steps > mostSteps ? undefined : false);
  }

  /** A splitting set need not take all Byzantine nodes. One that is left out matters only as a side of its own. */
  private isolatesOne(byzantine: readonly number[]): boolean {
    const { fbas, second } = this;
    const isSatisfied = (node: number, by: readonly number[]): boolean => {
      const set = fbas.setOf[node];
      if (set === NO_SET || fbas.sets[set].threshold > by.length + fbas.sets[set].inner.length) return false;
      if (fbas.sets[set].inner.length > 0) return satisfiedSets(fbas, (each) => by.includes(each))[set];
      return fbas.sets[set].validators.filter((each) => by.includes(each)).length >= fbas.sets[set].threshold;
    };
    const without = (node: number): number[] => byzantine.filter((each) => each !== node);
    const isolated = byzantine.filter((node) => isSatisfied(node, byzantine));
    return isolated.some((node) => {
      second.restart(without(node));
      second.fail(node);
      if (second.standing > 0) return true;
      return isolated.some(
        (other) => other !== node && isSatisfied(node, without(other)) && isSatisfied(other, without(node)),
      );
    });
  }

  /** The most influential node on either side is taken to be on the first. */
  private splitsHonestNodes(byzantine: readonly number[]): boolean {
    const { first, second, order, byzantineBits } = this;
    byzantineBits.fill(0);
    for (const node of byzantine) byzantineBits[node >> 5] |= 1 << node;
    first.restart(byzantine);
    second.restart(byzantine);
    for (let place = 0; first.standing > 1 && !this.isExhausted(); place++) {
      if (!first.stands(order[place])) continue;
      if (this.choose(place)) return true;
      first.fail(order[place]);
      second.fail(order[place]);
    }
    return false;
  }

  private isExhausted(): boolean {
    return this.first.steps + this.second.steps > this.mostSteps;
  }

  /** Whether there is a split with this node on the first side. */
  private choose(place: number): boolean {
    const { second, chosen, byzantineBits } = this;
    const node = this.order[place];
    const mark = second.fail(node);
    for (const { node: rival, needed, shared } of this.rivals[node]) {
      if (!second.stands(rival)) continue;
      let byzantine = 0;
      for (let word = 0; word < shared.length; word++)
        byzantine += popCount(shared[word] & byzantineBits[word]);
      if (byzantine < needed) second.fail(rival);
    }
    second.steps += this.rivals[node].length;
    chosen.push(node);
    const splits = second.standing > 0 && this.divide(place + 1);
    chosen.pop();
    second.undo(mark);
    return splits;
  }

  /** Takes each node from here on that could be on both sides off one of them. */
  private divide(from: number): boolean {
    const { first, second, order, chosen } = this;
    const mark = first.mark;
    let splits = true;
    for (let place = from; place < order.length; place++) {
      first.steps++;
      if (!first.stands(order[place]) || !second.stands(order[place])) continue;
      if (this.choose(place)) break;
      first.fail(order[place]);
      splits = !this.isExhausted() && chosen.every((node) => first.stands(node));
      if (!splits) break;
    }
    first.undo(mark);
    return splits;
  }
}
