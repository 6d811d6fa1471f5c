import { range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Allowance, Engine, Findings, Problem } from '../engine.js';
import { Counter } from './counter.js';
import { allMinimalSets, TINY } from './exhaustive.js';
import { averageOf, isWithin } from './interval.js';
import { CascadeOracle, loadMachine, type Oracle } from './oracle.js';
import { type Part, partOf, partsOf, variablesOf } from './parts.js';
import { sumOf } from './resample.js';
import { RunLog } from './run-log.js';

type Sampled = 'quorums' | 'blocking';
type AnyCounter = Pick<Counter, 'run' | 'seen' | 'smallest'>;

/** Beyond this, counts may not fit into a double, and a run takes minutes. */
const LARGEST_UNIVERSE = 1000;
const PILOT_RUNS = 3;
const PRECISION = { runs: 20, total: 0.05, bar: 0.2, shareOfBar: 0.01 };

function exactCounter(oracle: Oracle): AnyCounter {
  const sets = allMinimalSets(oracle).sort((a, b) => a.length - b.length);
  const counts = new Float64Array(oracle.size + 1);
  for (const set of sets) counts[set.length]++;
  return { run: () => counts, seen: new Set(sets.flat()), smallest: sets[0] };
}

/** A minimal quorum lies in one cluster. A minimal blocking set is one of each cluster, put together. */
function joined(name: Sampled, histograms: readonly Float64Array[]): Float64Array {
  return histograms.reduce((first, second) => {
    const both = new Float64Array(first.length + second.length - 1);
    if (name === 'quorums') {
      both.set(first);
      second.forEach((count, size) => (both[size] += count));
    } else {
      for (let i = 0; i < first.length; i++)
        for (let j = 0; j < second.length; j++) both[i + j] += first[i] * second[j];
    }
    return both;
  });
}

function isPrecise(runs: readonly Float64Array[]): boolean {
  const total = averageOf(runs.map(sumOf));
  if (runs.length < PRECISION.runs || !isWithin(total, PRECISION.total)) return false;
  return range(runs[0].length)
    .map((size) => averageOf(runs.map((run) => run[size])))
    .every((bar) => bar.value < PRECISION.shareOfBar * total.value || isWithin(bar, PRECISION.bar));
}

async function countersOf(
  name: Sampled,
  parts: readonly Part[],
  { groupOf, seed }: Problem,
  allowance: Allowance,
): Promise<AnyCounter[]> {
  const machine = await loadMachine();
  return parts.map((part, i) => {
    const oracle = new CascadeOracle(machine, part.fbas, variablesOf(part, groupOf), name, allowance);
    return i > 0 && oracle.size <= TINY
      ? exactCounter(oracle)
      : new Counter(oracle, new Random(seed, `${name} ${i}`));
  });
}

/** Each set that was drawn is truly minimal, so its members are top tier, and it bounds the smallest size. */
function reportProofs(
  name: Sampled,
  parts: readonly Part[],
  counters: AnyCounter[],
  findings: Findings,
): void {
  const nodesOf = (variables: Iterable<number>, i: number): number[] =>
    Array.from(variables, (variable) => parts[i].nodes[variable]);
  findings.partOfTopTier(
    counters.flatMap(({ seen }, i) => nodesOf(seen, i)),
    [],
  );
  const smallest = counters.map((counter, i) => nodesOf(counter.smallest ?? [], i));
  for (const set of name === 'quorums' ? smallest : [smallest.flat()]) findings.example(name, set);
}

/** Estimates how many minimal quorums, or blocking sets, there are of each size. */
export const histogramBySampling: Engine = async (problem, findings, allowance) => {
  const { fbas, goals, groupOf, effort } = problem;
  const name = goals.includes('quorums') ? 'quorums' : 'blocking';
  const universe = new Set(groupOf ?? fbas.ids).size;
  if (universe > LARGEST_UNIVERSE) return;
  // A group can reach into several clusters.
  const parts = groupOf ? [partOf(fbas, range(fbas.ids.length))] : partsOf(fbas);
  const counters = await countersOf(name, parts, problem, allowance);
  const log = new RunLog();
  const run = (): Float64Array =>
    joined(
      name,
      counters.map((counter) => counter.run(log.scale)),
    );

  for (let done = 1; ; done++) {
    findings.progress(`${name}: sampling, run ${done}`);
    // The first runs only learn how to aim. Each stands alone, as a rough picture, until the next.
    if (done <= PILOT_RUNS + 1) log.runs = [];
    log.add(run());
    if (!groupOf) reportProofs(name, parts, counters, findings);
    findings.estimate(name, { effort: done, universe: log.runs[0].length - 1, runs: log.runs });
    if (effort[name] === undefined ? isPrecise(log.runs) : done === effort[name]) return;
  }
};
