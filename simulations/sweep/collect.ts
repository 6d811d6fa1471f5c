import { basename } from 'node:path';
import type { Family, FamilyEstimate } from '../../analysis/result.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import type { Params } from '../../support/parameters.js';
import { type Buffers, buffersOf, DEFAULT_FAILURE_PROBABILITY } from '../studies/buffers.js';
import type { GraphRecord } from '../simulator/graph-input.js';
import type { Everyone } from '../studies/everyone.js';
import { cellFile, savedOutcome } from '../runner/store.js';
import type { Experiment } from './experiment-file.js';
import type { SweepCell, SweepOutcome } from './sweep-cell.js';

export type Status = SweepOutcome['status'] | 'missing';

interface FamilyBrief {
  count?: string;
  mean?: number;
  estimate?: Pick<FamilyEstimate, 'count' | 'mean'>;
}

export interface SweepRow {
  graph: string;
  date?: string;
  /** Its label, if the experiment gives one. */
  policy: string;
  /** The built-in name or the file, where `policy` is not that. */
  policySource?: string;
  /** The name that a policy's file declares, if the experiment gives no label. Absent in results up to 1.1.0. */
  policyName?: string;
  ranking: string;
  threshold?: number;
  params: Params;
  seed: number;
  status: Status;
  /** Why it failed. */
  message?: string;
  warning?: string;
  /** The cell's own result, within the sweep's folder. */
  file: string;
  measured?: {
    nodes: number;
    analyzedNodes: number;
    rounds: number;
    /** Whether chance or the order of turns could matter. Absent in results up to 1.1.0. */
    dependsOnSeed?: boolean;
    /** What the ranking ran with, if the policy asked for ranks. */
    rankingParams?: Params;
    clusters: number;
    buffers: Buffers;
    everyone?: Everyone;
    families: Partial<Record<'quorums' | 'blocking' | 'splitting', FamilyBrief>>;
  };
}

export interface SweepResult {
  formatVersion: 1;
  kind: 'sweep';
  version: string;
  title: string;
  analysis: Experiment['analysis'] & { failureProbability: number };
  inputs: GraphRecord[];
  /** Those that the experiment lists. */
  figures?: Experiment['figures'];
  tables?: Experiment['tables'];
  rows: SweepRow[];
}

function brief(family?: Family): FamilyBrief | undefined {
  if (!family) return undefined;
  const { count, mean, estimate } = family;
  return { count, mean, estimate: estimate && { count: estimate.count, mean: estimate.mean } };
}

function rowOf(cell: SweepCell, outcome?: SweepOutcome): SweepRow {
  const { graph, policy, ranking, threshold, params, seed } = cell;
  const row = {
    graph: graph.label,
    date: graph.date,
    policy: policy.label,
    ...(policy.declaredName !== undefined && { policyName: policy.declaredName }),
    ...(policy.name !== policy.label && { policySource: policy.name }),
    ranking,
    threshold,
    params,
    seed,
    file: cellFile(cell),
  };
  if (!outcome) return { ...row, status: 'missing' };
  if ('message' in outcome) return { ...row, status: outcome.status, message: outcome.message };
  const { status, nodes, warnings, simulation, analysis } = outcome;
  const measured = {
    nodes,
    analyzedNodes: analysis.nodeCount,
    rounds: simulation.rounds,
    dependsOnSeed: simulation.dependsOnSeed,
    rankingParams: simulation.ranking?.params,
    clusters: analysis.clusters.length,
    buffers: buffersOf(analysis, threshold, cell.analysis.failureProbability),
    everyone: outcome.everyone,
    families: {
      quorums: brief(analysis.minimalQuorums),
      blocking: brief(analysis.minimalBlockingSets),
      splitting: brief(analysis.minimalSplittingSets),
    },
  };
  return { ...row, status, warning: warnings.join('; ') || undefined, measured };
}

/** What the folder holds of an experiment. It comes from the cell files alone, so it is the same however they got there. */
export function collect(experiment: Experiment, cells: readonly SweepCell[], folder: string): SweepResult {
  const files = new Map<string, GraphRecord>();
  for (const { graph, policy, ranking, rankingFile } of cells) {
    const { label: name, sha256 } = graph;
    files.set(graph.source, sha256 === undefined ? { name } : { name, sha256 });
    if (policy.sha256 !== undefined) files.set(policy.source, { name: policy.name, sha256: policy.sha256 });
    if (rankingFile?.sha256) files.set(rankingFile.source, { name: ranking, sha256: rankingFile.sha256 });
    const { table } = graph;
    if (table) files.set(table.source, { name: basename(table.source), sha256: table.sha256 });
  }
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'sweep',
    version: VERSION,
    title: experiment.title ?? `Sweep ${basename(experiment.file)}`,
    analysis: { failureProbability: DEFAULT_FAILURE_PROBABILITY, ...experiment.analysis },
    inputs: [...files.values()],
    ...(experiment.figures && { figures: experiment.figures }),
    ...(experiment.tables && { tables: experiment.tables }),
    rows: cells.map((cell) => rowOf(cell, savedOutcome(folder, cell) as SweepOutcome | undefined)),
  };
}
