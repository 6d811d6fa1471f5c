import { range } from '../../../model/indexed-fbas.js';
import type { Random } from '../../../support/random.js';
import { LANES, type Oracle } from './oracle.js';
import { Population, Questions } from './population.js';

/** The shortest prefixes that pass, of random orders of the variables. */
export class Prefixes {
  readonly sets: Population;
  /** For each, the variable that made it pass. */
  readonly pivots = new Int32Array(LANES);
  private readonly all: Population;
  private readonly orders: number[][];
  private readonly questions = new Questions(LANES);

  constructor(
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {
    this.sets = new Population(oracle, LANES);
    this.all = new Population(oracle, LANES * (oracle.size + 1));
    this.orders = range(LANES).map(() => range(oracle.size));
  }

  draw(): void {
    const { all, questions, orders, sets } = this;
    const { size } = this.oracle;
    orders.forEach((order, set) => this.shuffle(order, set * (size + 1)));
    const failing = new Int32Array(LANES);
    for (let step = 1 << Math.floor(Math.log2(size)); step > 0; step >>= 1) {
      for (let set = 0; set < LANES; set++)
        questions.add(set * (size + 1) + Math.min(size, failing[set] + step));
      questions.ask(all);
      for (let set = 0; set < LANES; set++) if (!questions.passes[set]) failing[set] += step;
    }
    failing.forEach((length, set) => {
      sets.copy(set, all, set * (size + 1) + length + 1);
      this.pivots[set] = orders[set][length];
    });
  }

  /** Writes the new order's prefixes after the empty one. */
  private shuffle(order: number[], empty: number): void {
    for (let length = 0; length < order.length; length++) {
      const chosen = length + Math.floor(this.random.coarse() * (order.length - length));
      const variable = order[chosen];
      order[chosen] = order[length];
      order[length] = variable;
      this.all.copy(empty + length + 1, this.all, empty + length);
      this.all.toggle(empty + length + 1, variable);
    }
  }
}
