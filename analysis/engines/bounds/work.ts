// Searches are limited by the steps that they take, not by the clock, so that they end at the same point every time.
import { type Allowance, GiveUp } from '../engine.js';

/** A step is about one visit of an edge. A slow machine takes this many in a second. */
export const STEPS_PER_SECOND = 100e6;
const STEPS_PER_REPORT = 100_000;
// The unit of an allowance is about ten times as coarse.
const STEPS_PER_UNIT = 10;

class Exhausted extends GiveUp {
  constructor() {
    super('the search stalled');
  }
}

export class Work {
  done = 0;
  /** For a first try. */
  readonly slight: number;
  /** For what is merely nice to have, such as one more bar of a histogram. */
  readonly modest: number;
  /** For a search that may narrow a gap, but is not likely to close it. */
  readonly patient: number;
  /** For a search that is on course to close a gap. */
  readonly generous: number;
  private reported = 0;
  private end = Infinity;

  constructor(private readonly allowance: Allowance) {
    this.generous = allowance.seconds * STEPS_PER_SECOND;
    // A longer time limit buys more, but not in proportion: at 30 s these are 1.4 and 5.5 s, at 300 s 4 and 17 s.
    this.patient = Math.sqrt(Math.min(allowance.seconds, 1e6)) * STEPS_PER_SECOND;
    this.modest = this.patient / 4;
    this.slight = this.patient / 16;
  }

  get left(): number {
    return this.end - this.done;
  }

  spend(steps: number): void {
    this.done += steps;
    if (this.done > this.end) this.exhaust();
    if (this.done - this.reported < STEPS_PER_REPORT) return;
    this.allowance.spend((this.done - this.reported) / STEPS_PER_UNIT);
    this.reported = this.done;
  }

  /** Ends the task at hand as if its steps had run out. */
  exhaust(): never {
    throw new Exhausted();
  }

  /** Takes over the steps that a structure has counted for itself. */
  collect(counter: { steps: number }): void {
    const { steps } = counter;
    counter.steps = 0;
    this.spend(steps);
  }

  /** The result of a task, or nothing if it needs more than so many steps. These calls do not nest. */
  within<T>(steps: number, task: () => T): T | undefined {
    this.end = this.done + steps;
    try {
      return task();
    } catch (error) {
      if (error instanceof Exhausted) return undefined;
      throw error;
    } finally {
      this.end = Infinity;
    }
  }
}
