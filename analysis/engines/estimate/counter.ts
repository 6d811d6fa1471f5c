import type { Random } from '../../../support/random.js';
import { aimAt, MANY_VARIABLES, placeOf, plainAims } from './bands.js';
import { LANES, type Oracle } from './oracle.js';
import { type Aim, logWeight, type Sample, sampleMinimalSets } from './pruning.js';
import { sumOf } from './resample.js';
import { logSum, Tally } from './tally.js';

/** Each run moves what steers the next ones at least this share of the way. */
const LEAST_LEARNING = 0.15;
/** A band that holds all sets gets so many populations more. */
const EXTRA_ATTENTION = 8;
/** Bounds on the squared logarithm of how far a band's total is off. */
const MISS = { least: 0.01, most: 16 };

/** One population of a run. */
interface Trial {
  band?: number;
  aim: Aim;
  sample: Sample;
}

/**
 * Counts the minimal sets of an oracle, by size. Each run samples every band of sizes and blends what they find.
 * How it aims and blends depends on earlier runs alone, so each run but the first is unbiased.
 */
export class Counter {
  /** The variables that were seen in a minimal set, and the smallest such set. */
  readonly seen = new Set<number>();
  smallest?: number[];
  private readonly past: Tally;
  /** How far each band has been off, on average. */
  private readonly misses = new Map<number | undefined, number>();
  private runs = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly random: Random,
  ) {
    this.past = new Tally(oracle.size);
  }

  run(scale: number): Float64Array {
    const trials = this.runs === 0 ? this.firstLook() : this.tryBands(scale);
    const tally = this.blend(trials);
    this.runs++;
    const share = Math.max(LEAST_LEARNING, 1 / this.runs);
    this.past.blend(tally, share);
    for (const { band, aim, sample } of trials) {
      const miss = Math.min(MISS.most, (sample.logTotal - this.expectedLogTotal(aim)) ** 2);
      this.misses.set(band, (1 - share) * this.missOf(band) + share * miss);
    }
    return tally.counts;
  }

  private firstLook(): Trial[] {
    const { oracle, random } = this;
    return plainAims(oracle.size).map((aim) => ({
      aim,
      sample: sampleMinimalSets(oracle, LANES, aim, random),
    }));
  }

  private tryBands(scale: number): Trial[] {
    const { oracle, past, random } = this;
    const total = sumOf(past.counts);
    const extra = EXTRA_ATTENTION * Math.min(1, MANY_VARIABLES / oracle.size) ** 2;
    const shares = new Map<number, number>();
    for (const size of past.sizes) {
      const band = Math.round(placeOf(size, oracle.size));
      shares.set(band, (shares.get(band) ?? 0) + past.counts[size] / total);
    }
    return Array.from(shares, ([band, share]) => {
      const aim = aimAt(band, past, random);
      const count = LANES * scale * Math.round(1 + extra * share ** 0.7);
      return { band, aim, sample: sampleMinimalSets(oracle, count, aim, random) };
    });
  }

  /** At each size, a trial counts by how often it is expected to yield that size, and by how reliable it has been. */
  private blend(trials: readonly Trial[]): Tally {
    const logTrust = trials.map(({ band, aim, sample }) => {
      const logTotal = band === undefined ? sample.logTotal : this.expectedLogTotal(aim);
      return -logTotal - Math.log(this.missOf(band) + MISS.least);
    });
    const logYields = this.past.counts.map((_, size) =>
      logSum(trials.map(({ aim }, i) => logTrust[i] + logWeight(aim, size))),
    );
    const tally = new Tally(this.oracle.size);
    trials.forEach(({ sample: { population, weights, logTotal } }, i) => {
      weights.forEach((weight, set) => {
        const members = population.members(set);
        tally.add(members, weight * Math.exp(logTotal + logTrust[i] - logYields[members.length]));
        this.note(members);
      });
    });
    return tally;
  }

  private missOf(band?: number): number {
    return this.misses.get(band) ?? 1;
  }

  private expectedLogTotal(aim: Aim): number {
    return logSum(this.past.sizes.map((size) => Math.log(this.past.counts[size]) + logWeight(aim, size)));
  }

  private note(members: number[]): void {
    if (members.length < (this.smallest?.length ?? Infinity)) this.smallest = members;
    if (this.seen.size < this.oracle.size) for (const variable of members) this.seen.add(variable);
  }
}
