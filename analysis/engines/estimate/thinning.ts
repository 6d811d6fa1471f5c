// Multilevel splitting: the chance that a random set passes, as a product of chances that are not small.
import type { Random } from '../../../support/random.js';
import type { Oracle } from './oracle.js';
import { Population, Questions } from './population.js';
import { resample, sumOf } from './resample.js';

/** Calls `visit` for each number from `from` up to `to` with probability p, skipping the others. */
function forSome(from: number, to: number, p: number, random: Random, visit: (at: number) => void): void {
  const scale = 1 / Math.log1p(-p);
  let at = from - 1;
  for (;;) {
    at += 1 + Math.floor(scale * Math.log(1 - random.next()));
    if (!(at < to)) return;
    visit(at);
  }
}

/** Sets that pass, drawn as if each variable were in them with some density. */
export class ThinSets {
  density = 1;
  /** Estimates the chance that a set of that density passes. */
  logChance = 0;
  private readonly current: Population;
  private readonly tried: Population;
  private readonly questions: Questions;

  constructor(
    oracle: Oracle,
    count: number,
    private readonly random: Random,
  ) {
    this.current = new Population(oracle, count);
    this.tried = new Population(oracle, count);
    this.questions = new Questions(count);
  }

  /** Drops members by chance down to a lower density, and gives the share of the sets that still pass. */
  try(density: number): number {
    const { current, tried, random } = this;
    const { size } = current.oracle;
    const kept = density / this.density;
    tried.rows.fill(0);
    for (let set = 0; set < tried.count; set++) {
      if (this.density === 1) forSome(0, size, density, random, (v) => tried.toggle(set, v));
      else {
        for (let v = current.lastMemberBelow(set, size); v >= 0; v = current.lastMemberBelow(set, v))
          if (random.coarse() < kept) tried.toggle(set, v);
      }
    }
    return sumOf(this.testTried()) / tried.count;
  }

  /** Goes on with copies of the sets that passed the last try, which was at this density. */
  accept(density: number): void {
    const { passes } = this.questions;
    this.density = density;
    this.logChance += Math.log(sumOf(passes) / passes.length);
    this.current.descendFrom(this.tried, resample(passes, this.random));
  }

  /** Lets copies of one set drift apart, by moves that are taken back unless the set still passes. */
  mix(moves: number): void {
    const { current, tried } = this;
    for (let move = 0; move < moves; move++) {
      tried.rows.set(current.rows);
      for (let set = 0; set < tried.count; set++) this.propose(set);
      const passes = this.testTried();
      for (let set = 0; set < tried.count; set++) if (passes[set]) current.copy(set, tried, set);
    }
  }

  private testTried(): Uint8Array {
    const { tried, questions } = this;
    for (let set = 0; set < tried.count; set++) questions.add(set);
    questions.ask(tried);
    return questions.passes;
  }

  /**
   * Changes a run of variables without changing the chance of any set: draws them anew, or turns them round.
   * Variables are numbered by influence, so a run holds similar ones, and each scale gets its share of the moves.
   */
  private propose(set: number): void {
    const { tried, random } = this;
    const { size } = tried.oracle;
    const from = Math.min(size - 1, Math.floor(3 * (size / 3 + 1) ** random.coarse()) - 3);
    const to = Math.min(size, from + 2 + Math.floor(2 * random.coarse() * (from + 4)));
    const members: number[] = [];
    for (let v = tried.lastMemberBelow(set, to); v >= from; v = tried.lastMemberBelow(set, v))
      members.push(v);
    for (const v of members) tried.toggle(set, v);
    if (random.coarse() < 0.5) {
      forSome(from, to, this.density, random, (v) => tried.toggle(set, v));
      return;
    }
    const length = to - from;
    const turn = 1 + random.below(length - 1);
    for (const v of members) tried.toggle(set, from + ((v - from + turn) % length));
  }
}
