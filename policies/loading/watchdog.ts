// Says which policy is stuck. That takes a thread, since a policy that never returns blocks the one it runs in.
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../support/installation.js';
import { writeIfRead } from '../../support/pipes.js';
import { CurrentTurn } from './current-turn.js';

let turn: CurrentTurn | undefined;
let descriptor = 2;

/** For a process whose standard error does not reach the user. */
export function sendNoticesTo(fileDescriptor: number): void {
  descriptor = fileDescriptor;
}

/** For a failure that comes when no caller is left to be told. */
export function notify(line: string): void {
  writeIfRead(descriptor, `${line}\n`);
}

/** The turn that the watchdog reads. The first call starts it. */
export function watchedTurn(): CurrentTurn {
  if (turn) return turn;
  turn = new CurrentTurn();
  const workerData = { memory: turn.memory, descriptor };
  const thread = new Worker(builtFile('policies/loading/watchdog-thread.js'), { workerData, execArgv: [] });
  // A run is as good without it.
  thread.on('error', () => undefined).unref();
  return turn;
}
