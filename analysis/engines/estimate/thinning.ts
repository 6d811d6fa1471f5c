// Multilevel splitting: the chance that a random set passes, as a product of chances that are not small.
import type { Random } from '../../../support/random.js';
import type { Oracle } from './oracle.js';
import { Population, Questions, sumOf } from './population.js';

const SURVIVAL = 0.25;
const PILOT_SETS = 256;
const BISECTIONS = 7;

/** Sets that pass, drawn as if each variable were in them with some density, and the chance of such a set. */
export interface Sample {
  population: Population;
  logChance: number;
}

/** Calls `visit` for each number from `from` up to `to` with probability p, skipping the others. */
function forSome(from: number, to: number, p: number, random: Random, visit: (at: number) => void): void {
  const scale = 1 / Math.log1p(-p);
  for (let at = from - 1; ;) {
    at += 1 + Math.floor(scale * Math.log(1 - random.next()));
    if (!(at < to)) return;
    visit(at);
  }
}

function thinned(source: Population, kept: number, random: Random): Population {
  const result = source.clone();
  const { size } = source.oracle;
  for (let set = 0; set < result.count; set++) {
    for (let v = result.lastMemberBelow(set, size); v >= 0; v = result.lastMemberBelow(set, v))
      if (random.next() >= kept) result.toggle(set, v);
  }
  return result;
}

function drawn(oracle: Oracle, count: number, density: number, random: Random): Population {
  const population = new Population(oracle, count);
  for (let set = 0; set < count; set++)
    forSome(0, oracle.size, density, random, (v) => population.toggle(set, v));
  return population;
}

function whichPass(population: Population): Uint8Array {
  const questions = new Questions(population.count);
  for (let set = 0; set < population.count; set++) questions.add(set);
  questions.ask(population);
  return questions.passes;
}

/**
 * Changes a run of variables without changing the chance of any set: draws them anew, or turns them round.
 * Variables are numbered by influence, so a run holds similar ones, and each scale gets its share of the moves.
 */
function propose(population: Population, set: number, density: number, random: Random): void {
  const { size } = population.oracle;
  const from = Math.min(size - 1, Math.floor(3 * (size / 3 + 1) ** random.next()) - 3);
  const to = Math.min(size, from + 2 + Math.floor(random.next() * 2 * (from + 4)));
  const members: number[] = [];
  for (let v = population.lastMemberBelow(set, to); v >= from; v = population.lastMemberBelow(set, v))
    members.push(v);
  for (const v of members) population.toggle(set, v);
  if (random.next() < 0.5) {
    forSome(from, to, density, random, (v) => population.toggle(set, v));
    return;
  }
  const length = to - from;
  const turn = 1 + random.below(length - 1);
  for (const v of members) population.toggle(set, from + ((v - from + turn) % length));
}

/** Lets copies of one set drift apart, by moves that are taken back unless the set still passes. */
function mix(population: Population, density: number, random: Random): void {
  const moves = Math.ceil(2 * Math.log2(population.oracle.size + 1));
  for (let move = 0; move < moves; move++) {
    const proposed = population.clone();
    for (let set = 0; set < proposed.count; set++) propose(proposed, set, density, random);
    const passes = whichPass(proposed);
    for (let set = 0; set < proposed.count; set++) if (passes[set]) population.copy(set, proposed, set);
  }
}

/** Takes sets of one density to a lower one, and tells which still pass. Without sets, it draws new ones. */
function step(
  oracle: Oracle,
  count: number,
  above: { population: Population; density: number } | undefined,
  density: number,
  random: Random,
): { thin: Population; passes: Uint8Array; share: number } {
  const thin = above
    ? thinned(above.population, density / above.density, random)
    : drawn(oracle, count, density, random);
  const passes = whichPass(thin);
  return { thin, passes, share: sumOf(passes) / count };
}

/**
 * Densities that lead down to the target, such that about a quarter of the sets survives each step.
 * They come from a run of their own, since a run that chose its steps itself would be biased.
 */
export function planLadder(oracle: Oracle, target: number, random: Random): number[] {
  const ladder: number[] = [];
  let above: { population: Population; density: number } | undefined;
  for (;;) {
    if (step(oracle, PILOT_SETS, above, target, random).share >= SURVIVAL / 2) return [...ladder, target];
    let [low, high] = [target, above?.density ?? 1];
    let best: ReturnType<typeof step> | undefined;
    for (let i = 0; i < BISECTIONS || !best; i++) {
      const middle = Math.sqrt(low) * Math.sqrt(high);
      const tried = step(oracle, PILOT_SETS, above, middle, random);
      if (tried.share < SURVIVAL) low = middle;
      else [high, best] = [middle, tried];
    }
    ladder.push(high);
    above = { population: best.thin.resampled(best.passes, random), density: high };
    mix(above.population, high, random);
  }
}

/** One unbiased run down a ladder. It gives nothing if no set survived, which counts as a chance of 0. */
export function descendLadder(
  oracle: Oracle,
  ladder: readonly number[],
  count: number,
  random: Random,
  wantsSets: boolean,
): Sample | undefined {
  let logChance = 0;
  let above: { population: Population; density: number } | undefined;
  for (const [rung, density] of ladder.entries()) {
    const { thin, passes, share } = step(oracle, count, above, density, random);
    if (share === 0) return undefined;
    logChance += Math.log(share);
    above = { population: thin.resampled(passes, random), density };
    if (share < 1 && (wantsSets || rung + 1 < ladder.length)) mix(above.population, density, random);
  }
  return above && { population: above.population, logChance };
}
