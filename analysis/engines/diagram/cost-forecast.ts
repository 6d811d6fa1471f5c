import type { Budget, Tally } from '../../kernel/node-table.js';
import { type Allowance, GiveUp } from '../engine.js';
import type { Checkpoint } from './constraints.js';

export const BYTES_PER_NODE = 24;
// Large diagrams go at about this pace on an idle machine. A busy one is judged by it too, and so gives up no sooner.
const STEPS_PER_SECOND = 3e6;
const TELLING_SIZE = 50_000;
const FIRST_JUDGED_SIZE = 400_000;
const FIRST_JUDGED_STEPS = 2e6;
// Growth often slows near the end, so only a part of it is expected to last, and not for long.
const LASTING_GROWTH = 0.7;
const MOST_GROWTH = 30;
// For the same reason, unchecked growth must lead far beyond the memory before it is believed.
const BENEFIT_OF_DOUBT = 1000;
// The parts of a pass differ in cost, so those to come are taken to be this much cheaper than those done.
const LASTING_COST = 0.75;

export function tooLarge(): GiveUp {
  return new GiveUp('the decision diagram was forecast to outgrow the memory limit');
}

/**
 * The budget of a diagram engine. It gives up as soon as the work still to come, at a hopeful estimate, is more
 * than the limits allow, which leaves the time to other engines. Work is counted in the kernel's steps.
 */
export class CostForecast implements Budget {
  readonly bytes: number;
  private readonly seconds: number;
  private steps = 0;
  private pass?: { tally: Tally; since: number };

  constructor(private readonly allowance: Allowance) {
    this.bytes = allowance.bytes;
    this.seconds = allowance.secondsLeft();
  }

  reserve(bytes: number): void {
    this.allowance.reserve(bytes);
  }

  spend(steps: number): void {
    this.allowance.spend(steps);
    this.steps += steps;
    if (!this.pass) return;
    const { done, total } = this.pass.tally;
    const spent = this.steps - this.pass.since;
    if (spent >= FIRST_JUDGED_STEPS && done > 0) this.expect((LASTING_COST * spent * (total - done)) / done);
  }

  /** Gives up unless there is time for so many more steps. */
  expect(steps: number): void {
    const left = this.allowance.secondsLeft();
    if (left === Infinity) return;
    const elapsed = this.seconds - left;
    // The clock can only speak for going on, on a machine that proves quicker.
    const pace = Math.max(STEPS_PER_SECOND, elapsed >= 1 ? this.steps / elapsed : 0);
    if (steps > pace * left) throw new GiveUp('the decision diagram was forecast to overrun the time limit');
  }

  /** Runs a pass, and judges the rest of it by the steps that its finished parts took. */
  during<T>(total: number, work: (tally: Tally) => T): T {
    const tally = { done: 0, total };
    this.pass = { tally, since: this.steps };
    try {
      return work(tally);
    } finally {
      this.pass = undefined;
    }
  }

  /**
   * Reports how a diagram grows. `stepsAfter` is the least work that a diagram of some size leads to. Growth up to
   * `evenSize` may come from a single quorum set, and says nothing about the others.
   */
  watchGrowth(stepsAfter: (size: number) => number, evenSize = Infinity): Checkpoint {
    const history: { done: number; size: number }[] = [];
    return (done, total, size) => {
      const earlier = history.findLast((each) => each.size * 8 <= size);
      if (size > Math.min(evenSize, TELLING_SIZE)) history.push({ done, size });
      if (size < FIRST_JUDGED_SIZE) return;
      const growth = earlier ? (size / earlier.size) ** ((total - done) / (done - earlier.done)) : 1;
      if (size * growth * BYTES_PER_NODE > BENEFIT_OF_DOUBT * this.bytes) throw tooLarge();
      this.expect(stepsAfter(size * Math.min(MOST_GROWTH, growth ** LASTING_GROWTH)));
    };
  }
}
