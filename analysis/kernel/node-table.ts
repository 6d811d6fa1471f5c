/** The two leaves: false and true in a BDD, and the families ∅ and {∅} in a ZDD. */
export const ZERO = 0;
export const ONE = 1;
const LEAF_LEVEL = 0x3fffffff;
export const MISS = -1;

/** Lets the owner of a computation stop it. Either method may throw. */
export interface Budget {
  /** The most memory that the whole computation may use. */
  bytes: number;
  /** Called after every so many steps. */
  spend(steps: number): void;
  /** Called before so many more bytes are touched. */
  reserve(bytes: number): void;
}

/** How far a pass has come, in any unit. Whoever does the work keeps it up to date. */
export interface Tally {
  done: number;
  total: number;
}

export const UNLIMITED: Budget = { bytes: Infinity, spend: () => undefined, reserve: () => undefined };

/** One diagram without its table: level, low and high of each node, children first, the leaves at 0 and 1. */
export interface Packed {
  nodes: Int32Array;
  root: number;
}

const INDEX_BITS = 28;
const INDEX_MASK = (1 << INDEX_BITS) - 1;
const MAX_CACHE_BYTES = 2 ** 30;
const CACHE_SHARE = 1 / 7;
const STEPS_PER_CHECK = 1 << 14;
const NODES_PER_RESERVATION = 1 << 16;

function hash(a: number, b: number, c: number): number {
  const h = (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) | 0;
  const mixed = Math.imul(h ^ (h >>> 15), 0x2c1b3c6d);
  return mixed ^ (mixed >>> 14);
}

/**
 * Room for `length` numbers, with the first `kept` carried over. It asks for far more than that, because
 * untouched pages cost no memory, and so outgrown arrays stay small beside the current one.
 */
function withRoom(array: Int32Array, length: number, kept: number, budget: Budget): Int32Array {
  if (length <= array.length) return array;
  budget.reserve(4 * kept);
  const grown = new Int32Array(Math.max(length, Math.min(array.length * 8, 3 << INDEX_BITS)));
  grown.set(array.subarray(0, kept));
  return grown;
}

/** Storage for decision diagrams: every node once, and a cache of results. The rules are in bdd.ts and zdd.ts. */
export class NodeTable {
  /** Level, low and high of each node. A node's children have smaller numbers than it has. */
  nodes: Int32Array = new Int32Array(3 << 12);
  size = 2;
  private reservedSize = 1 << 12;
  // Open addressing. Four spare bits hold part of the hash, which saves most visits to other nodes.
  private slots: Int32Array = new Int32Array(1 << 12);
  private slotMask = (1 << 12) - 1;
  private cache: Int32Array = new Int32Array(4 << 11);
  private cacheMask = (1 << 11) - 1;
  private untilCheck = STEPS_PER_CHECK;
  private cacheWrites = 0;
  private operations = 0;

  constructor(readonly budget: Budget = UNLIMITED) {
    this.nodes.set([LEAF_LEVEL, ZERO, ZERO, LEAF_LEVEL, ONE, ONE]);
  }

  level(node: number): number {
    return this.nodes[3 * node];
  }

  low(node: number): number {
    return this.nodes[3 * node + 1];
  }

  high(node: number): number {
    return this.nodes[3 * node + 2];
  }

  /** The one node with these parts. */
  unique(level: number, low: number, high: number): number {
    const { nodes, slots, slotMask } = this;
    const h = hash(level, low, high);
    const tag = h & ~INDEX_MASK;
    let slot = h & slotMask;
    for (let entry = slots[slot]; entry !== 0; entry = slots[(slot = (slot + 1) & slotMask)]) {
      if ((entry & ~INDEX_MASK) !== tag) continue;
      const node = entry & INDEX_MASK;
      if (nodes[3 * node + 1] === low && nodes[3 * node + 2] === high && nodes[3 * node] === level)
        return node;
    }
    const node = this.size++;
    nodes[3 * node] = level;
    nodes[3 * node + 1] = low;
    nodes[3 * node + 2] = high;
    slots[slot] = node | tag;
    if (this.size === this.reservedSize) this.growNodes();
    if (this.size * 1.4 > slotMask) this.rehash();
    return node;
  }

  /** Claims `count` consecutive operation codes for the cache, and returns the first. Negative ones are built in. */
  claimOperations(count = 1): number {
    const first = this.operations + 1;
    this.operations += count;
    return first;
  }

  recall(operation: number, a: number, b: number): number {
    const { cache } = this;
    const at = (hash(operation, a, b) & this.cacheMask) << 2;
    return cache[at] === a && cache[at + 1] === b && cache[at + 2] === operation ? cache[at + 3] : MISS;
  }

