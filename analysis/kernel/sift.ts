import { type Budget, ONE, type Packed } from './node-table.js';

// A variable is not moved further in a direction once the diagram has grown by this factor.
const MAX_GROWTH = 1.03;
const VARIABLE = 0;
const LOW = 1;
const HIGH = 2;
const USES = 3;

/** A copy of one BDD with counted references, in which neighboring levels can swap in place. */
class Reordering {
  readonly order: number[];
  readonly nodesOf: number[][];
  size: number;
  private store: Int32Array;
  private end: number;
  private readonly free: number[] = [];
  private slots = new Int32Array(16);
  private mask = 0;

  constructor(
    { nodes, root }: Packed,
    levels: number,
    private readonly budget: Budget,
  ) {
    this.order = Array.from({ length: levels }, (_, level) => level);
    this.nodesOf = this.order.map(() => []);
    this.size = nodes.length / 3;
    budget.reserve(64 * this.size);
    // Nodes are named by their offset in the store.
    this.store = new Int32Array(8 * this.size);
    const { store } = this;
    this.end = 4 * this.size;
    store[0] = store[4] = -1;
    for (let node = ONE + 1; node < this.size; node++) {
      this.nodesOf[(store[4 * node] = nodes[3 * node])].push(4 * node);
      store[(store[4 * node + LOW] = 4 * nodes[3 * node + 1]) + USES]++;
      store[(store[4 * node + HIGH] = 4 * nodes[3 * node + 2]) + USES]++;
    }
    store[4 * root + USES]++;
  }

  /** Swaps the variables at `level` and the one below. */
  swap(level: number): void {
    const [upper, lower] = [this.order[level], this.order[level + 1]];
    [this.order[level], this.order[level + 1]] = [lower, upper];
    this.makeRoom(2 * this.nodesOf[upper].length);
    const { store } = this;
    const staying: number[] = [];
    const rising: number[] = [];
    for (const node of this.nodesOf[upper]) {
      if (store[store[node + LOW]] === lower || store[store[node + HIGH]] === lower) rising.push(node);
      else staying.push((this.slots[this.slotOf(store[node + LOW], store[node + HIGH])] = node));
    }
    this.nodesOf[upper] = staying;
    for (const node of rising) {
      const low = store[node + LOW];
      const high = store[node + HIGH];
      const lowTests = store[low] === lower;
      const highTests = store[high] === lower;
      store[node + LOW] = this.use(
        upper,
        lowTests ? store[low + LOW] : low,
        highTests ? store[high + LOW] : high,
      );
      store[node + HIGH] = this.use(
        upper,
        lowTests ? store[low + HIGH] : low,
        highTests ? store[high + HIGH] : high,
      );
      store[node + VARIABLE] = lower;
      store[low + USES]--;
      store[high + USES]--;
    }
    for (const node of this.nodesOf[lower]) {
      if (store[node + USES] > 0) rising.push(node);
      else this.release(node);
    }
    this.nodesOf[lower] = rising;
    this.budget.spend(staying.length + rising.length + 1);
  }

  private makeRoom(newNodes: number): void {
    let slots = 16;
    while (slots < 1.5 * newNodes) slots *= 2;
    if (slots > this.slots.length) this.slots = new Int32Array(slots);
    this.slots.fill(0, 0, slots);
    this.mask = slots - 1;
    if (this.end + 4 * newNodes <= this.store.length) return;
    this.budget.reserve(8 * this.store.length);
    const grown = new Int32Array(2 * (this.end + 4 * newNodes));
    grown.set(this.store);
    this.store = grown;
  }

  private slotOf(low: number, high: number): number {
    const { slots, store, mask } = this;
    let slot = ((Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca6b)) >>> 7) & mask;
    while (slots[slot] !== 0 && (store[slots[slot] + LOW] !== low || store[slots[slot] + HIGH] !== high))
      slot = (slot + 1) & mask;
    return slot;
  }

  private use(variable: number, low: number, high: number): number {
    const { store } = this;
    let node = low;
    if (low !== high) {
      const slot = this.slotOf(low, high);
      node = this.slots[slot];
      if (node === 0) {
        node = this.free.pop() ?? this.end;
        if (node === this.end) this.end += 4;
        this.slots[slot] = node;
        store[node + VARIABLE] = variable;
        store[node + LOW] = low;
        store[node + HIGH] = high;
        store[low + USES]++;
        store[high + USES]++;
        this.nodesOf[variable].push(node);
        this.size++;
      }
    }
    store[node + USES]++;
    return node;
  }

  private release(node: number): void {
    this.store[this.store[node + LOW] + USES]--;
    this.store[this.store[node + HIGH] + USES]--;
    this.free.push(node);
    this.size--;
  }
}

/**
 * A better variable order for a BDD, as its old levels from top to bottom, by sifting (Rudell, 1993):
 * each variable in turn tries the other levels and stays where the diagram is smallest.
 */
export function sift(bdd: Packed, levels: number, budget: Budget): { order: number[]; size: number } {
  const diagram = new Reordering(bdd, levels, budget);
  const { order, nodesOf } = diagram;
  for (const variable of order.toSorted((a, b) => nodesOf[b].length - nodesOf[a].length)) {
    const start = order.indexOf(variable);
    let [level, bestLevel, bestSize] = [start, start, diagram.size];
    const move = (step: number): void => {
      diagram.swap(step < 0 ? level - 1 : level);
      level += step;
    };
    for (const step of start < levels / 2 ? [-1, 1] : [1, -1]) {
      while (level + step >= 0 && level + step < levels) {
        move(step);
        if (diagram.size < bestSize) [bestLevel, bestSize] = [level, diagram.size];
        if (diagram.size > bestSize * MAX_GROWTH && (level - start) * step > 0) break;
      }
    }
    while (level !== bestLevel) move(Math.sign(bestLevel - level));
  }
  return { order, size: diagram.size };
}
