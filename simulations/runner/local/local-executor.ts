import { resolve } from 'node:path';
import { defaultMemoryLimit } from '../../../analysis/schedule/limits.js';
import { allowedCores, shareOfCores } from '../../../support/cores.js';
import { InputError } from '../../../support/errors.js';
import { checkNumber } from '../../../support/parameters.js';
import type { Cell } from '../cell.js';
import type { Executor } from '../executor.js';
import { savedOutcome, saveOutcome } from '../store.js';
import { CellRunner } from './cell-runner.js';

// In MB. With less, a process has no room beside Node itself.
const LEAST_MEMORY = 150;
// Unless the user sets the jobs, there are only so many that each gets this much.
const USUAL_MEMORY = 1000;

/** Hands out cells so that a runner stays with the graph that it has parsed, and others start on other graphs. */
class Queue {
  private readonly byGroup = new Map<string, Cell[]>();
  private readonly untouched: Iterator<Cell[], undefined>;
  private readonly started = new Set<Cell[]>();

  constructor(cells: readonly Cell[]) {
    for (const cell of cells) {
      const group = this.byGroup.get(cell.group) ?? [];
      group.push(cell);
      this.byGroup.set(cell.group, group);
    }
    this.untouched = this.byGroup.values();
  }

  take(previous?: Cell): Cell | undefined {
    let group = previous && this.byGroup.get(previous.group);
    if (!group?.length)
      group = this.untouched.next().value ?? [...this.started].sort((a, b) => b.length - a.length).at(0);
    if (!group) return undefined;
    if (group.length > 1) this.started.add(group);
    else this.started.delete(group);
    return group.shift();
  }
}

/** Runs cells in a pool of processes, which divide one memory budget among themselves. */
export function localExecutor(options: {
  jobs?: number;
  memoryLimit?: number;
  onStart?: (cell: Cell) => void;
}): Executor {
  const budget = options.memoryLimit ?? defaultMemoryLimit();
  const wanted = checkNumber(
    'the number of jobs',
    options.jobs ?? Math.max(1, Math.min(allowedCores(), Math.ceil(budget / USUAL_MEMORY))),
    { integer: true, min: 1 },
  );
  return async (cells, folder, { signal, onProgress, onWarning }) => {
    const hardLimits = cells.at(0)?.hardLimits;
    checkNumber('the memory limit in MB', budget, { min: hardLimits ? LEAST_MEMORY : 0 });
    const asked = hardLimits?.megabytes;
    if (asked !== undefined && asked > budget)
      throw new InputError(
        `a cell may take ${asked} MB, but the whole sweep only ${budget} MB; raise --memory-limit`,
      );
    const jobs = Math.min(wanted, Math.floor(budget / Math.max(asked ?? 0, LEAST_MEMORY)) || 1);
    if (jobs < wanted && options.jobs !== undefined)
      onWarning?.(`the memory limit of ${budget} MB has room for only ${jobs} of the ${wanted} jobs`);
    const length = Math.min(jobs, cells.length);
    const runners = Array.from(
      { length },
      (_, job) =>
        new CellRunner(
          resolve(folder),
          asked ?? Math.max(1, Math.floor(budget / jobs)),
          shareOfCores(allowedCores(), length, job),
        ),
    );
    const queue = new Queue(cells);
    const stop = (): void => runners.forEach((runner) => runner.stop());
    const total = cells.reduce((sum, { size = 1 }) => sum + size, 0);
    const doneOf = new Map<CellRunner, number>();
    const work = async (runner: CellRunner): Promise<void> => {
      let finished = 0;
      const tell = (task: string, steps = 0): void => {
        doneOf.set(runner, finished + steps);
        const done = [...doneOf.values()].reduce((sum, each) => sum + each);
        onProgress?.({ task: `${done} of ${total} done, now ${task}`, done, total });
      };
      for (
        let cell = queue.take();
        cell && !signal?.aborted;
        finished += cell.size ?? 1, cell = queue.take(cell)
      ) {
        tell(cell.label);
        // Another run on this folder may have got there first.
        if (savedOutcome(folder, cell)) continue;
        options.onStart?.(cell);
        const outcome = await runner.run(cell, {
          onWarning,
          onProgress: ({ task, done }) => tell(task, done),
        });
        if (!outcome) return;
        saveOutcome(folder, cell, outcome);
      }
      doneOf.set(runner, finished);
      runner.stop();
    };
    signal?.addEventListener('abort', stop);
    try {
      await Promise.all(runners.map(work));
    } finally {
      signal?.removeEventListener('abort', stop);
      stop();
    }
  };
}
