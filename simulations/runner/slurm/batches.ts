// A batch is one job array: a folder under slurm/, named like its job, with a script and one file of cells a task.
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { writeAtomically, writeJson } from '../../../support/files.js';
import { builtFile, FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { shellQuote } from '../../../support/text.js';
import type { Cell } from '../cell.js';
import { chosenClusters, type Clusters, queuedTasks, type QueuedTask } from './commands.js';

export interface TaskFile {
  formatVersion: 1;
  version: string;
  /** Where the command was run. Cells may name files relative to it. */
  cwd: string;
  cells: Cell[];
}

// A task gets at most this weight, and less if the sweep would otherwise have too few tasks to spread.
const TASK_WEIGHT = { least: 4, most: 200 };
const ENOUGH_TASKS = 50;

/** Packs small cells together, group by group, since starting a task takes longer than they do. */
export function packCells(cells: readonly Cell[], cellsPerTask?: number): Cell[][] {
  const total = cells.reduce((sum, { weight }) => sum + weight, 0);
  const capacity =
    cellsPerTask ?? Math.min(TASK_WEIGHT.most, Math.max(TASK_WEIGHT.least, total / ENOUGH_TASKS));
  const tasks: Cell[][] = [];
  let load = Infinity;
  for (const cell of cells.toSorted((a, b) => Number(a.group > b.group) - Number(a.group < b.group))) {
    const weight = cellsPerTask === undefined ? cell.weight : 1;
    if (load + weight > capacity) load = 0;
    if (load === 0) tasks.push([]);
    tasks[tasks.length - 1].push(cell);
    load += weight;
  }
  return tasks;
}

export const fileOfTask = (
  folder: string,
  { jobName, index }: Pick<QueuedTask, 'jobName' | 'index'>,
): string => resolve(folder, 'slurm', jobName, `task-${index}.json`);

export const cellsOfTask = (file: string): Cell[] =>
  (JSON.parse(readFileSync(file, 'utf8')) as TaskFile).cells;

/** Nothing, if the file cannot be read. Tasks and other runs add and remove files at any time. */
export function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}

export function batchFolders(folder: string): string[] {
  const parent = resolve(folder, 'slurm');
  if (!existsSync(parent)) return [];
  return readdirSync(parent)
    .filter((name) => /^fbas-lab-\w+$/.test(name))
    .map((name) => join(parent, name));
}

export function writeBatch(
  folder: string,
  tasks: readonly Cell[][],
  clusters: Clusters,
): { jobName: string; directory: string; script: string } {
  const jobName = `fbas-lab-${randomUUID().slice(0, 8)}`;
  const directory = resolve(folder, 'slurm', jobName);
  // A later command must find the job, whatever its shell says.
  writeAtomically(join(directory, 'clusters'), clusters);
  tasks.forEach((cells, index) =>
    writeJson(fileOfTask(folder, { jobName, index }), {
      formatVersion: FORMAT_VERSION,
      version: VERSION,
      cwd: process.cwd(),
      cells,
    } satisfies TaskFile),
  );
  const command = [
    process.execPath,
    builtFile('simulations/runner/slurm/task.js'),
    resolve(folder),
    join(directory, 'task-'),
  ]
    .map(shellQuote)
    .join(' ');
  const script = join(directory, 'task.sh');
  writeAtomically(script, `#!/bin/sh\nexec ${command}"$SLURM_ARRAY_TASK_ID".json\n`);
  return { jobName, directory, script };
}

/** This folder's tasks that are waiting or running. */
export async function activeTasks(folder: string): Promise<QueuedTask[]> {
  const clustersOf = new Map(
    batchFolders(folder).map((batch) => [
      basename(batch),
      textOf(join(batch, 'clusters')) ?? chosenClusters(),
    ]),
  );
  const queues = await Promise.all(Array.from(new Set(clustersOf.values()), queuedTasks));
  return queues
    .flat()
    .filter((task) => clustersOf.get(task.jobName) === task.clusters && existsSync(fileOfTask(folder, task)));
}

export function keysOf(folder: string, tasks: readonly QueuedTask[]): Set<string> {
  // A task that is being wound up will finish nothing more.
  return new Set(
    tasks
      .filter(({ state }) => state !== 'COMPLETING')
      .flatMap((task) => cellsOfTask(fileOfTask(folder, task)))
      .map(({ key }) => key),
  );
}
