import { writeSync } from 'node:fs';
import { codeOf } from './errors.js';

/** A reader such as `head` has seen enough, which is no failure. Between Node's processes, a pipe is a socket. */
export function isClosedPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET'].includes(codeOf(error) ?? '');
}

/** Writes a notice at once. If that fails, there is nowhere left to say so, and the work needs no reader. */
export function writeIfRead(descriptor: number, text: string): void {
  try {
    writeSync(descriptor, text);
  } catch {
    // Only the notice is lost.
  }
}
