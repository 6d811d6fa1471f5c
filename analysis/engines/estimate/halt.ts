import { range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Range } from '../../result.js';
import type { Engine, Problem } from '../engine.js';
import { exactChance, TINY } from './exhaustive.js';
import { type Average, averageOf, isWithin, productOf, rangeOf } from './interval.js';
import { Ladder } from './ladder.js';
import { CascadeOracle, loadMachine } from './oracle.js';
import { partOf, partsOf, variablesOf } from './parts.js';

/** A few hundredths of a second. Cheap runs are bundled up to this, so that reporting them costs little. */
const WORK_PER_STEP = 50_000_000;
const PRECISION = { runs: 20, share: 0.04 };
/** After so much work, a tiny chance needs only to be right in its first digit: to 30% at 1e-12. */
const PATIENCE = { work: 4_000_000_000, sharePerDigit: 0.025 };

/** The chance of a halt for one probability of failure. */
interface Question {
  p: number;
  /** The chance that all clusters halt which are too small to sample. */
  known: number;
  /** For each of the others, what each run gave. */
  runs: number[][];
  work: number;
  isBeyondReach?: boolean;
}

/** Clusters fail independently, and the network halts if all do. */
function averageFor({ known, runs }: Question): Average {
  return productOf(known, runs.map(averageOf));
}

function isPrecise(question: Question): boolean {
  const average = averageFor(question);
  const digits = question.work > PATIENCE.work ? -Math.log10(average.value) : 0;
  const share = Math.max(PRECISION.share, digits * PATIENCE.sharePerDigit);
  return question.runs[0].length >= PRECISION.runs && isWithin(average, share);
}

class HaltSampler {
  /** The highest probability first, since the way to each leads past those above it. */
  readonly questions: Question[];
  private readonly ladders: Ladder[];
  private planned = 0;

  constructor(
    private readonly sampled: readonly CascadeOracle[],
    tiny: readonly CascadeOracle[],
    probabilities: readonly number[],
    random: Random,
  ) {
    this.ladders = sampled.map((oracle) => new Ladder(oracle, random));
    this.questions = [...new Set(probabilities)]
      .filter((p) => p > 0 && p < 1)
      .sort((a, b) => b - a)
      .map((p) => ({
        p,
        known: tiny.reduce((chance, oracle) => chance * exactChance(oracle, p), 1),
        runs: sampled.map(() => []),
        work: 0,
      }));
  }

  /** Plans or runs a little for the one of these questions that has had the least work. */
  step(open: readonly Question[]): void {
    const reachable = open.filter((question) => this.questions.indexOf(question) <= this.planned);
    const question = reachable.reduce((least, each) => (each.work < least.work ? each : least));
    const start = this.work;
    do {
      if (this.questions.indexOf(question) < this.planned) this.run(question);
      else this.plan(question);
    } while (this.work - start < WORK_PER_STEP && !question.isBeyondReach);
    question.work += this.work - start;
  }

  private get work(): number {
    return this.sampled.reduce((sum, { work }) => sum + work, 0);
  }

  private plan(question: Question): void {
    const done = this.ladders.map((ladder) => ladder.extend(question.p));
    if (done.includes(false)) return;
    question.isBeyondReach = !this.ladders.every((ladder) => ladder.reaches(question.p));
    this.planned++;
  }

  private run(question: Question): void {
    this.ladders.forEach((ladder, cluster) => {
      const chances = ladder.descend(question.p);
      for (const { p, runs } of this.questions) if (p >= question.p) runs[cluster].push(chances.get(p) ?? 0);
    });
    question.isBeyondReach = question.runs[0].length >= PRECISION.runs && averageFor(question).value === 0;
  }
}

function sample(
  oracles: readonly CascadeOracle[],
  { failureProbabilities, seed }: Problem,
  effort: number | undefined,
  report: (ranges: Range[], effort: number) => void,
): void {
  const sampled = oracles.filter(({ size }, i) => i === 0 || size > TINY);
  const tiny = oracles.filter(({ size }, i) => i > 0 && size <= TINY);
  const sampler = new HaltSampler(sampled, tiny, failureProbabilities, new Random(seed, 'halt'));
  const rangeAt = (p: number): Range => {
    const question = sampler.questions.find((each) => each.p === p);
    return question ? rangeOf(averageFor(question), 0, 1) : { value: p, low: p, high: p };
  };

  for (let done = 1; done <= (effort ?? Infinity); done++) {
    const reachable = sampler.questions.filter(({ isBeyondReach }) => !isBeyondReach);
    const imprecise = reachable.filter((question) => !isPrecise(question));
    const open = imprecise.length > 0 || effort === undefined ? imprecise : reachable;
    if (open.length > 0) sampler.step(open);
    else if (done > 1) return;
    report(failureProbabilities.map(rangeAt), done);
  }
}

/** Estimates the chance that no quorum is left if each node fails with probability p. */
export const haltBySampling: Engine = async (problem, findings, allowance) => {
  const { fbas, effort } = problem;
  const machine = await loadMachine();
  const oracles = partsOf(fbas).map(
    (part) => new CascadeOracle(machine, part.fbas, range(part.nodes.length), 'blocking', allowance),
  );
  sample(oracles, problem, effort.halt, (ranges, done) => findings.haltEstimate(ranges, done));
};

/** The same if each group fails as a whole. A group can reach into several clusters, so they are not taken apart. */
export const groupHaltBySampling: Engine = async (problem, findings, allowance) => {
  const { fbas, groupOf, effort } = problem;
  const part = partOf(fbas, range(fbas.ids.length));
  const machine = await loadMachine();
  const oracle = new CascadeOracle(machine, part.fbas, variablesOf(part, groupOf), 'blocking', allowance);
  sample([oracle], problem, effort.groupHalt, (ranges, done) => findings.groupHaltEstimate(ranges, done));
};
