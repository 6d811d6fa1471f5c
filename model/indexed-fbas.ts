import type { Fbas } from './fbas.js';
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

class SetTable {
  readonly sets: IndexedSet[] = [];
  private readonly numbers = new Map<string, number>();

  intern(threshold: number, validators: number[], inner: number[]): number {
    const key = `${threshold}/${validators.sort(ascending).join()}/${inner.sort(ascending).join()}`;
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.sets.length);
    return this.sets.push({ threshold, validators, inner }) - 1;
  }
}

export function indexFbas({ nodes }: Fbas): IndexedFbas {
  const ids = nodes.map(({ id }) => id);
  const numberOf = new Map(ids.map((id, node) => [id, node]));
  const table = new SetTable();
  const seen = new Map<QuorumSet, number>();
  const listedBy = new Int32Array(ids.length);
  let listings = 0;
  const index = (quorumSet: QuorumSet): number => {
    let set = seen.get(quorumSet);
    if (set !== undefined) return set;
    const inner = innerSetsOf(quorumSet).map(index);
    const validators: number[] = [];
    listings++;
    for (const id of quorumSet.validators) {
      const node = numberOf.get(id);
      // Validators are a set: one that is listed twice counts once.
      if (node === undefined || listedBy[node] === listings) continue;
      listedBy[node] = listings;
      validators.push(node);
    }
    set = table.intern(quorumSet.threshold, validators, inner);
    seen.set(quorumSet, set);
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
  const numberOf = new Map(nodes.map((node, i) => [node, i]));
  const agreeing = new Set(deleted);
  const table = new SetTable();
  const ALWAYS = -2;
  const seen = new Map<number, number>([[NO_SET, NO_SET]]);
  const simplify = (set: number): number => {
    let result = seen.get(set);
    if (result !== undefined) return result;
    const old = fbas.sets[set];
    const validators = old.validators.flatMap((node) => numberOf.get(node) ?? []);
    const simplified = old.inner.map(simplify);
    const inner = simplified.filter((each) => each >= 0);
    const given = old.validators.filter((node) => agreeing.has(node)).length;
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
