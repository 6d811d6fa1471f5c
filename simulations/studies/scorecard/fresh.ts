import type { TrustGraph } from '../../../model/trust-graph.js';
import type { Policy } from '../../../policies/policy.js';
import { within } from '../../../support/control.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { namingGraph, recordOf, simulate } from '../../simulator/simulate.js';
import type { FreshStart } from '../scenarios/evolution.js';
import {
  asFailureOnGraph,
  checkPolicy,
  type GraphCell,
  graphIn,
  optionsIn,
  policyIn,
  type Source,
} from '../study-cell.js';
import { type StudyOptions, studySettings } from '../study.js';
import type { GraphRun } from './result.js';
import { measureCore, partsOf, withMainCluster } from './structure.js';

export interface FreshStep {
  run: Omit<GraphRun, 'graph'>;
  /** The same run in the form that the carried trial needs. */
  start: FreshStart;
}

export async function runFresh(
  policy: Source<Policy>,
  graph: TrustGraph | number,
  options: StudyOptions,
): Promise<FreshStep> {
  const among = typeof graph === 'number' ? { nodes: graph } : { graph, attributes: undefined };
  const network = await simulate(policyIn(policy), { ...options, nodes: undefined, ...among });
  await checkPolicy(policy);
  const simulation = recordOf(network);
  const parts = partsOf(network, options);
  const { oneNodeQuorums } = parts;
  const analysis = await measureCore(parts.core, options);
  const counts = { oneNodeQuorumsLeftOut: options.keepOneNodeQuorums ? undefined : oneNodeQuorums.length };
  return {
    run: {
      simulation,
      buffers: { ...analysis.buffers, ...counts },
      disjointQuorums: analysis.disjointQuorums,
      ...(await withMainCluster(parts, options)),
    },
    start: { run: simulation, counts, analysis, oneNodeQuorums },
  };
}

/** One policy on one graph. Its steps are its runs, one for each seed that can matter. */
export const computeFresh: Compute<GraphCell> = async (cell, context) => {
  const runs: FreshStep['run'][] = [];
  try {
    for (const seed of studySettings(cell.options).seeds) {
      const { run } = await step(cell, runs.length, context, async (control) => {
        const graph = await graphIn(cell, { ...context, ...control });
        const inner = within(cell.label, namingGraph(cell.graph?.source, control), { done: 0, total: 1 });
        return runFresh(cell.policy, graph, { ...optionsIn(cell, context), ...inner, seed });
      });
      runs.push(run);
      if (!run.simulation.dependsOnSeed) break;
    }
  } catch (error) {
    return asFailureOnGraph(error);
  }
  const isPartial = runs.some(({ buffers, mainCluster }) => buffers.partial || mainCluster?.partial);
  return { status: isPartial ? 'partial' : 'ok', steps: runs.length };
};
