import { range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Range } from '../../result.js';
import type { Engine } from '../engine.js';
import { shareOf } from './interval.js';
import { SplitTest } from './split-test.js';

/** In steps of the test. A run takes about a twentieth of a second. */
const STEPS = { draw: 2_000_000, run: 10_000_000 };
/** A small chance settles for less after so many runs, and one that is hardly ever met for its upper end. */
const PRECISION = { share: 0.04, patience: 40, laterShare: 0.09, negligible: 0.0001, mostRuns: 300 };

interface Draws {
  p: number;
  random: Random;
  runs: number;
  count: number;
  splits: number;
  undecided: number;
}

/** A draw that stayed undecided counts towards the upper end only. */
function rangeOf({ count, splits, undecided }: Draws): Range {
  const sure = shareOf(splits, count);
  const { high } = shareOf(splits + undecided, count);
  return undecided > splits ? { ...sure, high, rough: true } : { ...sure, high };
}

function isPrecise(draws: Draws): boolean {
  if (draws.runs === 0) return false;
  const { value, high } = rangeOf(draws);
  if (high <= (1 + PRECISION.share) * value || draws.runs >= PRECISION.mostRuns) return true;
  const isHopeless = draws.undecided > draws.splits + PRECISION.patience;
  return (
    draws.runs >= PRECISION.patience &&
    (high <= (1 + PRECISION.laterShare) * value || high < PRECISION.negligible || isHopeless)
  );
}

/** Estimates the chance that the Byzantine nodes contain a splitting set, if each node or group is one with probability p. */
export const forkBySampling: Engine = (
  { fbas, groupOf, failureProbabilities, seed, effort },
  findings,
  allowance,
) => {
  const test = new SplitTest(fbas);
  const members = new Map<string, number[]>();
  for (const node of range(fbas.ids.length)) {
    const name = (groupOf ?? fbas.ids)[node];
    members.set(name, [...(members.get(name) ?? []), node]);
  }
  const groups = [...members.values()];

  const run = (draws: Draws): void => {
    const gap = (): number => Math.floor(Math.log1p(-draws.random.next()) / Math.log1p(-draws.p));
    for (let steps = 0; steps < STEPS.run; steps += test.steps) {
      const byzantine: number[] = [];
      for (let at = draws.p > 0 ? gap() : Infinity; at < groups.length; at += 1 + gap())
        byzantine.push(...groups[at]);
      const splits = test.splits(byzantine, STEPS.draw);
      draws.count++;
      if (splits === undefined) draws.undecided++;
      if (splits) draws.splits++;
      if (draws.count % 256 === 0 || test.steps > STEPS.draw / 16) allowance.spend(test.steps);
    }
    draws.runs++;
  };

  const all = failureProbabilities.map((p): Draws => ({
    p,
    random: new Random(seed, `fork ${p}`),
    runs: 0,
    count: 0,
    splits: 0,
    undecided: 0,
  }));
  for (let done = 1; ; done++) {
    const open = all.filter((draws) => !isPrecise(draws));
    for (const draws of open.length > 0 ? open : all) run(draws);
    findings.forkEstimate(all.map(rangeOf), done);
    if (effort.fork === undefined ? all.every(isPrecise) : done === effort.fork) return;
  }
};
