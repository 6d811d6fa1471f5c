// A process that computes the cells that it is sent, one at a time. A policy that hangs or eats memory takes down only this.
import { writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { sendNoticesTo } from '../../../policies/loading/watchdog.js';
import { messageOf } from '../../../support/errors.js';
import type { Cell, Outcome } from '../cell.js';

export type Reply = { outcome: Outcome } | { fatal: string };

// An analysis keeps to the limit itself. This catches whatever does not.
const TOLERANCE = 1.15;

if (isMainThread) {
  // Standard output leads to the sweep's standard error.
  sendNoticesTo(1);
  const memoryLimit = Number(process.argv[2]);
  new Worker(new URL(import.meta.url), {
    workerData: { parent: process.ppid, maxBytes: TOLERANCE * 1e6 * memoryLimit },
  }).unref();
  const computing = import('../../sweep/sweep-cell.js');
  const reply = (message: Reply): void => void process.send?.(message, undefined, undefined, () => undefined);
  process.on('message', (cell: Cell) => {
    computing
      .then(({ computeCell }) => computeCell(cell, memoryLimit))
      .then(
        (outcome) => reply({ outcome }),
        (error: unknown) => reply({ fatal: messageOf(error) }),
      );
  });
} else {
  // A thread of its own, because the main one may be stuck in a policy.
  const { parent, maxBytes } = workerData as { parent: number; maxBytes: number };
  setInterval(() => {
    const isOrphan = process.ppid !== parent;
    if (!isOrphan && process.memoryUsage.rss() <= maxBytes) return;
    if (!isOrphan) writeSync(2, 'out of memory\n');
    process.kill(process.pid, 'SIGKILL');
  }, 50);
}
