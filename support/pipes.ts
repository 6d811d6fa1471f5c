import { codeOf } from './errors.js';

/** A reader such as `head` has seen enough, which is no failure. Between Node's processes, a pipe is a socket. */
export function isClosedPipe(error: unknown): boolean {
  return ['EPIPE', 'ECONNRESET'].includes(codeOf(error) ?? '');
}
