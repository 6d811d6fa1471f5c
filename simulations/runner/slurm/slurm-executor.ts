import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Control } from '../../../support/control.js';
import { messageOf, RunError } from '../../../support/errors.js';
import { writeAtomically } from '../../../support/files.js';
import { counted } from '../../../support/text.js';
import type { Cell } from '../cell.js';
import type { Executor } from '../executor.js';
import { cellFile, savedOutcome } from '../store.js';
import { activeTasks, cellsOfTask, fileOfTask, keysOf, packCells, textOf } from './batches.js';
import { type QueuedTask, slurm } from './commands.js';
import { cutOffTasks, recordTimeouts } from './cut-off.js';
import { awaitLateFiles, withoutFile } from './late-files.js';
import { Backlog, type SubmitOptions } from './submit.js';

export type SlurmOptions = SubmitOptions & { wait: boolean };

// Asking often would burden a shared scheduler.
const POLL_SECONDS = { first: 0.5, last: 30 };
const MOST_MISSED_POLLS = 10;
// Ended jobs count towards MaxJobCount for a while, by default five minutes.
const MOST_MINUTES_SHUT_OUT = 30;

/** Its content changes with each --cancel, which tells a waiting command to submit no more. */
const cancelFile = (folder: string): string => join(folder, 'slurm', 'cancelled');

/** One run of the command, which sees its cells into the queue and through it. */
class SlurmRun {
  private readonly backlog: Backlog;
  private readonly lastCancel?: string;
  /** The keys of cells that a task ended in. Each gets a task of its own, where it holds up no others. */
  private readonly keysToRunAlone = new Set<string>();
  /** The files of the tasks that ran out of time and are dealt with. */
  private readonly handled = new Set<string>();
  private open: Cell[];
  private lastQueued = Date.now();

  constructor(
    private readonly cells: readonly Cell[],
    private readonly folder: string,
    private readonly options: SlurmOptions,
    private readonly control: Control,
  ) {
    this.backlog = new Backlog(folder, options);
    this.lastCancel = textOf(cancelFile(folder));
    this.open = [...cells];
  }

  async start(): Promise<void> {
    const { folder, backlog } = this;
    const tasks = await activeTasks(folder);
    // Progress counts files, so a damaged one must not be there.
    for (const cell of this.cells) {
      const file = join(folder, cellFile(cell));
      if (existsSync(file) && !savedOutcome(folder, cell)) rmSync(file, { force: true });
    }
    this.noteCutOffs(tasks);
    backlog.tasks = this.pack(this.unclaimed(this.cells, tasks));
    await backlog.submit(this.control.signal);
    if (backlog.tasks.length === 0 || this.control.signal?.aborted) return;
    if (!this.options.wait)
      throw this.queueFull('Without --no-wait, the command submits them as room appears');
    this.control.onWarning?.(
      `${this.backlogText()}; they follow as room appears, so leave this command running`,
    );
  }

  async wait(): Promise<void> {
    const { signal, onWarning } = this.control;
    let seconds = POLL_SECONDS.first;
    let missed = 0;
    while (!signal?.aborted) {
      try {
        if (!(await this.poll())) return;
        missed = 0;
      } catch (error) {
        missed++;
        if (missed > MOST_MISSED_POLLS) throw error;
        onWarning?.(`${messageOf(error)}; trying again`);
      }
      if (this.backlog.tasks.length > 0 && Date.now() - this.lastQueued > 60_000 * MOST_MINUTES_SHUT_OUT)
        throw this.queueFull(`There was no room for ${MOST_MINUTES_SHUT_OUT} minutes`);
      await setTimeout(1000 * seconds, undefined, { signal }).catch(() => undefined);
      seconds = Math.min(POLL_SECONDS.last, 1.15 * seconds);
    }
  }

  /** Says whether there is more to wait for. */
  private async poll(): Promise<boolean> {
    const { folder, backlog, control } = this;
    const tasks = await activeTasks(folder);
    this.requeueCutOffs(tasks);
    this.open = withoutFile(folder, this.open);
    if (tasks.length === 0 && backlog.tasks.length === 0) {
      // A log can be late too, and show that there is more to submit.
      await awaitLateFiles(folder, this.open, control, () => this.requeueCutOffs([]) || this.isCancelled());
    }
    if (this.isCancelled()) backlog.tasks = [];
    // Another run on this folder may have taken some over.
    const unclaimed = new Set(this.unclaimed(backlog.tasks.flat(), tasks));
    backlog.tasks = backlog.tasks
      .map((task) => task.filter((cell) => unclaimed.has(cell)))
      .filter((task) => task.length > 0);
    const unsent = backlog.tasks.length;
    const running = tasks.filter(({ state }) => state === 'RUNNING').length;
    control.onProgress?.({
      task: `${counted(running, 'task')} running, ${tasks.length - running} waiting${unsent > 0 ? `, ${unsent} not yet submitted` : ''}`,
      done: this.cells.length - this.open.length,
      total: this.cells.length,
    });
    const isQueued = (await backlog.submit(control.signal)) || tasks.length > 0;
    if (isQueued) this.lastQueued = Date.now();
    return isQueued || unsent > 0;
  }

