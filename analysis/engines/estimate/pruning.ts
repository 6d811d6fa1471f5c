// Sequential Monte Carlo from the full set to the minimal ones. docs/method.md derives the weights.
import type { Random } from '../../../support/random.js';
import type { Oracle } from './oracle.js';
import type { Population } from './population.js';
import { resample, sumOf } from './resample.js';
import { type Stage, TightSets } from './tight-sets.js';

/** Sets are resampled once their weights are as uneven as if half of them were gone. */
const MOST_UNEVEN = 2;
const MOVES_PER_VARIABLE = 0.4;
const MOST_MOVES = 50;
const DAMPING_STEPS = 4;

/** Which minimal sets a sample favors: one of size k weighs tilt^k, times the damping of k if there is any. */
export interface Aim {
  logTilt: number;
  damping?: Float64Array;
  /** With which chance each variable is in a set before the pruning. Any between 0 and 1 give the same mean. */
  densities: Float64Array;
}

export function logWeight({ logTilt, damping }: Aim, size: number): number {
  return size * logTilt + Math.log(damping?.[size] ?? 1);
}

export interface Sample {
  population: Population;
  /** They add up to 1. */
  weights: Float64Array;
  /** Estimates the weight of all minimal sets together. */
  logTotal: number;
}

class Pruning implements Sample {
  readonly population: TightSets;
  readonly weights: Float64Array;
  logTotal = 0;
  private readonly stage: Stage;
  private readonly marks: Uint8Array;

  constructor(
    oracle: Oracle,
    count: number,
    private readonly aim: Aim,
    private readonly random: Random,
  ) {
    this.population = new TightSets(oracle, count, random);
    this.weights = new Float64Array(count).fill(1 / count);
    const odds = aim.densities.map((density) => density / (1 - density));
    this.stage = { odds, drawnFrom: oracle.size, tightTo: 0 };
    this.marks = new Uint8Array(count);
  }

  /** Keeps the variable with its density. A set that needs it keeps it for sure, and pays in weight. */
  draw(variable: number): void {
    const { population, weights, marks } = this;
    const density = this.aim.densities[variable];
    population.canSpare(variable, marks);
    for (let set = 0; set < population.count; set++) {
      if (!marks[set]) weights[set] *= density;
      else if (this.random.coarse() >= density) population.toggle(set, variable);
    }
    this.stage.drawnFrom = variable;
    this.rebalance();
  }

  /** Pruning never changes the size that a set will end with, so its damping is paid once, in a few steps. */
  damp(damping: Float64Array): void {
    for (let step = 1; step <= DAMPING_STEPS; step++) {
      const factors = damping.map((factor) => factor ** (1 / DAMPING_STEPS));
      this.population.finalSizes(0).forEach((size, set) => (this.weights[set] *= factors[size]));
      this.stage.damping = factors.map((factor) => factor ** step);
      this.rebalance();
    }
  }

  /** Drops the variable where it can be spared. A set's weight grows by its own, over that of the sets that lead to it. */
  prune(variable: number): void {
    const { population, weights, marks } = this;
    const density = this.aim.densities[variable];
    const tilt = Math.exp(this.aim.logTilt);
    population.canTake(variable, marks);
    for (let set = 0; set < population.count; set++)
      if (!marks[set] && !population.has(set, variable)) weights[set] /= 1 - density;
    population.canSpare(variable, marks);
    for (let set = 0; set < population.count; set++) {
      if (marks[set]) population.toggle(set, variable);
      else if (population.has(set, variable)) weights[set] *= tilt / density;
    }
    this.stage.odds[variable] = tilt;
    this.stage.tightTo = variable + 1;
    this.rebalance();
  }

  private rebalance(): void {
    const { population, weights, stage } = this;
    const { size } = population.oracle;
    const total = sumOf(weights);
    this.logTotal += Math.log(total);
    let squares = 0;
    for (let set = 0; set < population.count; set++) {
      weights[set] /= total;
      squares += weights[set] ** 2;
    }
    if (population.count * squares < MOST_UNEVEN || stage.tightTo === size) return;
    population.replaceBy(resample(weights, this.random));
    weights.fill(1 / population.count);
    population.mix(Math.min(MOST_MOVES, MOVES_PER_VARIABLE * (size - stage.drawnFrom)), stage);
  }
}

/** So many weighted minimal sets. */
export function sampleMinimalSets(oracle: Oracle, count: number, aim: Aim, random: Random): Sample {
  const pruning = new Pruning(oracle, count, aim, random);
  for (let variable = oracle.size - 1; variable >= 0; variable--) pruning.draw(variable);
  if (aim.damping) pruning.damp(aim.damping);
  for (let variable = 0; variable < oracle.size; variable++) pruning.prune(variable);
  return pruning;
}
