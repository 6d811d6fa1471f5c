// Runs that all miss a kind of set agree with each other. Sets that were found in another way can show that.
import { sumOf } from '../resample.js';
import type { Doubts } from './counter.js';
import { addTo } from './sizes.js';
import type { Found } from './space.js';

/** Only the later half of the runs is judged, since the first ones had learned little, and at most so many. */
const MOST_RUNS = 24;
/** The runs are blind to a set if one draw of it would make a run so many times its usual count. */
const BLIND_FROM = 10;
const MOST_DIGITS = 10;
/** By how many digits they may be blind to the average set. */
const ALLOWED = { total: 0.01, size: 0.1 };

/** By size, but for `blindToTotal`. */
interface Run {
  counts: Float64Array;
  probes: Float64Array;
  blind: Float64Array;
  blindToTotal: number;
}

function blindDigits(weight: number, count: number): number {
  return Math.min(MOST_DIGITS, Math.max(0, Math.log10(weight / Math.max(1, count) / BLIND_FROM)));
}

export class BlindSpots {
  private readonly recent: Run[] = [];
  private readonly metSizes: Float64Array;
  private probesPerRun = 0;
  private runs = 0;

  constructor(universe: number) {
    this.metSizes = new Float64Array(universe + 1);
  }

  /**
   * Notes a run's `counts`, and sets that the run had not learned from, each with the weight that a draw of it
   * would have had. `usual` are the counts of the recent runs.
   */
  add(counts: Float64Array, probes: readonly [Found, number][], usual: Float64Array): void {
    const run = { counts, probes: counts.map(() => 0), blind: counts.map(() => 0), blindToTotal: 0 };
    const total = sumOf(usual);
    for (const [{ sizes }, weight] of probes) {
      addTo(this.metSizes, sizes, 1);
      run.blindToTotal += blindDigits(weight * sumOf(sizes.counts), total);
      sizes.counts.forEach((count, i) => {
        if (count === 0) return;
        run.probes[sizes.least + i]++;
        run.blind[sizes.least + i] += blindDigits(weight * count, usual[sizes.least + i]);
      });
    }
    counts.forEach((count, size) => (this.metSizes[size] += count));
    this.probesPerRun = probes.length;
    this.recent.push(run);
    this.runs++;
    if (this.recent.length > Math.min(MOST_RUNS, Math.ceil(this.runs / 2))) this.recent.shift();
  }

  doubts(): Doubts {
    const sum = (valueOf: (run: Run) => number): number => sumOf(this.recent.map(valueOf));
    const sizes = this.metSizes.map((met, size) => {
      const isUndrawn = met > 0 && sum(({ counts }) => counts[size]) === 0;
      const isBlind = sum(({ blind }) => blind[size]) > ALLOWED.size * sum(({ probes }) => probes[size]);
      return Number(isUndrawn || isBlind);
    });
    const allowed = ALLOWED.total * this.probesPerRun * this.recent.length;
    return { total: sum(({ blindToTotal }) => blindToTotal) > allowed, sizes };
  }
}
