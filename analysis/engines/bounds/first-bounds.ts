import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, range } from '../../../model/indexed-fbas.js';
import type { Engine, QuorumPair } from '../engine.js';
import { isolate, smallSlice } from '../isolation.js';
import { provesIntersection } from './conflicts.js';
import { isFlat, leastBlockingSize, leastSplittingSize } from './counting.js';

const ISOLATION_TRIES = 20;

/** The nodes by how many quorum sets list them, the most listed first. */
export function byInfluence({ ids, sets }: IndexedFbas): number[] {
  const listings = new Int32Array(ids.length);
  for (const { validators } of sets) for (const node of validators) listings[node]++;
  return range(ids.length).sort((a, b) => listings[b] - listings[a]);
}

/** Drops nodes from a blocking set, the last first, until it is minimal. */
export function pruneBlockingSet(cascade: Cascade, blocking: readonly number[]): number[] {
  return blocking.reduceRight(
    (kept, node) => {
      const others = kept.filter((each) => each !== node);
      return cascade.isBlocking(others) ? others : kept;
    },
    [...blocking],
  );
}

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

/** A quick example and lower bound for each family, so that even an early stop has something to show. */
export const firstBounds: Engine = ({ fbas, goals }, findings, budget) => {
  const cascade = new Cascade(fbas);
  const order = byInfluence(fbas);
  const least = isFlat(fbas) ? leastSplittingSize(fbas) : 0;
  findings.atLeast('splitting', least);
  if (goals.includes('intersection')) {
    const pair = least > 0 ? undefined : guessDisjointQuorums(cascade, order);
    if (pair || least > 0 || (isFlat(fbas) && provesIntersection(fbas, order, budget)))
      findings.intersection(pair);
  }
  if (goals.includes('splitting')) {
    const slices = order.flatMap((node) =>
      [smallSlice(fbas, node)].filter((each) => each !== undefined).map((slice) => ({ node, slice })),
    );
    for (const { node, slice } of slices
      .sort((a, b) => a.slice.length - b.slice.length)
      .slice(0, ISOLATION_TRIES)) {
      const pair = isolate(fbas, node, slice);
      if (!pair) continue;
      findings.example('splitting', slice, pair);
      break;
    }
  }
  if (goals.includes('blocking')) {
    if (isFlat(fbas)) findings.atLeast('blocking', leastBlockingSize(fbas));
    const start = cascade.failAll([]);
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
