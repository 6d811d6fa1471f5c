import { InputError } from '../../support/errors.js';
import { allowedMemory } from '../../support/memory.js';
import { type Allowance, GiveUp } from '../engines/engine.js';

export interface LimitOptions {
  /** In seconds. The default is 300. */
  timeLimit?: number;
  /** In MB, on top of what the process holds already. The default is half the machine's, at most 8,000. */
  memoryLimit?: number;
  /** @internal What a command has used before the analysis begins, and what its limits count too. */
  spent?: { seconds: number; bytes: number };
}

/** Limits as absolute marks, which mean the same in every thread. */
export interface Limits {
  seconds: number;
  bytes: number;
  /** On the clock of Date.now. */
  deadline: number;
  maxResidentBytes: number;
}

export const OUT_OF_MEMORY = 'the memory limit was reached';
export const OUT_OF_TIME = 'the time limit was reached';
export const OUT_OF_STACK = 'the call stack was too small for this network';
export const TOO_LARGE_FOR_ENGINE = 'a table outgrew the largest size that JavaScript allows';
export const CRASHED = 'an engine crashed';
export const ONLY_ESTIMATES = 'only estimates were asked for';
export const ONLY_SMALLEST = 'only the smallest sizes were asked for';
export const DECIDED = 'no more was needed to decide the conditions';
export const INTERRUPTED = 'the analysis was interrupted';

const MB = 1e6;
const SMALL_RESERVATION = 1 << 19;

export function defaultMemoryLimit(): number {
  return Math.min(8000, Math.floor(allowedMemory() / 2 / MB));
}

export function limitsOf(options: LimitOptions): Limits {
  const { timeLimit = 300, memoryLimit = defaultMemoryLimit(), spent } = options;
  if (!(timeLimit > 0))
    throw new InputError(`the time limit must be a number of seconds above 0, not ${timeLimit}`);
  if (!(memoryLimit > 0))
    throw new InputError(`the memory limit must be a number of MB above 0, not ${memoryLimit}`);
  return {
    seconds: timeLimit,
    bytes: memoryLimit * MB,
    // A little is kept back for ending the workers and writing the result.
    deadline: Date.now() + 1000 * (timeLimit - Math.min(1, 0.03 * timeLimit) - (spent?.seconds ?? 0)),
    maxResidentBytes: process.memoryUsage.rss() + memoryLimit * MB - (spent?.bytes ?? 0),
  };
}

/** Thrown when work on the main thread turns out to need a worker. */
export class OutOfSteps extends Error {}

export function allowanceOf(limits: Limits, maxSteps = Infinity, giveWay?: () => void): Allowance {
  let steps = 0;
  let unchecked = 0;
  return {
    bytes: limits.bytes,
    seconds: limits.seconds,
    secondsLeft: () => (limits.deadline - Date.now()) / 1000,
    giveWay,
    spend(more) {
      giveWay?.();
      steps += more;
      if (steps > maxSteps) throw new OutOfSteps();
      if (Date.now() > limits.deadline) throw new GiveUp(OUT_OF_TIME);
    },
    reserve(bytes) {
      unchecked += bytes;
      if (unchecked < SMALL_RESERVATION) return;
      unchecked = 0;
      if (process.memoryUsage.rss() + bytes > limits.maxResidentBytes) throw new GiveUp(OUT_OF_MEMORY);
    },
  };
}
