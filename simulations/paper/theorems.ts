import { demonstrateTheorems, type TheoremCase } from '../studies/scenarios/theorems.js';
import { stellarLikeTier } from './synthetic-tiers.js';
import type { Experiment } from './context.js';

/** Both theorems on a top tier like Stellar's at the time: seven organizations of three nodes. */
export const theoremsExperiment: Experiment<TheoremCase[]> = {
  inputs: ({ timeLimit, memoryLimit }) => ({ timeLimit, memoryLimit }),
  run(context) {
    const fbas = stellarLikeTier(7);
    return demonstrateTheorems(
      fbas,
      fbas.nodes.map(({ id }) => id),
      ['a', 'b', 'c', 'd'],
      context,
    );
  },
};
