import type { Allowance, Findings, Problem } from '../engines/engine.js';

/** What some measures need besides the network. Nodes are given by their numbers. */
export interface Particulars {
  faulty?: readonly number[];
  withSoundArchive?: readonly number[];
  nodeCount?: number;
  mustSample?: boolean;
}

export type MeasureEngine = (
  problem: Problem & Particulars,
  findings: Pick<Findings, 'measured'>,
  allowance: Allowance,
) => void | Promise<void>;
