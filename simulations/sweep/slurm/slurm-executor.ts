import { existsSync, rmSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Control } from '../../../support/control.js';
import { messageOf } from '../../../support/errors.js';
import { counted } from '../../../support/text.js';
import { type Cell, cellFile, savedOutcome } from '../cell.js';
import type { Executor } from '../executor.js';
import type { Experiment } from '../experiment-file.js';
import { activeTasks, keysOf, packCells, writeBatch } from './batches.js';
import { maxArraySize, slurm } from './commands.js';

export type SlurmOptions = Experiment['slurm'] & { wait: boolean; onSubmit?: (message: string) => void };

// Asking often would burden a shared scheduler.
const POLL_SECONDS = { first: 0.5, last: 30 };
const MOST_MISSED_POLLS = 10;

async function submit(cells: readonly Cell[], folder: string, options: SlurmOptions): Promise<void> {
  const tasks = packCells(cells, options.cellsPerTask);
  const size = await maxArraySize();
  const { partition, account, time, memory: mem, cpus } = options;
  const resources = Object.entries({ partition, account, time, mem, 'cpus-per-task': cpus }).flatMap(
    ([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]),
  );
  for (let first = 0; first < tasks.length; first += size) {
    const batch = tasks.slice(first, first + size);
    const { jobName, directory, script } = writeBatch(folder, batch);
    // In the name of a log, % starts a placeholder.
    const log = join(directory.replaceAll('%', '%%'), 'task-%a.log');
    const args = [
      '--parsable',
      `--job-name=${jobName}`,
      `--array=0-${batch.length - 1}`,
      `--chdir=${directory}`,
      `--output=${log}`,
      ...resources,
      script,
    ];
    const reply = await slurm('sbatch', args);
    options.onSubmit?.(
      `Submitted job ${parseInt(reply)}: ${counted(batch.flat().length, 'cell')} in ${counted(batch.length, 'task')}.`,
    );
  }
}

async function waitFor(
  cells: readonly Cell[],
  folder: string,
  { signal, onProgress, onWarning }: Control,
): Promise<void> {
  let open = cells;
  for (
    let seconds = POLL_SECONDS.first, missed = 0;
    !signal?.aborted;
    seconds = Math.min(POLL_SECONDS.last, 1.15 * seconds)
  ) {
    try {
      const tasks = await activeTasks(folder);
      if (tasks.length === 0) return;
      open = open.filter((cell) => !existsSync(join(folder, cellFile(cell))));
      const running = tasks.filter(({ state }) => state === 'RUNNING').length;
      onProgress?.({
        task: `${counted(running, 'task')} running, ${tasks.length - running} waiting`,
        done: cells.length - open.length,
        total: cells.length,
      });
      missed = 0;
    } catch (error) {
      if (++missed > MOST_MISSED_POLLS) throw error;
      onWarning?.(`${messageOf(error)}; trying again`);
    }
    await setTimeout(1000 * seconds, undefined, { signal }).catch(() => undefined);
  }
}

/** Submits the cells that no task of this folder is already responsible for. Stopping the wait leaves the jobs running. */
export function slurmExecutor(options: SlurmOptions): Executor {
  return async (cells, folder, control) => {
    const taken = keysOf(folder, await activeTasks(folder));
    const missing = cells.filter((cell) => !taken.has(cell.key) && !savedOutcome(folder, cell));
    // Progress counts files, so a damaged one must not be there.
    for (const cell of missing) rmSync(join(folder, cellFile(cell)), { force: true });
    if (missing.length > 0) await submit(missing, folder, options);
    if (options.wait) await waitFor(cells, folder, control);
  };
}

/** Cancels this folder's jobs, and returns how many tasks that were. Finished cells stay. */
export async function cancelJobs(folder: string): Promise<number> {
  const tasks = await activeTasks(folder);
  for (const name of new Set(tasks.map(({ jobName }) => jobName)))
    await slurm('scancel', [`--user=${userInfo().username}`, `--name=${name}`]);
  return tasks.length;
}
