import { Cascade } from '../../../model/cascade.js';
import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import type { Engine, QuorumPair } from '../engine.js';
import { isolate, smallSlice } from '../isolation.js';
import { provesIntersection } from './conflicts.js';
import { isFlat, leastSplittingSize, weakestPair } from './counting.js';
import { byInfluence } from './influence.js';
import { pruneBlockingSet } from './local-search.js';
import type { Example } from './size-by-size.js';
import { leastBlockingSizes } from './spare.js';

const ISOLATION_TRIES = 20;

/** A minimal quorum that avoids the influential nodes, or one that keeps to them, may leave room for another. */
function guessDisjointQuorums(cascade: Cascade, order: readonly number[]): QuorumPair | undefined {
  for (const dropFirst of [order, order.toReversed()]) {
    const quorum = cascade.minimalQuorum(dropFirst);
    const mark = cascade.failAll(quorum);
    const other = cascade.minimalQuorum(dropFirst);
    cascade.undo(mark);
    if (other.length > 0) return [quorum, other];
  }
  return undefined;
}

/** Gives each of the two weakest sets its own validators and a part of the common ones. A split of that size is a smallest. */
function splitWeakestPair(fbas: IndexedFbas): Example | undefined {
  const weakest = weakestPair(fbas);
  if (!weakest || weakest.pair.length === 0) return undefined;
  const [first, second] = weakest.pair;
  const inSecond = new Set(second.validators);
  const common = first.validators.filter((node) => inSecond.has(node));
  const set = common.splice(0, weakest.shared);
  const own = first.validators.filter((node) => !inSecond.has(node));
  const side = [...own, ...common].slice(0, Math.max(1, first.threshold - set.length));
  const cascade = new Cascade(fbas);
  cascade.restart(set);
  const mark = cascade.failAll(side);
  const other = cascade.largestQuorum();
  cascade.undo(mark);
  cascade.failAll(other);
  return other.length > 0 && cascade.standing > 0
    ? { set, separated: [cascade.largestQuorum(), other] }
    : undefined;
}

/** A split that meets the lower bound, or else a small slice of some node that splits that node off from the rest. */
export function guessSplittingSet(fbas: IndexedFbas): Example | undefined {
  const smallest = splitWeakestPair(fbas);
  if (smallest) return smallest;
  const slices = byInfluence(fbas).flatMap((node) => {
    const slice = smallSlice(fbas, node);
    return slice ? [{ node, slice }] : [];
  });
  slices.sort((a, b) => a.slice.length - b.slice.length);
  for (const { node, slice } of slices.slice(0, ISOLATION_TRIES)) {
    const separated = isolate(fbas, node, slice);
    if (separated) return { set: slice, separated };
  }
  return undefined;
}

/** A quick example and lower bound for each family, so that even an early stop has something to show. */
export const firstBounds: Engine = ({ fbas, goals }, findings, budget) => {
  const cascade = new Cascade(fbas);
  const order = byInfluence(fbas);
  const least = leastSplittingSize(fbas);
  findings.atLeast('splitting', least);
  if (goals.includes('intersection')) {
    const pair = least > 0 ? undefined : guessDisjointQuorums(cascade, order);
    if (pair || least > 0 || (isFlat(fbas) && provesIntersection(fbas, order, budget)))
      findings.intersection(pair);
  }
  if (goals.includes('splitting')) {
    const example = guessSplittingSet(fbas);
    if (example) findings.example('splitting', example.set, example.separated);
  }
  if (goals.includes('blocking')) {
    const [least] = leastBlockingSizes(fbas, () => undefined);
    findings.atLeast('blocking', least);
    const start = cascade.mark;
    const failed = order.filter((node) => cascade.stands(node) && cascade.fail(node) >= 0);
    cascade.undo(start);
    findings.example('blocking', failed);
    findings.example('blocking', pruneBlockingSet(cascade, failed));
  }
  if (goals.includes('quorums')) {
    if (isFlat(fbas))
      findings.atLeast(
        'quorums',
        fbas.sets.reduce((least, { threshold }) => Math.min(least, threshold), Infinity),
      );
    findings.example('quorums', cascade.largestQuorum());
    findings.example('quorums', cascade.minimalQuorum(order.toReversed()));
  }
};
