import { join } from 'node:path';
import type { AnalysisResult } from '../../analysis/result.js';
import type { GraphOptions } from '../../datasets/graphs/read-graph.js';
import type { Params } from '../../support/parameters.js';
import { recall, save } from '../../support/saved.js';
import type { SimulationRecord } from '../simulator/simulate.js';
import type { Everyone } from '../studies/everyone.js';
import type { Experiment } from '../sweep/experiment-file.js';

/** A graph or a policy of an experiment. */
export interface Input {
  /** As the table names it. */
  label: string;
  /** An absolute path, a generator's recipe or a built-in name. */
  source: string;
  /** Of the content, if it is a file. */
  sha256?: string;
}

/** One simulation and its analysis: everything that a process needs to compute it. */
export interface Cell {
  key: string;
  graph: Input & {
    date?: string;
    reading: Pick<GraphOptions, 'format' | 'relations' | 'directed' | 'header' | 'encoding'>;
  };
  policy: Input;
  ranking: string;
  threshold?: number;
  params: Params;
  seed: number;
  maxRounds?: number;
  analysis: Experiment['analysis'];
  /** In seconds, after which it counts as hung. */
  timeout: number;
  /** A guess at its cost, in tiny cells. */
  weight: number;
}

export type Outcome =
  | {
      status: 'ok' | 'partial' | 'unsettled';
      nodes: number;
      warnings: string[];
      simulation: SimulationRecord;
      analysis: AnalysisResult;
      /** Absent in cells of 1.0.0. */
      everyone?: Everyone;
    }
  | { status: 'failed' | 'timed-out' | 'out-of-memory'; message: string };

/** Within a sweep's folder. */
export const cellFile = ({ key }: Cell): string => `cells/${key.slice(0, 24)}.json`;

/** Cells with the same value here can share one parsed and ranked graph. */
export const graphKey = ({ graph, seed }: Cell): string => graph.sha256 ?? `${graph.source} ${seed}`;

export function saveOutcome(folder: string, cell: Cell, outcome: Outcome): void {
  const { graph, policy, ranking, threshold, params, seed } = cell;
  save(join(folder, cellFile(cell)), cell.key, {
    kind: 'cell',
    cell: { graph: graph.label, policy: policy.label, ranking, threshold, params, seed },
    ...outcome,
  });
}

/** Nothing, if the cell is still to do or its file is damaged. */
export function savedOutcome(folder: string, cell: Cell): Outcome | undefined {
  return recall(join(folder, cellFile(cell)), cell.key) as Outcome | undefined;
}
