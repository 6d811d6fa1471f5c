import { range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Engine } from '../engine.js';
import { averageOf, rangeOf } from './interval.js';
import { CascadeOracle, loadMachine } from './oracle.js';
import { descendLadder, planLadder } from './thinning.js';

const RUNS = 32;

export const haltBySampling: Engine = async (
  { fbas, failureProbabilities, seed, effort },
  findings,
  allowance,
) => {
  const oracle = new CascadeOracle(await loadMachine(), fbas, range(fbas.ids.length), 'blocking', allowance);
  const random = new Random(seed, 'halt');
  const ladders = failureProbabilities.map((p) =>
    p > 0 && p < 1 ? planLadder(oracle, p, random) : undefined,
  );
  const runs = ladders.map((): number[] => []);
  for (let run = 1; run <= (effort.halt ?? RUNS); run++) {
    ladders.forEach((ladder, i) => {
      const chance =
        ladder && Math.exp(descendLadder(oracle, ladder, 512, random, false)?.logChance ?? -Infinity);
      runs[i].push(chance ?? failureProbabilities[i]);
    });
    findings.haltEstimate(
      runs.map((each) => rangeOf(averageOf(each), 0, 1)),
      run,
    );
  }
};
