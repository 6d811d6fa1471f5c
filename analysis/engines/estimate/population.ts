import { popCount } from '../../kernel/pop-count.js';
import type { Oracle } from './oracle.js';

/** So many sets of variables, each a row of bits. */
export class Population {
  readonly rows: Int32Array;
  readonly words: number;

  constructor(
    readonly oracle: Oracle,
    readonly count: number,
  ) {
    this.words = oracle.words;
    this.rows = new Int32Array(count * this.words);
  }

  has(set: number, variable: number): boolean {
    return (this.rows[this.words * set + (variable >> 5)] & (1 << variable)) !== 0;
  }

  toggle(set: number, variable: number): void {
    this.rows[this.words * set + (variable >> 5)] ^= 1 << variable;
  }

  /** The highest member below `end`, or −1. */
  lastMemberBelow(set: number, end: number): number {
    if (end <= 0) return -1;
    const row = this.words * set;
    let word = (end - 1) >> 5;
    let bits = this.rows[row + word] & (-1 >>> (31 - ((end - 1) & 31)));
    while (bits === 0 && word > 0) {
      word--;
      bits = this.rows[row + word];
    }
    return bits === 0 ? -1 : 32 * word + 31 - Math.clz32(bits);
  }

  sizeOf(set: number): number {
    let size = 0;
    for (let word = 0; word < this.words; word++) size += popCount(this.rows[this.words * set + word]);
    return size;
  }

  members(set: number): number[] {
    const members: number[] = [];
    for (let v = this.lastMemberBelow(set, this.oracle.size); v >= 0; v = this.lastMemberBelow(set, v))
      members.push(v);
    return members;
  }

  copy(set: number, source: Population, from: number): void {
    const { words, rows } = this;
    for (let word = 0; word < words; word++) rows[words * set + word] = source.rows[words * from + word];
  }

  /** Becomes the sets of another population that `parents` names. */
  descendFrom(source: Population, parents: Int32Array): void {
    for (let set = 0; set < this.count; set++) this.copy(set, source, parents[set]);
  }
}

/** Some sets of a population, to be put to the oracle together. */
export class Questions {
  readonly sets: Int32Array;
  readonly dropped: Int32Array;
  readonly passes: Uint8Array;
  count = 0;

  constructor(capacity: number) {
    this.sets = new Int32Array(capacity);
    this.dropped = new Int32Array(capacity);
    this.passes = new Uint8Array(capacity);
  }

  add(set: number, dropped = 0): void {
    this.sets[this.count] = set;
    this.dropped[this.count] = dropped;
    this.count++;
  }

  /** Answers in `passes`, and empties the list. Returns how many it had. */
  ask({ oracle, rows }: Population, isDropping = false): number {
    const { count } = this;
    oracle.test(rows, this.sets, count, this.passes, isDropping ? this.dropped : undefined);
    this.count = 0;
    return count;
  }
}
