// Tasks that ended in the middle of a cell. A task keeps a mark of the cell that it is at, and removes it when it is done.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeJson } from '../../../support/files.js';
import type { Cell } from '../cell.js';
import { savedOutcome, saveOutcome } from '../store.js';
import { batchFolders, cellsOfTask, textOf } from './batches.js';

interface Mark {
  key: string;
  /** Whether the cell had all of its task's time. */
  isFirst: boolean;
  /** Whether its outcome was saved once, so that --retry can take that back. */
  isRecorded?: boolean;
}

export interface CutOff extends Mark {
  taskFile: string;
  isOutOfTime: boolean;
}

const markFile = (taskFile: string): string => taskFile.replace(/\.json$/, '.mark');

export function setMark(taskFile: string, { key, isFirst, isRecorded }: Mark): void {
  writeJson(markFile(taskFile), { key, isFirst, isRecorded });
}

export function removeMark(taskFile: string): void {
  rmSync(markFile(taskFile), { force: true });
}

function readCutOff(taskFile: string): CutOff[] {
  const log = textOf(taskFile.replace(/\.json$/, '.log')) ?? '';
  try {
    const mark = JSON.parse(textOf(markFile(taskFile)) ?? '') as Mark;
    return [{ ...mark, taskFile, isOutOfTime: /\*\*\* .* DUE TO TIME LIMIT \*\*\*/.test(log) }];
  } catch {
    // The task has just finished, or the mark is damaged.
    return [];
  }
}

/** The tasks that left a mark. Those that still run are among them, unless their files are to be skipped. */
export function cutOffTasks(folder: string, skipped: ReadonlySet<string> = new Set()): CutOff[] {
  return batchFolders(folder)
    .flatMap((batch) => (existsSync(batch) ? readdirSync(batch) : []).map((name) => join(batch, name)))
    .filter((file) => file.endsWith('.mark'))
    .map((file) => file.replace(/\.mark$/, '.json'))
    .filter((taskFile) => !skipped.has(taskFile))
    .flatMap(readCutOff);
}

/** Saves, for each cell that used up a whole task's time, an outcome that says so. Returns those cells. */
export function recordTimeouts(folder: string, tasks: readonly CutOff[] = cutOffTasks(folder)): Cell[] {
  const recorded: Cell[] = [];
  for (const task of tasks) {
    if (!task.isOutOfTime || !task.isFirst || task.isRecorded) continue;
    const cell = cellsOfTask(task.taskFile).find(({ key }) => key === task.key);
    if (cell && !savedOutcome(folder, cell)) {
      // Only a sweep keeps its failures.
      const retry = cell.kind === 'sweep' ? '--retry and ' : '';
      const message = `no result within Slurm's time limit; run again with ${retry}a longer --time`;
      saveOutcome(folder, cell, { status: 'timed-out', message });
      recorded.push(cell);
    }
    setMark(task.taskFile, { ...task, isRecorded: true });
  }
  return recorded;
}
