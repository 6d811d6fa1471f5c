import { parentPort, workerData } from 'node:worker_threads';
import type { Fact } from './facts.js';
import { type Job, runJob } from './job.js';
import { allowanceOf, type Limits } from './limits.js';
import { awaitTurn } from './turns.js';

export interface WorkerData {
  job: Pick<Job, 'engine' | 'problem'>;
  limits: Limits;
  signal?: Int32Array;
}

export type WorkerMessage = Fact | { kind: 'gaveUp'; reason: string } | { kind: 'paused' };

const { job, limits, signal } = workerData as WorkerData;
const tell = (message: WorkerMessage): void => parentPort?.postMessage(message);

// The solver prints a greeting, which must not end up in a result.
console.log = console.info = console.warn = console.error = (): void => undefined;

// Node can deadlock with its own compiler when a thread's event loop runs empty (nodejs/node#54918), and such a
// thread cannot be stopped. So the loop stays busy, and the thread exits by itself.
setInterval(() => undefined, 60_000);

const giveWay = signal && ((): void => awaitTurn(signal, () => tell({ kind: 'paused' })));
const reason = await runJob(job, allowanceOf(limits, Infinity, giveWay), (fact) => {
  if (fact.kind === 'complete') allowanceOf(limits).reserve(fact.sets.zdd.nodes.byteLength);
  tell(fact);
});
if (reason !== undefined) tell({ kind: 'gaveUp', reason });
process.exit(0);
