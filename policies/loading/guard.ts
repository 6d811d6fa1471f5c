// Keeps a user's policy from ending the process or blocking it in silence. It is no sandbox.
import { AsyncLocalStorage, createHook } from 'node:async_hooks';
import { syncBuiltinESMExports } from 'node:module';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { RunError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { notify, watchedTurn } from './watchdog.js';

/** Node has no public way to ask a timer when it is due. */
interface Timer {
  _idleTimeout: number;
  _destroyed: boolean;
}

const LONGEST_WAIT_MS = 1000;

// Follows a policy's code into its timers and promises.
const running = new AsyncLocalStorage<Guard>();
let isInstalled = false;

/** Calls of `process.exit` that come from no policy work as ever. */
function install(): void {
  if (isInstalled) return;
  isInstalled = true;
  const exit = process.exit.bind(process);
  process.exit = (...code): never => {
    const guard = running.getStore();
    if (!guard) return exit(...code);
    guard.refuseExit();
    return undefined as never;
  };
  syncBuiltinESMExports();
  const init = (_id: number, type: string, _trigger: number, resource: object): void => {
    if (type === 'Timeout') running.getStore()?.timers.push(resource as Timer);
  };
  createHook({ init }).enable();
}

/** Watches over one loading, or one run, of a policy. */
export class Guard {
  readonly timers: Timer[] = [];
  private readonly turn = watchedTurn();
  private state: 'called' | 'waiting' | 'closed' = 'waiting';
  private exit?: Error;
  private interrupt?: (error: Error) => void;

  /** @param explain The message for an exit, from an error that holds its place. */
  constructor(
    private readonly name: string,
    private readonly explain: (exit: Error) => string,
  ) {
    install();
  }

  get hasExited(): boolean {
    return this.exit !== undefined;
  }

  /** One node's turn. */
  call<A, R>(work: (argument: A) => R, argument: A, node: string, round: number): R {
    this.turn.post(this.name, node, round);
    this.state = 'called';
    try {
      const result = running.run(this, work, argument);
      // The policy may have caught what `process.exit` threw.
      if (this.exit) throw this.exit;
      return result;
    } finally {
      this.state = 'waiting';
      this.turn.clear();
    }
  }

  /** The evaluation of a policy's file, which may await. */
  async load(work: () => unknown): Promise<unknown> {
    const interrupted = new Promise<never>((_, reject) => (this.interrupt = reject));
    const giveUp = (): void => this.interrupt?.(new Error('it awaits something that never happens'));
    process.once('beforeExit', giveUp);
    const post = (): void => this.turn.post(this.name, '', 0);
    // Several policies may be loading by turns.
    const before = (): void => {
      if (running.getStore() === this) post();
    };
    const resumptions = createHook({ before }).enable();
    post();
    try {
      return await Promise.race([interrupted, running.run(this, async () => await work())]);
    } finally {
      resumptions.disable();
      process.off('beforeExit', giveUp);
      this.turn.clear();
    }
  }

  refuseExit(): void {
    const isFirst = !this.exit;
    this.exit ??= new Error('it called process.exit');
    this.interrupt?.(this.exit);
    // Thrown from a timer, the error would end the process after all.
    if (this.state === 'called') throw this.exit;
    if (this.state !== 'closed' || !isFirst) return;
    notify(printable(`error: ${this.explain(this.exit)}`));
    process.exitCode = 1;
  }

  /** Throws if the policy has tried to exit. */
  check(): void {
    if (this.exit) throw new RunError(this.explain(this.exit), { cause: this.exit });
  }

  /** Lets timers that are due soon fire first, so that the outcome does not depend on how fast the run was. */
  async close(): Promise<void> {
    const soon = this.timers.filter((timer) => !timer._destroyed && timer._idleTimeout <= LONGEST_WAIT_MS);
    const wait = soon.reduce((longest, timer) => Math.max(longest, timer._idleTimeout), 0);
    if (wait > 0) await setTimeout(wait);
    await setImmediate();
    this.abandon();
    this.check();
  }

  /** From now on no caller is there to be told of an exit. */
  abandon(): void {
    this.state = 'closed';
  }
}
