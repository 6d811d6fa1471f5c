import { Cascade } from '../../../model/cascade.js';
import type { Engine, Findings, QuorumPair } from '../engine.js';
import { safetyBounds } from './safety.js';

/**
 * Bounds for the splitting sets of node 0, from those of all that it reaches. Each of its sets is one of theirs,
 * so their lower bounds hold. An example holds if node 0 can be in a quorum apart from one of its sides.
 */
export const viewpointSearch: Engine = (problem, findings, allowance) => {
  const cascade = new Cascade(problem.fbas);
  const withViewpoint = (faulty: number[], pair?: QuorumPair): QuorumPair | undefined => {
    for (const side of pair ?? []) {
      cascade.restart(faulty);
      cascade.failAll(side);
      if (cascade.stands(0)) return [cascade.largestQuorum(), side];
    }
    return undefined;
  };
  const ofReach: Findings = {
    ...findings,
    intersection(pair) {
      const own = withViewpoint([], pair);
      if (own || !pair) findings.intersection(own);
    },
    example(name, set, pair) {
      const own = withViewpoint(set, pair);
      if (own) findings.example(name, set, own);
    },
    upToSize: () => undefined,
    complete: () => undefined,
  };
  return safetyBounds({ ...problem, goals: ['intersection', 'splitting'] }, ofReach, allowance);
};
