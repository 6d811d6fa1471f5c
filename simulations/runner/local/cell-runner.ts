import { type ChildProcess, fork } from 'node:child_process';
import type { Control } from '../../../support/control.js';
import { InputError, RunError } from '../../../support/errors.js';
import { builtFile } from '../../../support/installation.js';
import type { Cell, Outcome } from '../cell.js';
import type { Reply, Request } from './cell-process.js';

// Beyond this, setTimeout fires at once.
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** One slot of the pool: a process that is replaced whenever a cell takes it down. */
export class CellRunner {
  private child?: ChildProcess;
  private errors = '';
  private isStopped = false;

  constructor(
    private readonly folder: string,
    private readonly memoryLimit: number,
    private readonly cores: number,
  ) {}

  /** Resolves to nothing if the runner was stopped meanwhile. */
  async run(cell: Cell, control: Control): Promise<Outcome | undefined> {
    // A process that dies for no known reason may have been killed from outside, which says nothing about the cell.
    let outcome = await this.attempt(cell, control);
    if (typeof outcome === 'string' && !this.isStopped) outcome = await this.attempt(cell, control);
    if (this.isStopped) return undefined;
    return typeof outcome === 'string'
      ? { status: 'failed', message: `its process ended with ${outcome}` }
      : outcome;
  }

  stop(): void {
    this.isStopped = true;
    this.child?.kill('SIGKILL');
  }

  private start({ hardLimits }: Cell): ChildProcess {
    const limits = [this.memoryLimit, hardLimits ? this.memoryLimit : Infinity];
    const heap = hardLimits ? [`--max-old-space-size=${Math.ceil(this.memoryLimit)}`] : [];
    const child = fork(builtFile('simulations/runner/local/cell-process.js'), limits.map(String), {
      // The other cores belong to other jobs, and collecting garbage on them gains no time.
      execArgv: [...heap, '--single-threaded-gc'],
      env: { ...process.env, FBAS_LAB_CORES: String(this.cores) },
      // What a policy prints is no result. Standard error is read where it can tell of a limit.
      stdio: ['ignore', 2, hardLimits ? 'pipe' : 2, 'ipc'],
    });
    child.stderr
      ?.setEncoding('utf8')
      .on('data', (text: string) => (this.errors = (this.errors + text).slice(-10_000)));
    return child;
  }

  /** The outcome, or how the process ended if it gave none. */
  private attempt(cell: Cell, { onProgress, onWarning }: Control): Promise<Outcome | string> {
    if (!this.child?.connected) this.child = this.start(cell);
    const { child } = this;
    const seconds = cell.hardLimits?.seconds ?? Infinity;
    this.errors = '';
    return new Promise<Outcome | string>((resolve, reject) => {
      let isLate = false;
      const timer = setTimeout(
        () => (isLate = child.kill('SIGKILL')),
        Math.min(LONGEST_TIMER_MS, 1000 * seconds),
      );
      const settle = (result: Outcome | string | Error): void => {
        clearTimeout(timer);
        for (const event of ['message', 'close', 'error']) child.removeAllListeners(event);
        if (result instanceof Error) reject(result);
        else resolve(result);
      };
      child.on('message', (reply: Reply) => {
        if ('progress' in reply) onProgress?.(reply.progress);
        else if ('warning' in reply) onWarning?.(reply.warning);
        else if ('outcome' in reply) settle(reply.outcome);
        else settle(reply.isInputError ? new InputError(reply.fatal) : new RunError(reply.fatal));
      });
      child.on('error', ({ message }) =>
        settle(new RunError(`cannot start a process for a job: ${message}`)),
      );
      child.on('close', (code, signal) => {
        if (isLate) settle({ status: 'timed-out', message: `no result within ${seconds} s` });
        else if (/out of memory|allocation failed|invalid (array length|size error)/i.test(this.errors))
          settle({ status: 'out-of-memory', message: 'it needs more memory than its limit' });
        else settle(signal ?? `exit code ${String(code)}`);
      });
      child.send({ cell, folder: this.folder } satisfies Request, () => undefined);
    });
  }
}
