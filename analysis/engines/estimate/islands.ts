import type { Random } from '../../../support/random.js';
import type { Oracle } from './oracle.js';
import { Population, Questions } from './population.js';

/** For each variable, the chance that a random set has it. */
export type Profile = Float64Array;

export class Islands {
  readonly population: Population;
  /** Within an island they add up to 1, and `logMass` has the factor. */
  readonly weights: Float64Array;
  readonly logMass: Float64Array;
  private readonly spare: Population;
  private readonly listed: Questions;
  private readonly scratch: Questions;
  private readonly size: number;

  constructor(
    oracle: Oracle,
    private readonly profiles: readonly Profile[],
    readonly perIsland: number,
    private readonly random: Random,
  ) {
    const count = profiles.length * perIsland;
    this.size = oracle.size;
    this.population = new Population(oracle, count);
    this.spare = new Population(oracle, count);
    this.weights = new Float64Array(count).fill(1 / perIsland);
    this.logMass = new Float64Array(profiles.length);
    this.listed = new Questions(count);
    this.scratch = new Questions(count);
    for (let v = 0; v < this.size; v++) this.population.toggle(0, v);
    for (let set = 1; set < count; set++) this.population.copy(set, this.population, 0);
  }

  run(): void {
    for (let v = this.size - 1; v >= 0; v--) {
      this.draw(v);
      this.rebalance(v, 0);
    }
    for (let v = 0; v < this.size; v++) {
      this.prune(v);
      this.rebalance(0, v + 1);
    }
  }

  private densityOf(set: number, v: number): number {
    return this.profiles[(set / this.perIsland) | 0][v];
  }

  private draw(v: number): void {
    const { population, scratch, weights } = this;
    for (let set = 0; set < population.count; set++) scratch.add(set, v);
    scratch.ask(population, true);
    for (let set = 0; set < population.count; set++) {
      const density = this.densityOf(set, v);
      if (!scratch.passes[set]) weights[set] *= density;
      else if (this.random.next() >= density) population.toggle(set, v);
    }
  }

  private prune(v: number): void {
    const { population, spare, listed, scratch, weights } = this;
    spare.rows.set(population.rows);
    for (let set = 0; set < population.count; set++) {
      if (population.has(set, v)) scratch.add(set, v);
      else {
        spare.toggle(set, v);
        listed.add(set);
      }
    }
    const asked = scratch.ask(population, true);
    for (let i = 0; i < asked; i++) {
      if (!scratch.passes[i]) continue;
      population.toggle(scratch.sets[i], v);
      weights[scratch.sets[i]] *= 1 - this.densityOf(scratch.sets[i], v);
    }
    this.keepTight(v);
    for (let i = 0; i < listed.count; i++) weights[listed.sets[i]] *= 1 - this.densityOf(listed.sets[i], v);
    listed.count = 0;
  }

  /** Keeps those of the listed spare sets that can do without no member below `end`. */
  private keepTight(end: number): void {
    const { spare, listed, scratch } = this;
    const advance = (set: number, below: number): void => {
      const member = spare.lastMemberBelow(set, below);
      if (member >= 0) scratch.add(set, member);
      else listed.add(set);
    };
    const { count } = listed;
    listed.count = 0;
    for (let i = 0; i < count; i++) advance(listed.sets[i], end);
    while (scratch.count > 0) {
      const asked = scratch.ask(spare, true);
      for (let i = 0; i < asked; i++) if (!scratch.passes[i]) advance(scratch.sets[i], scratch.dropped[i]);
    }
  }

  private rebalance(drawnFrom: number, prunedTo: number): void {
    const { population, spare, perIsland, random } = this;
    const uneven: number[] = [];
    let unevenness = 0;
    this.profiles.forEach((_, island) => {
      const weights = this.weights.subarray(island * perIsland, (island + 1) * perIsland);
      let total = 0;
      for (let i = 0; i < perIsland; i++) total += weights[i];
      let squares = 0;
      for (let i = 0; i < perIsland; i++) {
        weights[i] /= total;
        squares += weights[i] ** 2;
      }
      this.logMass[island] += Math.log(total);
      if (squares * perIsland > 2) uneven.push(island);
      unevenness = Math.max(unevenness, squares * perIsland);
    });
    if (unevenness < 4 || prunedTo === this.size) return;
    spare.rows.set(population.rows);
    const moving: number[] = [];
    for (const island of uneven) {
      const first = island * perIsland;
      const weights = this.weights.subarray(first, first + perIsland);
      resample(weights, perIsland, random).forEach((from, i) => {
        population.copy(first + i, spare, first + from);
        moving.push(first + i);
      });
      weights.fill(1 / perIsland);
    }
    for (let move = 0; move < 0.2 * this.size; move++) this.move(moving, drawnFrom, prunedTo);
  }

  private propose(set: number, drawnFrom: number, prunedTo: number): boolean {
    const { spare, random, size } = this;
    const u = drawnFrom + random.below(size - drawnFrom);
    const gain = (v: number): number => {
      const density = this.densityOf(set, v);
      return spare.has(set, v) ? (1 - density) / density : density / (1 - density);
    };
    if (u >= prunedTo && random.next() < 0.5) {
      if (random.next() >= gain(u)) return false;
    } else {
      const v = u + 1 + random.below(5 + (u >> 1));
      if (v >= size || spare.has(set, u) === spare.has(set, v)) return false;
      if (random.next() >= gain(u) * gain(v)) return false;
      spare.toggle(set, v);
    }
    spare.toggle(set, u);
    return true;
  }

  private move(moving: readonly number[], drawnFrom: number, prunedTo: number): void {
    const { population, spare, listed, scratch } = this;
    for (const set of moving) {
      spare.copy(set, population, set);
      for (let i = 0; i < 3; i++) this.propose(set, drawnFrom, prunedTo);
      scratch.add(set);
    }
    const asked = scratch.ask(spare);
    for (let i = 0; i < asked; i++) if (scratch.passes[i]) listed.add(scratch.sets[i]);
    this.keepTight(prunedTo);
    for (let i = 0; i < listed.count; i++) population.copy(listed.sets[i], spare, listed.sets[i]);
    listed.count = 0;
  }
}

/** Systematic resampling: each index comes in proportion to its weight, rounded up or down by chance. */
export function resample(weights: ArrayLike<number>, count: number, random: Random): Int32Array {
  let total = 0;
  let last = 0;
  for (let i = 0; i < weights.length; i++) {
    total += weights[i];
    if (weights[i] > 0) last = i;
  }
  const chosen = new Int32Array(count);
  const offset = random.next();
  let from = 0;
  let reached = weights[0];
  for (let i = 0; i < count; i++) {
    while (reached <= ((i + offset) * total) / count && from < last) {
      from++;
      reached += weights[from];
    }
    chosen[i] = from;
  }
  return chosen;
}
