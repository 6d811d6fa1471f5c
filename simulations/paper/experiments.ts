import { closedFormsExperiment } from './closed-forms.js';
import type { Experiment } from './context.js';
import { examplesExperiment } from './examples.js';
import { allNeighborsExperiment, higherTierExperiment, mirroringExperiment } from './graph-policies.js';
import { scalabilityExperiment } from './scalability.js';
import { stellarExperiment } from './stellar.js';
import { theoremsExperiment } from './theorems.js';

/** In the order in which they run. The keys are what `--only` takes. */
export const experiments = {
  examples: examplesExperiment,
  'closed-forms': closedFormsExperiment,
  scalability: scalabilityExperiment,
  'all-neighbors': allNeighborsExperiment,
  'higher-tier': higherTierExperiment,
  mirroring: mirroringExperiment,
  theorems: theoremsExperiment,
  stellar: stellarExperiment,
} satisfies Record<string, Experiment<unknown>>;

export type ExperimentName = keyof typeof experiments;

export type ExperimentData = {
  [Name in ExperimentName]?: Awaited<ReturnType<(typeof experiments)[Name]['run']>>;
};
