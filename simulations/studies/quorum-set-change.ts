import { canonicalText, innerSetsOf, type QuorumSet, validatorsOf } from '../../model/quorum-set.js';
import { difference } from './membership.js';

/** "`threshold` of `entries`". */
export interface Demand {
  threshold: number;
  entries: number;
}

/** A set that is in both versions, and asks for something else now. */
export interface ThresholdChange {
  /** The validators under an inner set. Absent for the outermost set. */
  inner?: readonly string[];
  before: Demand;
  after: Demand;
}

export interface QuorumSetChange {
  /** Absent if the node had, or has, no known quorum set. */
  before?: QuorumSet;
  after?: QuorumSet;
  /** The validators that only one version names, at any depth. */
  added: string[];
  removed: string[];
  /** The validators that both versions name, but in different sets. */
  moved: string[];
  thresholds: ThresholdChange[];
}

// The share of their validators that two inner sets must have in common to count as versions of one.
const LEAST_LIKENESS = 0.4;

type Pair = [before: QuorumSet, after: QuorumSet];

function demandOf(set: QuorumSet): Demand {
  return { threshold: set.threshold, entries: set.validators.length + innerSetsOf(set).length };
}

function holds(outer: QuorumSet, text: string): boolean {
  return innerSetsOf(outer).some((inner) => canonicalText(inner) === text || holds(inner, text));
}

/** Inner sets have no names, so equal ones are paired first, and then those that share most validators. */
function pairInnerSets([before, after]: Pair): Pair[] {
  const newer = innerSetsOf(after).map((set) => ({
    set,
    text: canonicalText(set),
    members: new Set(validatorsOf(set)),
  }));
  const candidates = innerSetsOf(before).flatMap((set, i) => {
    const [text, members] = [canonicalText(set), validatorsOf(set)];
    return newer.flatMap((other, j) => {
      const shared = members.filter((id) => other.members.has(id)).length;
      const likeness = text === other.text ? 2 : shared / (members.length + other.members.size - shared);
      if (likeness < LEAST_LIKENESS) return [];
      // A set that was wrapped in another, or taken out of one, is no version of its wrapper.
      return holds(other.set, text) || holds(set, other.text) ? [] : [{ i, j, likeness }];
    });
  });
  const [takenBefore, takenAfter] = [new Set<number>(), new Set<number>()];
  const pairs: Pair[] = [];
  for (const { i, j } of candidates.sort((a, b) => b.likeness - a.likeness)) {
    if (takenBefore.has(i) || takenAfter.has(j)) continue;
    takenBefore.add(i);
    takenAfter.add(j);
    pairs.push([innerSetsOf(before)[i], innerSetsOf(after)[j]]);
  }
  return pairs;
}

function allPairs(pair: Pair): Pair[] {
  return [pair, ...pairInnerSets(pair).flatMap(allPairs)];
}

export function describeChange(before?: QuorumSet, after?: QuorumSet): QuorumSetChange {
  const [older, newer] = [before ? validatorsOf(before) : [], after ? validatorsOf(after) : []];
  const added = difference(newer, older);
  const pairs = before && after ? allPairs([before, after]) : [];
  const inPlace = pairs.flatMap(([a, b]) => {
    const listed = new Set(b.validators);
    return a.validators.filter((id) => listed.has(id));
  });
  const thresholds = pairs
    .map(([a, b], i) => ({
      ...(i > 0 && { inner: validatorsOf(b) }),
      before: demandOf(a),
      after: demandOf(b),
    }))
    .filter(({ before: a, after: b }) => a.threshold !== b.threshold || a.entries !== b.entries);
  return {
    ...(before && { before }),
    ...(after && { after }),
    added,
    removed: difference(older, newer),
    moved: difference(newer, [...added, ...inPlace]),
    thresholds,
  };
}
