// From the saved steps of a policy's cells to its entry in the scorecard.
import type { CellState } from '../../runner/runner.js';
import type { RefutationResult } from '../refute/result.js';
import type { Capture } from '../scenarios/capture-cell.js';
import type { Visit } from '../scenarios/evolve-cells.js';
import { carriedRun } from './carried.js';
import type { Planned } from './cells.js';
import type { FreshStep } from './fresh.js';
import type { LooksAtStep } from './looks-at.js';
import type {
  AttackTrial,
  CarriedRun,
  GraphRun,
  LooksAt,
  PolicyScore,
  RefuteTrial,
  TrialFailure,
} from './result.js';
import type { SybilStep } from './sybil.js';
import type { TrialRuns } from './tally.js';

export type Done = Planned & CellState;

const valuesOf = <T>({ steps }: CellState): T[] => steps.map(({ value }) => value as T);
const ofTrial = (cells: readonly Done[], name: Done['trial']): Done[] =>
  cells.filter(({ trial }) => trial === name);
const hasFailed = ({ outcome }: Done): boolean => outcome !== undefined && 'message' in outcome;
const graphsOf = (cells: readonly Done[]): Set<string> => new Set(cells.flatMap(({ graphs }) => graphs));

export function failuresOf(done: Done): TrialFailure[] {
  const { candidate, trial, graphs, outcome, steps } = done;
  if (!trial) return [];
  const failure = (message: string, graph?: string): TrialFailure => ({
    policy: candidate.label,
    trial,
    graph,
    message,
  });
  const visits = trial === 'carried' ? valuesOf<Visit>(done) : [];
  const unreadable = visits.flatMap((visit, i) =>
    'unreadable' in visit ? failure(visit.unreadable.message, graphs[i]) : [],
  );
  if (!outcome || !('message' in outcome)) return unreadable;
  return [...unreadable, failure(outcome.message, graphs.at(trial === 'carried' ? steps.length : 0))];
}

export function freshRuns(all: readonly Done[]): TrialRuns<GraphRun> {
  const cells = ofTrial(all, 'fresh');
  return {
    runs: cells.flatMap((cell) =>
      valuesOf<FreshStep>(cell).map(({ run }) => ({ graph: cell.graphs[0], ...run })),
    ),
    failed: graphsOf(cells.filter(hasFailed)),
    missing: graphsOf(cells.filter(({ outcome }) => !outcome)),
  };
}

/** A graph that cannot be read is passed over. Where the policy fails, the network cannot go on. */
export function carriedRuns(all: readonly Done[]): TrialRuns<CarriedRun> {
  const [cell] = ofTrial(all, 'carried');
  const visits = valuesOf<Visit>(cell);
  const unreadable = cell.graphs.filter((_, i) => i < visits.length && 'unreadable' in visits[i]);
  const notReached = cell.graphs.slice(visits.length);
  return {
    runs: visits.flatMap((visit, i) => ('move' in visit ? carriedRun(cell.graphs[i], visit) : [])),
    failed: new Set([...unreadable, ...(hasFailed(cell) ? notReached : [])]),
    missing: new Set(hasFailed(cell) ? [] : notReached),
  };
}

function attackTrial<Point>(
  cells: readonly Done[],
  pointsOf: (cell: Done) => Point[],
): AttackTrial<Point & { graph: string }> {
  return {
    graphs: graphsOf(cells).size,
    failed: [...graphsOf(cells.filter(hasFailed))],
    points: cells.flatMap((cell) => pointsOf(cell).map((point) => ({ graph: cell.graphs[0], ...point }))),
  };
}

export function sybilTrial(all: readonly Done[]): PolicyScore['sybil'] {
  return attackTrial(ofTrial(all, 'sybil'), valuesOf<SybilStep>);
}

export function captureTrial(all: readonly Done[], sybils: number): PolicyScore['capture'] {
  const pointsOf = (cell: Done): Capture['point'][] => valuesOf<Capture>(cell).map(({ point }) => point);
  return { sybils, ...attackTrial(ofTrial(all, 'capture'), pointsOf) };
}

export function refuteTrial(all: readonly Done[]): RefuteTrial {
  const searches = ofTrial(all, 'refute').flatMap(valuesOf<RefutationResult>);
  const found = searches.flatMap(({ counterexample }) => counterexample ?? []);
  const counterexample = found.sort((a, b) => a.nodeCount - b.nodeCount).at(0);
  return { refuted: counterexample !== undefined, counterexample, searches };
}

export function looksAt(all: readonly Done[]): LooksAt | undefined {
  const cells = ofTrial(all, 'looks-at');
  return cells
    .flatMap((cell) => valuesOf<LooksAtStep>(cell).map((seen) => ({ graph: cell.graphs[0], ...seen })))
    .at(0);
}
