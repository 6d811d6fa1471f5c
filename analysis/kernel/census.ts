import { type Budget, ONE, type Packed, UNLIMITED, ZERO } from './node-table.js';

// Counts are doubles while the whole family has fewer than 2^53 sets, which makes every partial sum exact,
// and bigints otherwise. + and * serve both, so one piece of code does, and calls both `number`.
type Counters = Record<number, number>;

const BYTES_PER_BIGINT = 48;

/** Counts the sets of a ZDD without listing them: in all, by size and by element. */
export class Census {
  private readonly isBig: boolean;
  private readonly totals: Counters;
  private sizes?: { least: Int32Array; starts: Float64Array; counts: Counters };

  constructor(
    private readonly zdd: Packed,
    private readonly budget: Budget = UNLIMITED,
  ) {
    this.isBig = false;
    this.totals = this.countTotals();
    if (this.totals[zdd.root] <= Number.MAX_SAFE_INTEGER) return;
    this.isBig = true;
    this.totals = this.countTotals();
  }

  get count(): bigint {
    return BigInt(this.totals[this.zdd.root]);
  }

  /** How many sets there are of each size that occurs, smallest first. */
  histogram(): Map<number, bigint> {
    const { root } = this.zdd;
    const { least, starts } = this.bySize();
    const sizes = Array.from({ length: starts[root + 1] - starts[root] }, (_, i) => least[root] + i);
    return new Map(
      sizes
        .map((size) => [size, BigInt(this.countOfSize(root, size))] as const)
        .filter(([, count]) => count > 0n),
    );
  }

  /** For each level, how many sets have it: the paths down to each of its nodes times the sets below. */
  occurrences(): Map<number, bigint> {
    const { nodes, root } = this.zdd;
    const paths = this.counters(root + 2, root);
    const sums = new Map<number, number>();
    for (let node = root; node > ONE; node--) {
      const high = nodes[3 * node + 2];
      paths[nodes[3 * node + 1]] += paths[node];
      paths[high] += paths[node];
      sums.set(
        nodes[3 * node],
        (sums.get(nodes[3 * node]) ?? this.totals[ZERO]) + paths[node] * this.totals[high],
      );
    }
    return new Map(Array.from(sums, ([level, sum]) => [level, BigInt(sum)]));
  }

  /** The set with this number, from 0 to count − 1. */
  setAt(index: bigint): number[] {
    const { nodes, root } = this.zdd;
    const set: number[] = [];
    for (let [node, rest] = [root, index]; node > ONE;) {
      const without = BigInt(this.totals[nodes[3 * node + 1]]);
      if (rest < without) {
        node = nodes[3 * node + 1];
        continue;
      }
      set.push(nodes[3 * node]);
      [node, rest] = [nodes[3 * node + 2], rest - without];
    }
    return set;
  }

  /** The sets of one size. It never enters a branch that has none, so each set costs one walk down. */
  *setsOfSize(size: number): Generator<number[]> {
    const { nodes, root } = this.zdd;
    const taken: number[] = [];
    let node = root;
    for (;;) {
      if (this.countOfSize(node, size - taken.length) > 0) {
        while (taken.length < size) {
          const canTake = this.countOfSize(nodes[3 * node + 2], size - taken.length - 1) > 0;
          if (canTake) taken.push(node);
          node = nodes[3 * node + (canTake ? 2 : 1)];
        }
        yield taken.map((each) => nodes[3 * each]);
      }
      const last = taken.pop();
      if (last === undefined) return;
      node = nodes[3 * last + 1];
    }
  }

  /** All 0, but for a 1 at the given place. */
  private counters(length: number, oneAt: number): Counters {
    this.budget.reserve(length * (this.isBig ? BYTES_PER_BIGINT : 8));
    const counters = this.isBig ? new Array<bigint>(length).fill(0n) : new Float64Array(length);
    counters[oneAt] = this.isBig ? 1n : 1;
    return counters as Counters;
  }

  private countTotals(): Counters {
    const { nodes, root } = this.zdd;
    const totals = this.counters(root + 2, ONE);
    for (let node = 2; node <= root; node++)
      totals[node] = totals[nodes[3 * node + 1]] + totals[nodes[3 * node + 2]];
    return totals;
  }

  private countOfSize(node: number, size: number): number {
    const { least, starts, counts } = this.bySize();
    const at = starts[node] + size - least[node];
    return at >= starts[node] && at < starts[node + 1] ? counts[at] : 0;
  }

  /** Each node's counts for the sizes from its least to its greatest, all in one array. */
  private bySize(): NonNullable<Census['sizes']> {
    if (this.sizes) return this.sizes;
    const { nodes, root } = this.zdd;
    this.budget.reserve(12 * root);
    const least = new Int32Array(root + 2);
    const starts = new Float64Array(root + 3);
    const width = (node: number): number => starts[node + 1] - starts[node];
    starts[2] = 1;
    for (let node = 2; node <= root; node++) {
      const low = nodes[3 * node + 1];
      const high = nodes[3 * node + 2];
      least[node] = Math.min(least[high] + 1, low === ZERO ? Infinity : least[low]);
      starts[node + 1] =
        starts[node] + Math.max(least[high] + 1 + width(high), least[low] + width(low)) - least[node];
    }
    const counts = this.counters(Math.max(1, starts[root + 1]), 0);
    for (let node = 2; node <= root; node++) {
      for (let taken = 0; taken < 2; taken++) {
        const child = nodes[3 * node + 1 + taken];
        const shift = starts[node] - least[node] + least[child] + taken - starts[child];
        for (let at = starts[child]; at < starts[child + 1]; at++) counts[at + shift] += counts[at];
      }
    }
    this.sizes = { least, starts, counts };
    return this.sizes;
  }
}
