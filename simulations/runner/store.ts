// What cells leave behind: an outcome each, and for a long cell the steps on the way to it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Control } from '../../support/control.js';
import { messageOf } from '../../support/errors.js';
import { keyOf, recall, save } from '../../support/saved.js';
import type { Cell, CellContext, Outcome } from './cell.js';

export interface Store {
  /** Nothing, if the entry is missing or damaged. */
  get(key: string): unknown;
  set(key: string, content: object): void;
  delete(key: string): void;
}

type Keyed = Pick<Cell, 'key'>;

/** Within a study's folder. */
export const cellFile = ({ key }: Keyed): string => `cells/${key.slice(0, 24)}.json`;

export function storeIn(folder: string): Store {
  const fileOf = (key: string): string => join(folder, cellFile({ key }));
  return {
    get: (key) => recall(fileOf(key), key),
    set: (key, content) => save(fileOf(key), key, content),
    delete: (key) => rmSync(fileOf(key), { force: true }),
  };
}

export function saveOutcome(folder: string, cell: Cell, outcome: Outcome): void {
  storeIn(folder).set(cell.key, { kind: 'cell', cell: cell.about, ...outcome });
}

export function savedOutcome(folder: string, cell: Cell): Outcome | undefined {
  return storeIn(folder).get(cell.key) as Outcome | undefined;
}

export interface SavedStep<T> {
  value: T;
  warnings: string[];
}

const stepKey = ({ key }: Keyed, index: number): string => keyOf([key, index]);

/** A cell's step of this number: as it was saved, or else computed and saved. Its warnings are given either way. */
export async function step<T>(
  cell: Keyed,
  index: number,
  { store, signal, onProgress, onWarning }: CellContext,
  compute: (control: Control) => Promise<T>,
): Promise<T> {
  const saved = store.get(stepKey(cell, index)) as SavedStep<T> | undefined;
  if (saved) {
    for (const warning of saved.warnings) onWarning?.(warning);
    return saved.value;
  }
  const warnings: string[] = [];
  const keepWarning = (warning: string): void => {
    warnings.push(warning);
    onWarning?.(warning);
  };
  const value = await compute({ signal, onProgress, onWarning: keepWarning });
  try {
    store.set(stepKey(cell, index), { kind: 'step', value, warnings });
  } catch (error) {
    // As a RunError, a full disk would pass for a failure of the policy.
    throw new Error(messageOf(error), { cause: error });
  }
  return value;
}

/** Up to the first that is missing. */
export function savedSteps(store: Store, cell: Keyed): SavedStep<unknown>[] {
  const steps: SavedStep<unknown>[] = [];
  for (;;) {
    const next = store.get(stepKey(cell, steps.length)) as SavedStep<unknown> | undefined;
    if (!next) return steps;
    steps.push(next);
  }
}

export function deleteSteps(store: Store, cell: Keyed, count: number, kept = 0): void {
  // From the end, so that a kill leaves no gap.
  for (let index = count - 1; index >= kept; index--) store.delete(stepKey(cell, index));
}
