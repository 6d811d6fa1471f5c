import { type IndexedFbas, NO_SET } from '../../../model/indexed-fbas.js';
import type { Budget } from '../../kernel/node-table.js';
import { popCount } from '../../kernel/pop-count.js';

/** A set of nodes, one bit each. */
export type Bits = Int32Array;

export const has = (bits: Bits, node: number): boolean => (bits[node >> 5] & (1 << node)) !== 0;

export function toggle(bits: Bits, node: number): void {
  bits[node >> 5] ^= 1 << node;
}

function isEmpty(bits: Bits): boolean {
  for (let i = 0; i < bits.length; i++) if (bits[i] !== 0) return false;
  return true;
}

export function sharedCount(a: Bits, b: Bits): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) count += popCount(a[i] & b[i]);
  return count;
}

export function membersOf(bits: Bits): number[] {
  const members: number[] = [];
  for (let i = 0; i < bits.length; i++) {
    for (let word = bits[i]; word !== 0; word &= word - 1)
      members.push(32 * i + 31 - Math.clz32(word & -word));
  }
  return members;
}

const STEPS_PER_CHECK = 1024;

/** An FBAS on bitsets, with the predicates that the paper's algorithms share. */
export class BitSystem {
  readonly size: number;
  /** These nodes agree to anything. Callers keep them out of the sets that they ask about. */
  readonly deleted: Bits;
  private readonly validators: Bits[];
  private readonly scratch: Bits;
  private steps = 0;

  constructor(
    private readonly fbas: IndexedFbas,
    private readonly budget: Budget,
  ) {
    this.size = fbas.ids.length;
    this.deleted = this.bitsOf([]);
    this.scratch = this.bitsOf([]);
    this.validators = fbas.sets.map(({ validators }) => this.bitsOf(validators));
  }

  bitsOf(nodes: Iterable<number>): Bits {
    const bits = new Int32Array((this.size + 31) >> 5);
    for (const node of nodes) toggle(bits, node);
    return bits;
  }

  /** Whether every node of `members` has a slice within `available`. */
  isSatisfiable(members: Bits, available: Bits): boolean {
    return this.firstUnsatisfied(members, available) < 0;
  }

  /** Unlike the printed version, this does not take the empty set for a quorum. */
  isQuorum(nodes: Bits): boolean {
    return !isEmpty(nodes) && this.isSatisfiable(nodes, nodes);
  }

  /** The largest quorum within the nodes, or no node. The result is overwritten by the next call. */
  largestQuorum(nodes: Bits): Bits {
    const left = this.scratch;
    left.set(nodes);
    for (let node; (node = this.firstUnsatisfied(left, left)) >= 0;) toggle(left, node);
    return left;
  }

  containsQuorum(nodes: Bits): boolean {
    return !isEmpty(this.largestQuorum(nodes));
  }

  private firstUnsatisfied(members: Bits, available: Bits): number {
    if (++this.steps % STEPS_PER_CHECK === 0) this.budget.spend(STEPS_PER_CHECK);
    for (let i = 0; i < members.length; i++) {
      for (let word = members[i]; word !== 0; word &= word - 1) {
        const node = 32 * i + 31 - Math.clz32(word & -word);
        if (!this.satisfies(available, this.fbas.setOf[node])) return node;
      }
    }
    return -1;
  }

  private satisfies(nodes: Bits, set: number): boolean {
    if (set === NO_SET) return false;
    const { threshold, inner } = this.fbas.sets[set];
    const validators = this.validators[set];
    let missing = threshold;
    for (let i = 0; i < validators.length; i++)
      missing -= popCount(validators[i] & (nodes[i] | this.deleted[i]));
    for (let i = 0; i < inner.length && missing > 0; i++) if (this.satisfies(nodes, inner[i])) missing--;
    return missing <= 0;
  }
}
