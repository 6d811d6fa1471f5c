import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { counted } from '../../../support/text.js';
import type { Cell } from '../cell.js';
import { writeBatch } from './batches.js';
import { chosenClusters, maxArraySize, QueueFull, queuedTasks, slurm } from './commands.js';

export interface SlurmSettings {
  partition?: string;
  account?: string;
  time?: string;
  memory?: string;
  cpus?: number;
  cellsPerTask?: number;
}

export type SubmitOptions = SlurmSettings & { onSubmit?: (message: string) => void };

/** Tasks on their way into the queue, which may take them only in waves. */
export class Backlog {
  tasks: Cell[][] = [];
  /** The limit that last kept tasks out of the queue. */
  limit = '';
  private readonly clusters = chosenClusters();
  private largestSize?: number;
  private size = Infinity;

  constructor(
    private readonly folder: string,
    private readonly options: SubmitOptions,
  ) {}

  /** Submits as many tasks as the queue takes, and says if there were any. */
  async submit(signal?: AbortSignal): Promise<boolean> {
    const before = this.tasks.length;
    while (this.tasks.length > 0 && !signal?.aborted) {
      this.largestSize ??= await maxArraySize(this.clusters);
      const batch = this.tasks.slice(0, Math.min(this.size, this.largestSize));
      // Slurm does not say how much room there is, and refuses an array as a whole.
      try {
        await this.submitArray(batch);
        this.tasks = this.tasks.slice(batch.length);
        this.size = 2 * batch.length;
      } catch (error) {
        if (!(error instanceof QueueFull)) throw error;
        this.limit = error.message;
        this.size = Math.ceil(batch.length / 2);
        if (batch.length === 1) break;
      }
    }
    return this.tasks.length < before;
  }

  private async submitArray(batch: readonly Cell[][]): Promise<void> {
    const { partition, account, time, memory: mem, cpus, onSubmit } = this.options;
    const resources = Object.entries({ partition, account, time, mem, 'cpus-per-task': cpus }).flatMap(
      ([name, value]) => (value === undefined ? [] : [`--${name}=${value}`]),
    );
    const { jobName, directory, script } = writeBatch(this.folder, batch, this.clusters);
    // In the name of a log, % starts a placeholder.
    const log = join(directory.replaceAll('%', '%%'), 'task-%a.log');
    let job = jobName;
    try {
      const reply = await slurm('sbatch', this.clusters, [
        '--parsable',
        `--job-name=${jobName}`,
        `--array=0-${batch.length - 1}`,
        `--chdir=${directory}`,
        `--output=${log}`,
        ...resources,
        script,
      ]);
      job = /^\d+/m.exec(reply)?.[0] ?? jobName;
    } catch (error) {
      // A busy controller can take a job and yet fail to say so.
      const queued = await queuedTasks(this.clusters).catch(() => []);
      if (!queued.some((task) => task.jobName === jobName)) {
        rmSync(directory, { recursive: true, force: true });
        throw error;
      }
    }
    onSubmit?.(
      `Submitted job ${job}: ${counted(batch.flat().length, 'cell')} in ${counted(batch.length, 'task')}.`,
    );
  }
}
