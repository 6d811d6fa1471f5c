// The flags that say where cells run, for every command that has cells.
import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Executor } from '../../simulations/runner/executor.js';
import { localExecutor } from '../../simulations/runner/local/local-executor.js';
import type { Runner } from '../../simulations/runner/runner.js';
import { cancelJobs, slurmExecutor } from '../../simulations/runner/slurm/slurm-executor.js';
import type { SlurmSettings } from '../../simulations/runner/slurm/submit.js';
import { InputError } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { counted } from '../../support/text.js';
import { type Flag, flag, group } from './command.js';
import { number } from './flags.js';
import { interruptible, note } from './terminal.js';

const SLURM_FLAGS = ['partition', 'account', 'time', 'memory'] as const;

export interface ExecutorFlags extends Pick<SlurmSettings, (typeof SLURM_FLAGS)[number]> {
  out: string;
  executor?: string;
  jobs?: number;
  memoryLimit?: number;
  wait?: boolean;
  cancel?: boolean;
}

export const UNFINISHED =
  'The run is unfinished. What is done is saved, and the same command goes on from there.';

export function jobsFlag(byDefault: string): Flag {
  const description = `how many processes to use; they share the cores and the memory limit (default: ${byDefault})`;
  return flag('--jobs <n>', description, { read: number });
}

export const executorFlag = flag('--executor <local|slurm>', 'where the work runs', { default: 'local' });

export const slurmFlags = group(
  'On Slurm',
  flag('--partition <name>', 'passed on to sbatch'),
  flag('--account <name>', 'passed on to sbatch'),
  flag('--time <time>', 'for each task, such as 2:00:00'),
  flag('--memory <size>', 'for each task, such as 8G'),
  flag('--no-wait', 'submit, and come back later'),
  flag('--cancel', "cancel the folder's jobs"),
);

export async function cancel({ out }: ExecutorFlags): Promise<void> {
  note(`Cancelled ${counted(await cancelJobs(out), 'task')}. Finished cells are kept.`);
}

/** It refuses the flags of the other executor. */
export function isOnSlurm(flags: ExecutorFlags): boolean {
  const onSlurm = choose('executor', flags.executor ?? 'local', ['local', 'slurm']) === 'slurm';
  const misplaced =
    (onSlurm ? (['jobs', 'memoryLimit'] as const) : SLURM_FLAGS).find((name) => flags[name] !== undefined) ??
    (!onSlurm && flags.wait === false && 'no-wait');
  if (misplaced)
    throw new InputError(
      `--${misplaced.replace('L', '-l')} goes with --executor ${onSlurm ? 'local' : 'slurm'}`,
    );
  return onSlurm;
}

/** Ctrl-C makes it end early, with what is saved by then. */
export function executorOf(flags: ExecutorFlags, slurm: SlurmSettings = {}): Executor {
  const execute = isOnSlurm(flags)
    ? slurmExecutor({ ...slurm, ...flags, wait: flags.wait ?? true, onSubmit: note })
    : localExecutor(flags);
  return (cells, folder, control) =>
    interruptible(({ signal }) => execute(cells, folder, { ...control, signal }));
}

/** A study's runner. Call `cleanUp` once the result of a finished study is written. */
export function runnerOf(
  flags: ExecutorFlags,
  defaultJobs: 1 | 'one a core' = 1,
): Runner & { cleanUp: () => void } {
  const cells = join(flags.out, 'cells');
  // More jobs leave each analysis less, and so could make a result partial.
  const jobs = flags.jobs ?? (defaultJobs === 1 && !isOnSlurm(flags) ? 1 : undefined);
  let deleteCells: (() => void) | undefined;
  return {
    folder: flags.out,
    execute: executorOf({ ...flags, jobs }),
    onResume: (steps) => note(`Reusing ${counted(steps, 'saved result')} from ${cells}.`),
    onFinish: (given) => (deleteCells = given),
    cleanUp() {
      deleteCells?.();
      if (deleteCells && existsSync(cells) && readdirSync(cells).length === 0) rmdirSync(cells);
    },
  };
}
