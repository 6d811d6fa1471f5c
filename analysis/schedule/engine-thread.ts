import { Worker } from 'node:worker_threads';
import { allowedCores } from '../../support/cores.js';
import { codeOf, messageOf } from '../../support/errors.js';
import { builtFile } from '../../support/installation.js';
import type { Fact } from './facts.js';
import type { Job } from './job.js';
import { type Limits, OUT_OF_MEMORY } from './limits.js';
import { newSignal, type Thread, Turns } from './turns.js';
import type { WorkerData, WorkerMessage } from './worker.js';

let turns: Turns | undefined;

/** All analyses of a process share its cores. */
export function sharedTurns(): Turns {
  turns ??= new Turns(allowedCores());
  return turns;
}

export interface ThreadListener {
  onFact(fact: Fact): void;
  onGiveUp(reason: string): void;
  onCrash(cause: string): void;
  onDone(): void;
}

/** A job's thread. It starts with its first turn at a core, and reports nothing once it is ended. */
export class EngineThread implements Thread {
  readonly signal = newSignal();
  startedAt = Infinity;
  private worker?: Worker;
  private isEnded = false;

  constructor(
    private readonly job: Pick<Job, 'engine' | 'problem'>,
    private readonly limits: Limits,
    private readonly listener: ThreadListener,
    readonly canWait?: () => boolean,
  ) {}

  onTurn(): void {
    try {
      this.worker ??= this.start();
    } catch (error) {
      // The turn may have been handed out on behalf of another analysis.
      queueMicrotask(() => this.listener.onCrash(messageOf(error)));
    }
  }

  async end(): Promise<void> {
    this.isEnded = true;
    sharedTurns().remove(this);
    await this.worker?.terminate();
  }

  private start(): Worker {
    const { job, limits, signal, listener } = this;
    this.startedAt = Date.now();
    const worker = new Worker(builtFile('analysis/schedule/worker.js'), {
      workerData: { job, limits, signal } satisfies WorkerData,
      // The caller's flags, such as --input-type or a loader, are not meant for this file.
      execArgv: [],
      // Diagram operations recurse once a level.
      resourceLimits: {
        stackSizeMb: 32,
        maxYoungGenerationSizeMb: 12,
        maxOldGenerationSizeMb: Math.min(1e5, Math.max(64, limits.bytes / 2 ** 20)),
      },
    });
    worker.on('message', (message: WorkerMessage) => {
      if (this.isEnded) return;
      if (message.kind === 'paused') sharedTurns().enqueue(this);
      else if (message.kind === 'gaveUp') listener.onGiveUp(message.reason);
      else listener.onFact(message);
    });
    worker.on('error', (error: Error) => {
      if (this.isEnded) return;
      if (codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY') listener.onGiveUp(OUT_OF_MEMORY);
      else listener.onCrash(messageOf(error));
    });
    worker.on('exit', (code: number) => {
      if (this.isEnded) return;
      if (code === 0) listener.onDone();
      else listener.onCrash(`its thread ended with code ${code}`);
    });
    return worker;
  }
}
