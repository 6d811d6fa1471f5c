import { within } from '../../../support/control.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { recordOf, simulate } from '../../simulator/simulate.js';
import {
  asFailureOnGraph,
  checkPolicy,
  type GraphCell,
  graphIn,
  optionsIn,
  policyIn,
} from '../study-cell.js';
import { type StudyOptions, studySettings } from '../study.js';
import type { GraphRun } from './result.js';
import { measureCore, partsOf, withMainCluster } from './structure.js';

export type FreshStep = Omit<GraphRun, 'graph'>;

async function runOnce(cell: GraphCell, options: StudyOptions): Promise<FreshStep> {
  const run = await simulate(policyIn(cell.policy), options);
  await checkPolicy(cell.policy);
  const parts = partsOf(run, options);
  const { buffers, disjointQuorums } = await measureCore(parts.core, options);
  const oneNodeQuorumsLeftOut = options.keepOneNodeQuorums ? undefined : parts.structure.oneNodeQuorums;
  return {
    simulation: recordOf(run),
    buffers: { ...buffers, oneNodeQuorumsLeftOut },
    disjointQuorums,
    ...(await withMainCluster(parts, options)),
  };
}

/** One policy on one graph. Its steps are its runs, one for each seed that can matter. */
export const computeFresh: Compute<GraphCell> = async (cell, context) => {
  const runs: FreshStep[] = [];
  try {
    const start = await graphIn(cell, context);
    const graph =
      typeof start === 'number'
        ? { nodes: start }
        : { graph: start, nodes: undefined, attributes: undefined };
    const options = { ...optionsIn(cell, context), ...graph };
    for (const seed of studySettings(options).seeds) {
      const run = await step(cell, runs.length, context, (control) =>
        runOnce(cell, { ...options, ...within(cell.label, control, { done: 0, total: 1 }), seed }),
      );
      runs.push(run);
      if (!run.simulation.dependsOnSeed) break;
    }
  } catch (error) {
    return asFailureOnGraph(error);
  }
  const isPartial = runs.some(({ buffers, mainCluster }) => buffers.partial || mainCluster?.partial);
  return { status: isPartial ? 'partial' : 'ok', steps: runs.length };
};