  remember(operation: number, a: number, b: number, result: number): number {
    if (--this.untilCheck === 0) this.check();
    const { cache } = this;
    const at = (hash(operation, a, b) & this.cacheMask) << 2;
    cache[at] = a;
    cache[at + 1] = b;
    cache[at + 2] = operation;
    cache[at + 3] = result;
    return result;
  }

  /** A number for each node up to `root`, all MISS, for a pass that must visit no node twice. */
  memo(root: number): Int32Array {
    this.budget.reserve(4 * root);
    return new Int32Array(Math.max(root + 1, 2)).fill(MISS);
  }

  /** Frees all nodes but those below `root`, and returns its new number. All other numbers become void. */
  collect(root: number): number {
    return this.collectAll([root])[0];
  }

  collectAll(roots: readonly number[]): number[] {
    const { renumbered, size } = this.renumber(roots);
    this.copy(renumbered, this.nodes);
    this.size = size;
    this.cache.fill(0, 0, 4 * (this.cacheMask + 1));
    this.rehash();
    return roots.map((root) => renumbered[root]);
  }

  pack(root: number): Packed {
    const { renumbered, size } = this.renumber([root]);
    this.budget.reserve(12 * size);
    const nodes = new Int32Array(3 * size);
    this.copy(renumbered, nodes);
    return { nodes, root: renumbered[root] };
  }

  /** Brings a diagram into this table, and returns its root. */
  unpack({ nodes, root }: Packed): number {
    const made = this.memo(root);
    made.set([ZERO, ONE]);
    for (let node = 2; node <= root; node++)
      made[node] = this.unique(nodes[3 * node], made[nodes[3 * node + 1]], made[nodes[3 * node + 2]]);
    return made[root];
  }

  private renumber(roots: readonly number[]): { renumbered: Int32Array; size: number } {
    const last = Math.max(...roots);
    const renumbered = this.memo(last);
    for (const root of [ZERO, ONE, ...roots]) renumbered[root] = 0;
    for (let node = last; node > ONE; node--) {
      if (renumbered[node] !== MISS) renumbered[this.low(node)] = renumbered[this.high(node)] = 0;
    }
    let size = 0;
    for (let node = 0; node < renumbered.length; node++)
      if (renumbered[node] !== MISS) renumbered[node] = size++;
    return { renumbered, size };
  }

  private copy(renumbered: Int32Array, target: Int32Array): void {
    for (let node = 0; node < renumbered.length; node++) {
      const at = 3 * renumbered[node];
      if (at < 0) continue;
      target[at] = this.level(node);
      target[at + 1] = renumbered[this.low(node)];
      target[at + 2] = renumbered[this.high(node)];
    }
  }

  private growNodes(): void {
    const more = Math.min(this.size, NODES_PER_RESERVATION);
    this.reservedSize += more;
    this.budget.reserve(this.reservedSize > INDEX_MASK ? Infinity : 12 * more);
    this.nodes = withRoom(this.nodes, 3 * this.reservedSize, 3 * this.size, this.budget);
  }

  private rehash(): void {
    let length = 1 << 12;
    while (length < 2 * this.size) length *= 2;
    this.budget.reserve(4 * (length > this.slots.length ? length : Math.max(0, length - this.slotMask)));
    this.slots = withRoom(this.slots, length, 0, this.budget).fill(0, 0, length);
    this.slotMask = length - 1;
    const { nodes, size, slots, slotMask: mask } = this;
    for (let node = 2; node < size; node++) {
      const h = hash(nodes[3 * node], nodes[3 * node + 1], nodes[3 * node + 2]);
      let slot = h & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = node | (h & ~INDEX_MASK);
    }
  }

  private check(): void {
    this.untilCheck = STEPS_PER_CHECK;
    this.budget.spend(STEPS_PER_CHECK);
    const entries = this.cacheMask + 1;
    this.cacheWrites += STEPS_PER_CHECK;
    if (
      this.cacheWrites < 2 * entries ||
      32 * entries > Math.min(MAX_CACHE_BYTES, CACHE_SHARE * this.budget.bytes)
    )
      return;
    this.cacheWrites = 0;
    this.budget.reserve(16 * entries);
    // With both halves alike, every entry is still found under the wider mask.
    this.cache = withRoom(this.cache, 8 * entries, 4 * entries, this.budget).copyWithin(
      4 * entries,
      0,
      4 * entries,
    );
    this.cacheMask = 2 * entries - 1;
  }
}
