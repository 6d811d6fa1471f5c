// Says which policy is stuck. That takes a thread, since a policy that never returns blocks the one it runs in.
import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../support/installation.js';
import { Noticeboard } from './noticeboard.js';

let board: Noticeboard | undefined;
let descriptor = 2;

/** For a process whose standard error does not reach the user. */
export function sendNoticesTo(fileDescriptor: number): void {
  descriptor = fileDescriptor;
}

/** For a failure that comes when no caller is left to be told. */
export function notify(line: string): void {
  writeSync(descriptor, `${line}\n`);
}

/** The board that the watchdog reads. The first call starts it. */
export function watchedBoard(): Noticeboard {
  if (board) return board;
  board = new Noticeboard();
  const workerData = { memory: board.memory, descriptor };
  const thread = new Worker(builtFile('policies/loading/watchdog-thread.js'), { workerData, execArgv: [] });
  // A run is as good without it.
  thread.on('error', () => undefined).unref();
  return board;
}
