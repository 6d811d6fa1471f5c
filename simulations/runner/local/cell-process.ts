// A process that computes the cells that it is sent, one at a time. A policy that hangs or eats memory takes down only this.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { sendNoticesTo } from '../../../policies/loading/watchdog.js';
import type { Progress } from '../../../support/control.js';
import { InputError, messageOf } from '../../../support/errors.js';
import { writeIfRead } from '../../../support/pipes.js';
import { type Cell, computeCell, type Outcome, sharingByGroup } from '../cell.js';
import { storeIn } from '../store.js';

export interface Request {
  cell: Cell;
  folder: string;
}

export type Reply =
  | { outcome: Outcome }
  | { fatal: string; isInputError: boolean }
  | { progress: Progress }
  | { warning: string };

// An analysis keeps to the limit itself. This catches whatever does not.
const TOLERANCE = 1.15;

const reply = (message: Reply): void => void process.send?.(message, undefined, undefined, () => undefined);

const sharedOf = sharingByGroup();

function compute({ cell, folder }: Request, memoryLimit: number): Promise<Outcome> {
  return computeCell(cell, {
    store: storeIn(folder),
    memoryLimit,
    onProgress: (progress) => reply({ progress }),
    onWarning: (warning) => reply({ warning }),
    shared: sharedOf(cell),
  });
}

if (isMainThread) {
  // Standard output leads to the command's standard error. If nobody reads that, only the printing ends.
  sendNoticesTo(1);
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const [memoryLimit, hardLimit] = process.argv.slice(2).map(Number);
  new Worker(new URL(import.meta.url), {
    workerData: { parent: process.ppid, maxBytes: TOLERANCE * 1e6 * hardLimit },
  }).unref();
  process.on('message', (request: Request) => {
    compute(request, memoryLimit).then(
      (outcome) => reply({ outcome }),
      (error: unknown) => reply({ fatal: messageOf(error), isInputError: error instanceof InputError }),
    );
  });
} else {
  // A thread of its own, because the main one may be stuck in a policy.
  const { parent, maxBytes } = workerData as { parent: number; maxBytes: number };
  setInterval(() => {
    const isOrphan = process.ppid !== parent;
    if (!isOrphan && process.memoryUsage.rss() <= maxBytes) return;
    if (!isOrphan) writeIfRead(2, 'out of memory\n');
    process.kill(process.pid, 'SIGKILL');
  }, 50);
}