  /** Takes note of the tasks that ended midway. Returns the keys of the cells of those that newly ran out of time. */
  private noteCutOffs(active: readonly QueuedTask[]): Set<string> {
    const { folder, handled } = this;
    const ended = cutOffTasks(
      folder,
      new Set([...handled, ...active.map((task) => fileOfTask(folder, task))]),
    );
    for (const { key } of ended) this.keysToRunAlone.add(key);
    for (const { label } of recordTimeouts(folder, ended))
      this.control.onWarning?.(`${label}: it outlasted Slurm's time limit; it needs a longer --time`);
    const files = ended.filter(({ isOutOfTime }) => isOutOfTime).map(({ taskFile }) => taskFile);
    for (const file of files) handled.add(file);
    return new Set(files.flatMap(cellsOfTask).map(({ key }) => key));
  }

  /** Puts what the time limit left undone into the backlog, and says if there was any. */
  private requeueCutOffs(active: readonly QueuedTask[]): boolean {
    const keys = this.noteCutOffs(active);
    for (const { key } of this.backlog.tasks.flat()) keys.delete(key);
    const undone = this.unclaimed(
      this.open.filter(({ key }) => keys.has(key)),
      active,
    );
    this.backlog.tasks = this.backlog.tasks.concat(this.pack(undone));
    return undone.length > 0;
  }

  /** The cells that are neither done nor queued. */
  private unclaimed(cells: readonly Cell[], active: readonly QueuedTask[]): Cell[] {
    if (cells.length === 0) return [];
    const taken = keysOf(this.folder, active);
    return withoutFile(this.folder, cells).filter(({ key }) => !taken.has(key));
  }

  private pack(cells: readonly Cell[]): Cell[][] {
    const alone = cells.filter(({ key }) => this.keysToRunAlone.has(key));
    const together = cells.filter(({ key }) => !this.keysToRunAlone.has(key));
    return [...packCells(together, this.options.cellsPerTask), ...alone.map((cell) => [cell])];
  }

  private isCancelled(): boolean {
    return textOf(cancelFile(this.folder)) !== this.lastCancel;
  }

  private backlogText(): string {
    const { tasks, limit } = this.backlog;
    return `Slurm's queue is full (${limit}), with no room for ${counted(tasks.flat().length, 'cell')} in ${counted(tasks.length, 'task')}`;
  }

  private queueFull(detail: string): RunError {
    const hint =
      this.cells[0].kind === 'sweep'
        ? '; a higher cellsPerTask, under slurm in the experiment file, makes fewer tasks'
        : '';
    return new RunError(
      `${this.backlogText()}. ${detail}. What was submitted goes on, and the same command submits the rest later${hint}`,
    );
  }
}

/** Submits the cells that no task of this folder is already responsible for. Stopping the wait leaves the jobs running. */
export function slurmExecutor(options: SlurmOptions): Executor {
  return async (cells, folder, control) => {
    const run = new SlurmRun(cells, folder, options, control);
    await run.start();
    if (options.wait) await run.wait();
  };
}

/** Cancels this folder's jobs, and returns how many tasks that were. Finished cells stay. */
export async function cancelJobs(folder: string): Promise<number> {
  if (existsSync(join(folder, 'slurm'))) writeAtomically(cancelFile(folder), `${randomUUID()}\n`);
  const tasks = await activeTasks(folder);
  for (const [name, clusters] of new Map(tasks.map((task) => [task.jobName, task.clusters])))
    await slurm('scancel', clusters, [`--user=${userInfo().username}`, `--name=${name}`]);
  // scancel succeeds even if it cancelled nothing.
  const left = (await activeTasks(folder)).filter(({ state }) => state === 'PENDING' || state === 'RUNNING');
  if (left.length > 0)
    throw new RunError(
      `Slurm still lists ${counted(left.length, 'task')} of this folder after scancel; try again`,
    );
  return tasks.length;
}
