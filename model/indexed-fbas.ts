import type { Fbas } from './fbas.js';
import { Numbering } from './numbering.js';
import { innerSetsOf, type QuorumSet } from './quorum-set.js';

export interface IndexedSet {
  readonly threshold: number;
  readonly validators: readonly number[];
  readonly inner: readonly number[];
}

/** An FBAS with nodes and quorum sets as numbers, which is the form that algorithms work on. */
export interface IndexedFbas {
  readonly ids: readonly string[];
  /** Each distinct quorum set once, inner sets before those that hold them. */
  readonly sets: readonly IndexedSet[];
  /** For each node its quorum set, or NO_SET. */
  readonly setOf: readonly number[];
}

export const NO_SET = -1;

export const ascending = (a: number, b: number): number => a - b;

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

const NONE: readonly number[] = [];
/** Lists up to this length are quicker to sort by insertion, and quorum sets to index again than to remember. */
const SHORT = 16;

function sortNumbers(numbers: number[]): number[] {
  if (numbers.length > SHORT) return numbers.sort(ascending);
  for (let i = 1; i < numbers.length; i++) {
    const number = numbers[i];
    let place = i;
    for (; place > 0 && numbers[place - 1] > number; place--) numbers[place] = numbers[place - 1];
    numbers[place] = number;
  }
  return numbers;
}

function hashOf(numbers: readonly number[], start: number): number {
  let hash = start;
  for (const number of numbers) {
    hash = Math.imul(hash ^ number, 0x9e3779b1) + 1;
    hash ^= hash >>> 15;
  }
  return hash;
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((number, i) => number === b[i]);
}

class SetTable {
  readonly sets: IndexedSet[] = [];
  /** By the hash of each set, or else the next free number. Texts as keys would take most of the time of indexing. */
  private readonly numbers = new Map<number, number>();

  intern(threshold: number, validators: number[], inner: number[]): number {
    const hash = hashOf(
      sortNumbers(validators),
      hashOf(sortNumbers(inner), Math.imul(threshold, 0x85ebca6b)),
    );
    for (let key = hash >> 2; ; key++) {
      const number = this.numbers.get(key);
      if (number === undefined) {
        this.numbers.set(key, this.sets.length);
        return this.sets.push({ threshold, validators, inner: inner.length > 0 ? inner : NONE }) - 1;
      }
      const known = this.sets[number];
      if (
        known.threshold === threshold &&
        areEqual(known.validators, validators) &&
        areEqual(known.inner, inner)
      )
        return number;
    }
  }
}

export function indexFbas({ nodes }: Fbas): IndexedFbas {
  const ids = nodes.map(({ id }) => id);
  const numbering = new Numbering(ids);
  const table = new SetTable();
  const seen = new Map<QuorumSet, number>();
  const listedBy = new Int32Array(ids.length);
  let listings = 0;
  const index = (quorumSet: QuorumSet): number => {
    const isLarge = quorumSet.validators.length > SHORT || innerSetsOf(quorumSet).length > 0;
    let set = isLarge ? seen.get(quorumSet) : undefined;
    if (set !== undefined) return set;
    const inner = isLarge ? innerSetsOf(quorumSet).map(index) : [];
    const validators: number[] = [];
    listings++;
    for (let i = 0; i < quorumSet.validators.length; i++) {
      const node = numbering.numberOf(quorumSet.validators[i]);
      // Validators are a set: one that is listed twice counts once.
      if (node === undefined || listedBy[node] === listings) continue;
      listedBy[node] = listings;
      validators.push(node);
    }
    set = table.intern(quorumSet.threshold, validators, inner);
    if (isLarge) seen.set(quorumSet, set);
    return set;
  };
  const setOf = nodes.map(({ quorumSet }) => (quorumSet ? index(quorumSet) : NO_SET));
  return { ids, sets: table.sets, setOf };
}

/**
 * The FBAS of these nodes alone, numbered in the given order. Of the other nodes, the `deleted` agree to
 * anything and the rest are dead. Inner sets that always or never hold are folded into the thresholds.
 */
export function restrict(
  fbas: IndexedFbas,
  nodes: readonly number[],
  deleted: readonly number[] = [],
): IndexedFbas {
  const numberOf = new Map<number, number>();
  nodes.forEach((node, i) => numberOf.set(node, i));
  const agreeing = new Set(deleted);
  const table = new SetTable();
  const ALWAYS = -2;
  const seen = new Map<number, number>([[NO_SET, NO_SET]]);
  const simplify = (set: number): number => {
    let result = seen.get(set);
    if (result !== undefined) return result;
    const old = fbas.sets[set];
    const validators = old.validators.map((node) => numberOf.get(node)).filter((node) => node !== undefined);
    const simplified = old.inner.map(simplify);
    const inner = simplified.filter((each) => each >= 0);
    const given = agreeing.size > 0 ? old.validators.filter((node) => agreeing.has(node)).length : 0;
    const threshold = old.threshold - given - simplified.filter((each) => each === ALWAYS).length;
    if (threshold <= 0) result = ALWAYS;
    else if (threshold > validators.length + inner.length) result = NO_SET;
    else result = table.intern(threshold, validators, inner);
    seen.set(set, result);
    return result;
  };
  const setOf = nodes
    .map((node) => simplify(fbas.setOf[node]))
    .map((set) => (set === ALWAYS ? table.intern(0, [], []) : set));
  return { ids: nodes.map((node) => fbas.ids[node]), sets: table.sets, setOf };
}

/** For each quorum set, whether the nodes that pass the test satisfy it. */
export function satisfiedSets({ sets }: IndexedFbas, isPresent: (node: number) => boolean): boolean[] {
  const satisfied: boolean[] = [];
  for (const { threshold, validators, inner } of sets) {
    satisfied.push(
      validators.filter(isPresent).length + inner.filter((set) => satisfied[set]).length >= threshold,
    );
  }
  return satisfied;
}

/** The nodes that a quorum set names, at any depth. */
export function namedBy({ sets }: IndexedFbas, set: number): readonly number[] {
  if (set === NO_SET) return [];
  if (sets[set].inner.length === 0) return sets[set].validators;
  const reached = new Set([set]);
  for (const each of reached) for (const inner of sets[each].inner) reached.add(inner);
  return [...new Set([...reached].flatMap((each) => sets[each].validators))];
}
