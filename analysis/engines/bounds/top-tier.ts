import { Cascade } from '../../../model/cascade.js';
import { namedBy, range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Engine } from '../engine.js';

const TRIES = 2000;

/**
 * Proves that all nodes are top tier, as they mostly are in a core, by finding a minimal quorum for each.
 * If it finds none for some node, it says nothing.
 */
export const topTierByExamples: Engine = ({ fbas }, findings, budget) => {
  const nodes = range(fbas.ids.length);
  const cascade = new Cascade(fbas);
  const random = new Random(0, 'top tier');

  /** Shrinks the quorum around a node. What is left is minimal if nothing stands without that node either. */
  const minimalQuorumWith = (node: number, order: readonly number[]): number[] | undefined => {
    const start = cascade.failAll([]);
    for (const other of order) {
      const mark = cascade.fail(other);
      if (!cascade.stands(node)) cascade.undo(mark);
    }
    const quorum = cascade.isBlocking([node]) ? cascade.largestQuorum() : undefined;
    cascade.undo(start);
    budget.spend(nodes.length);
    return quorum;
  };

  const named = fbas.setOf.map((set) => new Set(namedBy(fbas, set)));
  const shown = new Set<number>();
  for (const node of nodes) {
    for (let tries = 0; !shown.has(node); tries++) {
      if (tries === TRIES) return;
      const order = random.shuffled(nodes);
      // A node is only needed by those that name it, so every other try drops them last.
      if (tries % 2 === 0) order.sort((a, b) => Number(named[a].has(node)) - Number(named[b].has(node)));
      for (const member of minimalQuorumWith(node, order) ?? []) shown.add(member);
    }
  }
  findings.topTier(nodes);
};
