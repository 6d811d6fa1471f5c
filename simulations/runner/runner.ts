import { type Control, withoutRepeats } from '../../support/control.js';
import { type Cell, computeCell, type Outcome, sharingByGroup } from './cell.js';
import type { Executor } from './executor.js';
import { deleteSteps, type SavedStep, savedSteps, type Store, storeIn } from './store.js';

/** How far a cell has come. It has no outcome if it was stopped. */
export interface CellState<Step = unknown> {
  steps: SavedStep<Step>[];
  outcome?: Outcome;
}

/** Where a study's cells are saved, and who computes them. */
export interface Runner {
  folder: string;
  execute: Executor;
  /** Told how many steps an earlier run has left. */
  onResume?: (steps: number) => void;
  /** Given a way to delete what a later run must not reuse, for once the study's result is safe. */
  onFinish?: (cleanUp: () => void) => void;
}

export interface StudyCell extends Cell {
  /** Whether the key covers all that it depends on. A user's policy may also read other files, or the clock. */
  isRepeatable: boolean;
}

function stateOf(store: Store, cell: Cell): CellState {
  const steps = savedSteps(store, cell);
  const outcome = store.get(cell.key) as Outcome | undefined;
  const hasLostSteps = outcome && !('message' in outcome) && steps.length < (outcome.steps ?? 0);
  return { steps, outcome: hasLostSteps ? undefined : outcome };
}

async function runHere(cells: readonly Cell[], control: Control): Promise<CellState[]> {
  const store = new Map<string, object>();
  const total = cells.reduce((sum, { size = 1 }) => sum + size, 0);
  const sharedOf = sharingByGroup();
  let done = 0;
  for (const cell of cells) {
    const outcome = await computeCell(cell, {
      ...control,
      onProgress: (progress) =>
        control.onProgress?.({ ...progress, done: done + (progress.done ?? 0), total }),
      store,
      shared: sharedOf(cell),
    });
    store.set(cell.key, outcome);
    done += cell.size ?? 1;
  }
  return cells.map((cell) => stateOf(store, cell));
}

async function runSaved(cells: readonly StudyCell[], runner: Runner, control: Control): Promise<CellState[]> {
  const store = storeIn(runner.folder);
  const before = cells.map((cell) => stateOf(store, cell));
  const reused = before.reduce((sum, { steps }) => sum + steps.length, 0);
  if (reused > 0) runner.onResume?.(reused);
  // A failure may have been the machine's, so it is tried again.
  const open = cells.filter((_, i) => !before[i].outcome || 'message' in before[i].outcome);
  for (const { key } of open) store.delete(key);
  await runner.execute(open, runner.folder, control);

  const states = cells.map((cell) => stateOf(store, cell));
  // Those of an earlier run, or of another machine, have not been seen yet.
  for (const warning of states.flatMap(({ steps }) => steps.flatMap(({ warnings }) => warnings)))
    control.onWarning?.(warning);
  runner.onFinish?.(() => {
    for (const [i, cell] of cells.entries()) {
      if (cell.isRepeatable && states[i].outcome?.status === 'ok') continue;
      store.delete(cell.key);
      deleteSteps(store, cell, states[i].steps.length);
    }
  });
  return states;
}

/** Runs a study's cells. Without a runner they run in this process, one after another, and nothing is saved. */
export function runCells(
  cells: readonly StudyCell[],
  runner: Runner | undefined,
  { signal, onProgress, onWarning }: Control,
): Promise<CellState[]> {
  const control = { signal, onProgress, onWarning: withoutRepeats({ onWarning }) };
  return runner ? runSaved(cells, runner, control) : runHere(cells, control);
}
