import { closedFormsExperiment } from './closed-forms.js';
import type { Experiment } from './context.js';
import { allNeighborsExperiment, higherTierExperiment, mirroringExperiment } from './graph-policies.js';

/** In the paper's order. The keys are what `--only` takes. */
export const experiments = {
  'closed-forms': closedFormsExperiment,
  'all-neighbors': allNeighborsExperiment,
  'higher-tier': higherTierExperiment,
  mirroring: mirroringExperiment,
} satisfies Record<string, Experiment<unknown>>;

export type ExperimentName = keyof typeof experiments;

export type ExperimentData = {
  [Name in ExperimentName]?: Awaited<ReturnType<(typeof experiments)[Name]['run']>>;
};
