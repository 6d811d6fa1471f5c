import type { Control } from '../../support/control.js';
import type { Store } from './store.js';

/** Each kind of cell, and where its `Compute` is. A process loads only the kinds that it meets. */
const KINDS = {
  sweep: async () => (await import('../sweep/sweep-cell.js')).computeSweepCell,
  comparison: async () => (await import('../studies/comparison-cell.js')).computeRuns,
  'fresh-start': async () => (await import('../studies/scenarios/evolve-cells.js')).computeFreshStart,
  evolution: async () => (await import('../studies/scenarios/evolve-cells.js')).computeEvolution,
  capture: async () => (await import('../studies/scenarios/capture-cell.js')).computeCapture,
  'fresh-trial': async () => (await import('../studies/scorecard/fresh.js')).computeFresh,
  'carried-trial': async () => (await import('../studies/scorecard/carried.js')).computeCarried,
  'sybil-trial': async () => (await import('../studies/scorecard/sybil.js')).computeSybil,
  'refute-trial': async () => (await import('../studies/scorecard/refute.js')).computeRefute,
  'looks-at': async () => (await import('../studies/scorecard/looks-at.js')).computeLooksAt,
};

/** A piece of work, as plain data that another process can compute. Each kind adds its own settings. */
export interface Cell {
  kind: keyof typeof KINDS;
  /** From `keyOf`, over all that the outcome depends on. */
  key: string;
  /** For progress and warnings, such as "random on g.csv". */
  label: string;
  /** Cells of one group go to one process where they can, and share a parsed graph there. */
  group: string;
  /** A guess at its cost, in tiny cells. */
  weight: number;
  /** What it counts for in the progress. The default is 1. */
  size?: number;
  /** Saved beside its outcome, for people who open the file. */
  about?: object;
  /** With these, its process is killed when it takes too long or outgrows its memory. */
  hardLimits?: { seconds: number; megabytes?: number };
}

export interface Failure {
  status: 'failed' | 'timed-out' | 'out-of-memory';
  message: string;
}

export interface Success {
  status: 'ok' | 'partial' | 'unsettled';
  /** How many steps it has saved. */
  steps?: number;
}

export type Outcome = Success | Failure;

export interface CellContext extends Control {
  /** For `step`. */
  store: Store;
  /** In MB: this job's share. */
  memoryLimit?: number;
  /** What `load` gave for the cell before, if that was of the same group. */
  shared: <T>(load: () => Promise<T>) => Promise<T>;
}

/** A failure that it returns costs only the cell. An error that it throws ends the whole run. */
export type Compute<Of extends Cell> = (cell: Of, context: CellContext) => Promise<Outcome>;

/** Gives each cell its `shared`. Cells come group by group, so keeping the last one's is enough. */
export function sharingByGroup(): (cell: Cell) => CellContext['shared'] {
  let last: { group: string; loaded: Promise<unknown> } | undefined;
  return ({ group }) =>
    <T>(load: () => Promise<T>) => {
      if (last?.group !== group) last = { group, loaded: load() };
      return last.loaded as Promise<T>;
    };
}

export async function computeCell(cell: Cell, context: CellContext): Promise<Outcome> {
  const compute = (await KINDS[cell.kind]()) as Compute<Cell>;
  return compute(cell, context);
}
