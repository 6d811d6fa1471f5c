import { setImmediate } from 'node:timers/promises';
import { sharingByGroup } from '../runner/cell.js';
import { saveOutcome, storeIn } from '../runner/store.js';
import { computeSweepCell, type SweepCell } from './sweep-cell.js';
import type { SweepOptions } from './sweep.js';

/** Runs cells one after another in this process, since no other can be sent a program's objects. */
export async function runHere(
  cells: readonly SweepCell[],
  folder: string,
  options: SweepOptions,
): Promise<void> {
  const sharedOf = sharingByGroup();
  for (const [done, cell] of cells.entries()) {
    // Small cells never wait for anything, so no timer could abort them otherwise.
    await setImmediate();
    if (options.signal?.aborted) return;
    options.onProgress?.({ task: cell.label, done, total: cells.length });
    const shared = sharedOf(cell);
    // A cell counts its whole process against the limit, but this one's memory is the program's.
    const limit = cell.analysis.memoryLimit ?? options.memoryLimit;
    const memoryLimit = limit && limit + process.memoryUsage.rss() / 2 ** 20;
    const outcome = await computeSweepCell(cell, { store: storeIn(folder), shared, memoryLimit });
    saveOutcome(folder, cell, outcome);
  }
}
