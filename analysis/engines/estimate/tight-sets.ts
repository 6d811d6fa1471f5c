// A set is tight up to a variable if it passes, and can spare no member below it. Tight up to the last is minimal.
import type { Random } from '../../../support/random.js';
import { LANES, type Oracle } from './oracle.js';
import { Population, Questions } from './population.js';

const SHARE_OF_FLIPS = 0.3;
/** Most proposals change nothing. Their number is fixed, since trying until one does would bias the walk. */
const PROPOSALS_PER_MOVE = 3;
/** Tightness takes a test for each member, so several moves share one check. Which number is best varies. */
const MOVES_PER_CHECK = [1, 2, 4];
const DONE = -1;
const LOOSE = -2;

/** What a set weighs at some stage: the product of its members' odds, times the damping of its final size. */
export interface Stage {
  odds: Float64Array;
  damping?: Float64Array;
  /** The variables below this are in every set. */
  drawnFrom: number;
  tightTo: number;
}

/** Sets that pass, with the tests and the moves that keep them tight. */
export class TightSets extends Population {
  private readonly proposed: Population;
  private readonly questions: Questions;
  private readonly candidates: Questions;
  private readonly scratch: Population;
  /** The sets whose tightness is not decided, and for each set the next member to try. */
  private readonly open: Int32Array;
  private readonly next: Int32Array;
  private readonly hasMoved: Uint8Array;

  /** All start as the full set. */
  constructor(
    oracle: Oracle,
    count: number,
    private readonly random: Random,
  ) {
    super(oracle, count);
    this.proposed = new Population(oracle, count);
    this.questions = new Questions(Math.max(count, LANES));
    this.open = new Int32Array(count);
    this.next = new Int32Array(count);
    this.candidates = new Questions(count);
    this.scratch = new Population(oracle, count);
    this.hasMoved = new Uint8Array(count);
    for (let v = 0; v < oracle.size; v++) this.toggle(0, v);
    for (let set = 1; set < count; set++) this.copy(set, this, 0);
  }

  /** Marks the sets that have the variable and pass without it. */
  canSpare(variable: number, marks: Uint8Array): void {
    const { questions } = this;
    for (let set = 0; set < this.count; set++) if (this.has(set, variable)) questions.add(set, variable);
    const asked = questions.ask(this, true);
    marks.fill(0);
    for (let i = 0; i < asked; i++) marks[questions.sets[i]] = questions.passes[i];
  }

  /** Marks the sets that lack the variable, and would be tight up to it if they had it. */
  canTake(variable: number, marks: Uint8Array): void {
    const { proposed, candidates } = this;
    proposed.rows.set(this.rows);
    for (let set = 0; set < this.count; set++) {
      if (this.has(set, variable)) continue;
      proposed.toggle(set, variable);
      candidates.add(set);
    }
    marks.fill(0);
    const tight = this.keepTight(variable);
    for (let i = 0; i < tight; i++) marks[candidates.sets[i]] = 1;
  }

  /** The size that each set would end with, if it lost in turn every member from `from` on that it can spare. */
  finalSizes(from: number): Int32Array {
    return this.finalSizesOf(
      this,
      new Int32Array(this.count).map((_, set) => set),
      from,
    );
  }

  private finalSizesOf(population: Population, sets: Int32Array, from: number): Int32Array {
    const { scratch, questions } = this;
    const { size } = this.oracle;
    scratch.rows.set(population.rows);
    for (const set of sets) {
      const member = scratch.firstMemberFrom(set, from);
      if (member < size) questions.add(set, member);
    }
    while (questions.count > 0) {
      const asked = questions.ask(scratch, true);
      for (let i = 0; i < asked; i++) {
        const set = questions.sets[i];
        if (questions.passes[i]) scratch.toggle(set, questions.dropped[i]);
        const member = scratch.firstMemberFrom(set, questions.dropped[i] + 1);
        if (member < size) questions.add(set, member);
      }
    }
    return sets.map((set) => scratch.sizeOf(set));
  }

  replaceBy(parents: Int32Array): void {
    this.scratch.rows.set(this.rows);
    this.descendFrom(this.scratch, parents);
  }

