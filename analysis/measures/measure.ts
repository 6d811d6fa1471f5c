import type { Allowance, Findings, Problem } from '../engines/engine.js';
import type { MeasureResults } from '../result.js';

/** What is known of a measure. Each report replaces the one before, and the last one says that it is done. */
export interface Measured {
  results: MeasureResults;
  isDone: boolean;
  /** The runs that an estimate took. */
  effort?: number;
}

/** What some measures need besides the network. Nodes are given by their numbers. */
export interface Particulars {
  faulty?: readonly number[];
  withSoundArchive?: readonly number[];
  nodeCount?: number;
  mustSample?: boolean;
}

export type MeasureEngine = (
  problem: Problem & Particulars,
  findings: Pick<Findings, 'progress' | 'measured'>,
  allowance: Allowance,
) => void | Promise<void>;
