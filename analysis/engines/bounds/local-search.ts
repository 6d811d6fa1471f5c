// Small examples by trial and error. Each search ends once it has long been fruitless, or meets the lower bound.
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, namedBy } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import { byInfluence } from './influence.js';
import type { Work } from './work.js';

const INFLUENTIAL_CANDIDATES = [10, 40, 150];
// Steps for each edge that go into changes under one held stage.
const HELD_STEPS = 20;
const RANDOM_CANDIDATES = 10;
const FRUITLESS_TRIES_PER_NODE = 5;

/** Drops nodes from a blocking set, the last first, until it is minimal. Halving shares the work between the trials. */
export function pruneBlockingSet(cascade: Cascade, blocking: readonly number[]): number[] {
  if (cascade.standing === 0) return [];
  if (blocking.length <= 1) return [...blocking];
  const pruneAfter = (failed: readonly number[], rest: readonly number[]): number[] => {
    const mark = cascade.failAll(failed);
    const kept = pruneBlockingSet(cascade, rest);
    cascade.undo(mark);
    return kept;
  };
  const first = blocking.slice(0, blocking.length >> 1);
  const last = pruneAfter(first, blocking.slice(first.length));
  return [...pruneAfter(last, first), ...last];
}

/** Walks from set to set, taking each change that makes it no larger, and yields each record. */
function* descend(
  first: number[],
  change: (set: number[]) => number[],
  { least, nodeCount }: { least: number; nodeCount: number },
  work: Work,
): Generator<number[]> {
  let current = first;
  yield current;
  let [tries, lastRecord] = [0, work.done];
  const end = work.done + 2 * work.patient;
  const isFruitless = (): boolean =>
    tries > FRUITLESS_TRIES_PER_NODE * nodeCount || work.done - lastRecord > work.patient;
  while (current.length > least && !isFruitless() && work.done < end) {
    const next = change(current);
    tries++;
    if (next.length < current.length) {
      [tries, lastRecord] = [0, work.done];
      yield next;
    }
    if (next.length <= current.length) current = next;
  }
}

/** Fails the node that fells the most, until nothing stands; then drops a few at random and repairs the set in the same way. */
export function shrinkingBlockingSets(fbas: IndexedFbas, least: number, work: Work): Generator<number[]> {
  const cascade = new Cascade(fbas);
  const order = byInfluence(fbas);
  const random = new Random(0, 'blocking sets');

  const mostHarmful = (candidates: readonly number[]): number => {
    let [best, fewest] = [candidates[0], Infinity];
    for (const node of candidates) {
      const mark = cascade.fail(node);
      if (cascade.standing < fewest) [best, fewest] = [node, cascade.standing];
      cascade.undo(mark);
      if (fewest === 0) break;
    }
    return best;
  };
  const repair = (pool: number[], kept: readonly number[], banned?: number): number[] => {
    const added: number[] = [];
    const start = cascade.failAll(kept);
    for (let standing = pool; cascade.standing > 0;) {
      standing = standing.filter((node) => cascade.stands(node));
      const candidates = standing.slice(0, random.pick(INFLUENTIAL_CANDIDATES));
      if (standing.length > candidates.length) {
        for (let i = 0; i < RANDOM_CANDIDATES; i++) candidates.push(random.pick(standing));
      }
      const others = candidates.filter((node) => node !== banned);
      const node = others.length > 0 ? mostHarmful(others) : standing[0];
      added.push(node);
      cascade.fail(node);
      cascade.steps += 2 * standing.length;
    }
    cascade.undo(start);
    return pruneBlockingSet(cascade, [...added, ...kept]);
  };
  // A large network often falls in stages. With the first stage held down, changes to the later ones are cheap.
  const change = (set: number[]): number[] => {
    const members = new Set(set);
    const ranked = order.filter((node) => members.has(node));
    const held = ranked.slice(0, random.below(2) * random.below(set.length));
    let rest = ranked.slice(held.length);
    const start = cascade.failAll(held);
    const pool = order.filter((node) => cascade.stands(node));
    const end = cascade.steps + HELD_STEPS * cascade.dependents.targets.length;
    do {
      const kept = random.shuffled(rest);
      const [banned] = kept.splice(0, 1 + random.below(3));
      const next = repair(pool, kept, banned);
      if (next.length <= rest.length) rest = next;
      cascade.steps += 100;
    } while (cascade.steps < end);
    cascade.undo(start);
    const pruned = pruneBlockingSet(cascade, [...rest, ...held]);
    work.collect(cascade);
    return pruned;
  };
  return descend(repair(order, []), change, { least, nodeCount: order.length }, work);
}

/** Offers a quorum some of the nodes that its members name, and shrinks it again, the old members first. */
export function shrinkingQuorums(fbas: IndexedFbas, least: number, work: Work): Generator<number[]> {
  const cascade = new Cascade(fbas);
  const order = byInfluence(fbas).reverse();
  const random = new Random(0, 'quorums');
  const change = (quorum: number[]): number[] => {
    const offered = new Set(quorum);
    for (let left = 1 + random.below(quorum.length); left > 0; left--) {
      const inviter = random.pick([...offered]);
      const named = cascade.stands(inviter) ? namedBy(fbas, fbas.setOf[inviter]) : [];
      if (named.length > 0) offered.add(random.pick(named));
    }
    const mark = cascade.failAll(order.filter((node) => !offered.has(node)));
    const next = cascade.minimalQuorum([...random.shuffled(quorum), ...offered]);
    cascade.undo(mark);
    work.spend(10 * order.length + quorum.length ** 2);
    work.collect(cascade);
    return next;
  };
  return descend(cascade.minimalQuorum(order), change, { least, nodeCount: order.length }, work);
}