  /** Metropolis moves, which let copies of one set drift apart and keep the distribution of the stage. */
  mix(moves: number, stage: Stage): void {
    const { proposed, candidates, hasMoved, random } = this;
    const { damping, tightTo } = stage;
    const sizes = damping && this.finalSizes(tightTo);
    for (let check = 0, done = 0; done < moves; check++) {
      proposed.rows.set(this.rows);
      hasMoved.fill(0);
      const until = done + MOVES_PER_CHECK[check % MOVES_PER_CHECK.length];
      for (; done < until; done++) this.move(stage);
      for (let set = 0; set < this.count; set++) if (hasMoved[set]) candidates.add(set);
      const tight = candidates.sets.subarray(0, this.keepTight(tightTo));
      const newSizes = damping && this.finalSizesOf(proposed, tight, tightTo);
      for (let i = 0; i < tight.length; i++) {
        const set = tight[i];
        if (sizes && newSizes) {
          if (random.coarse() * damping[sizes[set]] >= damping[newSizes[i]]) continue;
          sizes[set] = newSizes[i];
        }
        this.copy(set, proposed, set);
      }
    }
  }

  /** One move of each proposed set, taken back unless the set still passes. */
  private move({ odds, drawnFrom }: Stage): void {
    const { proposed, scratch, questions } = this;
    scratch.rows.set(proposed.rows);
    for (let set = 0; set < this.count; set++) {
      let isChanged = false;
      for (let i = 0; i < PROPOSALS_PER_MOVE; i++) if (this.propose(set, odds, drawnFrom)) isChanged = true;
      if (isChanged) questions.add(set);
    }
    const asked = questions.ask(scratch);
    for (let i = 0; i < asked; i++) {
      if (!questions.passes[i]) continue;
      proposed.copy(questions.sets[i], scratch, questions.sets[i]);
      this.hasMoved[questions.sets[i]] = 1;
    }
  }

  /** Flips a variable, or swaps it with a near one, which has a similar influence. */
  private propose(set: number, odds: Float64Array, from: number): boolean {
    const { scratch, random } = this;
    const place = random.coarse() * (odds.length - from);
    const first = from + Math.floor(place);
    // The digits after the point are as good as a second draw.
    const choice = (place - Math.floor(place) - SHARE_OF_FLIPS) / (1 - SHARE_OF_FLIPS);
    const isMember = scratch.has(set, first);
    let gain = isMember ? 1 / odds[first] : odds[first];
    let second = -1;
    if (choice >= 0) {
      second = first + 1 + Math.floor(choice * (5 + (first >> 1)));
      if (second >= odds.length || scratch.has(set, second) === isMember) return false;
      gain *= isMember ? odds[second] : 1 / odds[second];
    }
    if (gain < 1 && random.coarse() >= gain) return false;
    scratch.toggle(set, first);
    if (second >= 0) scratch.toggle(set, second);
    return true;
  }

  /** Moves those candidates to the front whose proposed sets can spare no member below `end`, and counts them. */
  private keepTight(end: number): number {
    const { proposed, candidates, questions, open, next } = this;
    let openCount = candidates.count;
    candidates.count = 0;
    for (let i = 0; i < openCount; i++) {
      open[i] = candidates.sets[i];
      next[open[i]] = proposed.lastMemberBelow(open[i], end);
    }
    let tight = 0;
    while (openCount > 0) {
      // Most sets fail early. When few are left, each gets several lanes.
      const width = Math.max(1, Math.floor(LANES / openCount));
      let stillOpen = 0;
      for (let i = 0; i < openCount; i++) {
        const set = open[i];
        if (next[set] === DONE) candidates.sets[tight++] = set;
        if (next[set] < 0) continue;
        open[stillOpen++] = set;
        for (let lane = 0; lane < width && next[set] >= 0; lane++) {
          questions.add(set, next[set]);
          next[set] = proposed.lastMemberBelow(set, next[set]);
        }
      }
      openCount = stillOpen;
      const asked = questions.ask(proposed, true);
      for (let i = 0; i < asked; i++) if (questions.passes[i]) next[questions.sets[i]] = LOOSE;
    }
    return tight;
  }
}
