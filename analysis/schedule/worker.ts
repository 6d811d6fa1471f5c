import { parentPort, workerData } from 'node:worker_threads';
import type { Fact } from './facts.js';
import { type Job, runJob } from './job.js';
import { allowanceOf, type Limits } from './limits.js';

export type WorkerMessage = Fact | { kind: 'gaveUp'; reason: string };

const { job, limits } = workerData as { job: Pick<Job, 'engine' | 'problem'>; limits: Limits };
const tell = (message: WorkerMessage): void => parentPort?.postMessage(message);

// The solver prints a greeting, which must not end up in a result.
console.log = console.info = console.warn = console.error = (): void => undefined;

const reason = await runJob(job, allowanceOf(limits), (fact) => {
  if (fact.kind === 'complete') allowanceOf(limits).reserve(fact.sets.zdd.nodes.byteLength);
  tell(fact);
});
if (reason !== undefined) tell({ kind: 'gaveUp', reason });
