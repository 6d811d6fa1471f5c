// All that is said to Slurm. It needs no accounting: the queue says what runs, and the folder what is done.
import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { promisify } from 'node:util';
import { codeOf, messageOf, RunError } from '../../../support/errors.js';

const DEFAULT_MAX_ARRAY_SIZE = 1001;

export async function slurm(program: string, args: readonly string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { maxBuffer: Infinity })).stdout;
  } catch (error) {
    if (codeOf(error) === 'ENOENT')
      throw new RunError(`${program} was not found: run this on a machine that can submit Slurm jobs`, {
        cause: error,
      });
    throw new RunError(
      `${program} failed: ${(error as { stderr?: string }).stderr?.trim() || messageOf(error)}`,
      { cause: error },
    );
  }
}

/** How many tasks one job array may have. */
export async function maxArraySize(): Promise<number> {
  const config = await slurm('scontrol', ['show', 'config']).catch(() => '');
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
  if (size === 0) throw new RunError('this cluster has job arrays turned off (MaxArraySize is 0)');
  return Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity));
}

export interface QueuedTask {
  jobName: string;
  index: number;
  state: string;
}

/** The user's tasks that have not ended. */
export async function queuedTasks(): Promise<QueuedTask[]> {
  const lines = await slurm('squeue', [
    '--noheader',
    '--all',
    '--array',
    `--user=${userInfo().username}`,
    '--format=%K|%T|%j',
  ]);
  return Array.from(lines.matchAll(/^\s*(\d+)\|(\w+)\|(.*?)\s*$/gm), ([, index, state, jobName]) => ({
    jobName,
    index: Number(index),
    state,
  }));
}
