import { dataFolder } from '../../datasets/data-folder.js';
import type { Control } from '../../support/control.js';
import type { Cell } from '../runner/cell.js';
import { savedOutcome, storeIn } from '../runner/store.js';
import type { SweepResult } from './collect.js';
import type { ExperimentObject } from './experiment-object.js';

export interface SweepOptions extends Control {
  /** Where `caida/` is, for an experiment that names graphs of the data folder. */
  dataDir?: string;
  /** How many cells at once. The default is one a core, as far as memory allows. */
  jobs?: number;
  /** In MB, for all jobs together. */
  memoryLimit?: number;
  /** Whether to run again the cells that failed or are partial. */
  retry?: boolean;
}

/** The cells without a whole file, each key once. With `retry`, also those that did not end well, whose files go. */
export function cellsToRun<Of extends Cell>(cells: readonly Of[], folder: string, retry = false): Of[] {
  const open = [...new Map(cells.map((cell) => [cell.key, cell])).values()].filter((cell) => {
    const status = savedOutcome(folder, cell)?.status;
    return status === undefined || (retry && status !== 'ok');
  });
  if (retry) for (const { key } of open) storeIn(folder).delete(key);
  return open;
}

/**
 * Runs the cells of an experiment, a file or an object, on this machine, and resolves to one row for each. Cells are saved in
 * the folder, so a second call goes on where the first one stopped. A cell that fails costs only its row.
 *
 * @example await writeReport(await sweep('experiment.yaml', 'out/study'), 'out/study');
 */
export async function sweep(
  given: ExperimentObject | string,
  folder: string,
  options: SweepOptions = {},
): Promise<SweepResult> {
  // The YAML parser and its schema are too heavy for every program that imports the library.
  const { readExperiment } = await import('./experiment-file.js');
  const { experimentOf } = await import('./experiment-object.js');
  const { runHere } = await import('./run-here.js');
  const { expand } = await import('./expand.js');
  const { localExecutor } = await import('../runner/local/local-executor.js');
  const { collect } = await import('./collect.js');
  const execute = localExecutor({ jobs: options.jobs, memoryLimit: options.memoryLimit });
  const experiment = typeof given === 'string' ? await readExperiment(given, options) : experimentOf(given);
  const cells = await expand(experiment, dataFolder(options.dataDir), options);
  // Nothing tells whether a policy object still does what it did in an earlier call.
  for (const { policy, key } of cells) if (policy.given) storeIn(folder).delete(key);
  const open = cellsToRun(cells, folder, options.retry);
  const here = new Set(open.filter(({ graph, policy }) => graph.given ?? policy.given));
  if (here.size > 0 && experiment.cellTimeout !== undefined)
    options.onWarning?.('cellTimeout has no effect on the cells of a policy or a graph that is an object');
  await execute(
    open.filter((cell) => !here.has(cell)),
    folder,
    options,
  );
  await runHere([...here], folder, options);
  return collect(experiment, cells, folder);
}
