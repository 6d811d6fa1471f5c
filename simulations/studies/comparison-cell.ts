import type { Family, FamilyKey } from '../../analysis/result.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { within } from '../../support/control.js';
import type { Compute } from '../runner/cell.js';
import { networkChecksum } from '../runner/checksums.js';
import { step } from '../runner/store.js';
import { recordOf, simulate, type Simulation, type SimulationRecord } from '../simulator/simulate.js';
import { analyzeAs } from './analyze-as.js';
import { type Buffers, buffersOf } from './buffers.js';
import { type Everyone, measureEveryone } from './everyone.js';
import { asFailure, checkPolicy, type GraphCell, graphIn, optionsIn, policyIn } from './study-cell.js';
import { analysisOptions, type StudyOptions, studySettings } from './study.js';

export interface Measured {
  buffers: Buffers;
  /** Absent in results of 1.0.0. */
  everyone?: Everyone;
  /** For the first seed of each policy. */
  families?: Partial<Record<FamilyKey, Family>>;
}

/** One policy on one graph. Its steps are its runs, one for each seed that can matter. */
export interface ComparisonCell extends GraphCell {
  kind: 'comparison';
  /** The graph itself, or its number of nodes, for a cell that stays in this process. */
  start?: TrustGraph | number;
}

export interface Run {
  simulation: SimulationRecord;
  measured: Measured;
  /** The checksum of the network, if another seed could give another. */
  network?: string;
}

async function measure(run: Simulation, options: StudyOptions, withHistograms: boolean): Promise<Measured> {
  const {
    seeds: [seed],
    failureProbability,
  } = studySettings(options);
  const more = withHistograms ? { only: undefined, estimateHistograms: true } : {};
  const analysis = await analyzeAs('analyzing', run, {
    ...analysisOptions(options),
    ...more,
    mergeBy: options.mergeBy,
  });
  const { minimalQuorums, minimalBlockingSets, minimalSplittingSets } = analysis;
  return {
    buffers: buffersOf(analysis, options.threshold, failureProbability),
    everyone: await measureEveryone(run, failureProbability, seed),
    families: withHistograms ? { minimalQuorums, minimalBlockingSets, minimalSplittingSets } : undefined,
  };
}

async function runOnce(cell: ComparisonCell, options: StudyOptions, last?: Run): Promise<Run> {
  const run = await simulate(policyIn(cell.policy), options);
  await checkPolicy(cell.policy);
  const isCompared = last !== undefined || (run.dependsOnSeed && options.runs !== 1);
  const network = isCompared ? networkChecksum(run) : undefined;
  // Other orders of turns often end in the same network.
  const measured =
    last && last.network === network
      ? { ...last.measured, families: undefined }
      : await measure(run, options, last === undefined);
  return { simulation: recordOf(run), measured, network };
}

export const computeRuns: Compute<ComparisonCell> = async (cell, context) => {
  // The graph's warnings were given when it was first read.
  const start = cell.start ?? (await graphIn(cell, { shared: context.shared }));
  const graph = typeof start === 'number' ? { nodes: start } : { graph: start, nodes: undefined };
  const options = { ...optionsIn(cell, context), ...graph };
  const runs: Run[] = [];
  try {
    for (const seed of studySettings(options).seeds) {
      const run = await step(cell, runs.length, context, (control) =>
        runOnce(
          cell,
          { ...options, ...within(`${cell.label}, seed ${seed}`, control, { done: 0, total: 1 }), seed },
          runs.at(-1),
        ),
      );
      runs.push(run);
      if (!run.simulation.dependsOnSeed) break;
    }
  } catch (error) {
    return asFailure(error);
  }
  const isPartial = runs.some(({ measured }) => measured.buffers.partial);
  return { status: isPartial ? 'partial' : 'ok', steps: runs.length };
};
