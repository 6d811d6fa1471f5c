import { range } from '../../../../model/indexed-fbas.js';
import { Random } from '../../../../support/random.js';
import type { Allowance, Engine, Findings, Problem } from '../../engine.js';
import { isWithin, learnedAverageOf } from '../interval.js';
import { CascadeOracle, loadMachine, type Property } from '../oracle.js';
import { partOf, partsOf } from '../parts.js';
import { sumOf } from '../resample.js';
import { type Counter, exactCounter } from './counter.js';
import { RunLog } from './run-log.js';
import { Sampler } from './sampler.js';
import { convolution } from './sizes.js';
import { Space } from './space.js';
import { groupVariables, nodeVariables, type Variables } from './variables.js';

/** Beyond this, counts may not fit into a double. */
const LARGEST_UNIVERSE = 1000;
/** So many points are quicker to go through than to sample. */
const FEW_POINTS = 1 << 18;
/** The first runs only learn where to draw, each in several rounds. */
const PILOT = { runs: 3, rounds: 3 };
const PRECISION = { runs: 20, total: 0.05, bar: 0.2, shareOfBar: 0.01 };
/** Enough to be trusted, and a power of two, so that their mean is not rounded. */
const AGREEING_RUNS = 32;

/** A cluster, or the whole core. */
interface Counted extends Variables {
  space: Space;
  counter: Counter;
}

/** A minimal quorum lies in one cluster. A minimal blocking set is one of each cluster, put together. */
function joined(name: Property, histograms: readonly Float64Array[]): Float64Array {
  return histograms.reduce((first, second) => {
    if (name === 'blocking') return Float64Array.from(convolution(first, second));
    const both = new Float64Array(first.length + second.length - 1);
    both.set(first);
    second.forEach((count, size) => (both[size] += count));
    return both;
  });
}

/** The sizes of the whole family that a doubtful size of some part goes into. */
function doubtfulSizes(
  name: Property,
  doubts: readonly Float64Array[],
  counts: readonly Float64Array[],
): number[] {
  const others: Float64Array[] = counts.map((each, part) =>
    each.map((count, size) => (name === 'blocking' ? Math.sign(count + doubts[part][size]) : 0)),
  );
  const reached = doubts.flatMap((own, part) =>
    sumOf(own) > 0 ? [joined(name, others.with(part, own))] : [],
  );
  return range(reached.at(0)?.length ?? 0).filter((size) => reached.some((each) => each[size] > 0));
}

function isPrecise(runs: readonly Float64Array[]): boolean {
  const total = learnedAverageOf(runs.map(sumOf));
  if (runs.length < PRECISION.runs || !isWithin(total, PRECISION.total)) return false;
  return range(runs[0].length)
    .map((size) => learnedAverageOf(runs.map((run) => run[size])))
    .every((bar) => bar.value < PRECISION.shareOfBar * total.value || isWithin(bar, PRECISION.bar));
}

async function partsToCount(
  name: Property,
  { fbas, groupOf, seed }: Problem,
  allowance: Allowance,
): Promise<Counted[]> {
  const machine = await loadMachine();
  // A group can reach into several clusters.
  const parts = groupOf
    ? [groupVariables(partOf(fbas, range(fbas.ids.length)), groupOf)]
    : partsOf(fbas).map((part) => nodeVariables(part, name));
  return parts.map((part, i) => {
    const oracle = new CascadeOracle(machine, part.fbas, part.variableOf, name, allowance);
    const space = new Space(part);
    const counter =
      space.size <= FEW_POINTS
        ? exactCounter(oracle, space)
        : new Sampler(oracle, space, part.neighborhoods, new Random(seed, `${name} ${i}`));
    return { ...part, space, counter };
  });
}

/** The nodes of the classes that were met in a minimal set, or else of the others. */
function nodesOf({ classes, variables, counter }: Counted, isMet: boolean): number[] {
  return classes
    .filter((members) => members.some((member) => counter.met.has(member)) === isMet)
    .flatMap((members) => members.flatMap((member) => variables[member].nodes));
}

/** Each set that was met is truly minimal, so its members are top tier, and it bounds the smallest size. */
function reportProofs(name: Property, parts: readonly Counted[], findings: Findings): void {
  findings.partOfTopTier(
    parts.flatMap((part) => nodesOf(part, true)),
    parts.flatMap((part) => (part.counter.isExact ? nodesOf(part, false) : [])),
  );
  const smallest = parts.map(({ counter, space, variables }) => {
    const members = counter.smallest ? space.membersOf(counter.smallest.point) : [];
    return members.flatMap((member) => variables[member].smallest);
  });
  for (const set of name === 'quorums' ? smallest : [smallest.flat()]) findings.example(name, set);
}

/** Estimates how many minimal quorums, or blocking sets, there are of each size. */
export const histogramBySampling: Engine = async (problem, findings, allowance) => {
  const { fbas, goals, groupOf, effort } = problem;
  const name = goals.includes('quorums') ? 'quorums' : 'blocking';
  if (new Set(groupOf ?? fbas.ids).size > LARGEST_UNIVERSE) return;
  const parts = await partsToCount(name, problem, allowance);
  const isExact = parts.every(({ counter }) => counter.isExact);
  const log = new RunLog();

  for (let done = 1; ; done++) {
    // A pilot run stands alone, as a rough picture, until the next.
    if (done <= PILOT.runs + 1) log.runs = [];
    for (let round = 1; done <= PILOT.runs && round < PILOT.rounds; round++)
      for (const { counter } of parts) counter.run(1);
    const counts = parts.map(({ counter }) => counter.run(log.scale));
    log.add(joined(name, counts));
    if (!groupOf) reportProofs(name, parts, findings);
    const doubts = parts.map(({ counter }) => counter.doubts());
    const isTotalDoubtful = doubts.some(({ total }) => total);
    const ofSizes = doubts.map(({ sizes }) => sizes);
    findings.estimate(name, {
      effort: done,
      // Where every set was met, further runs could only agree.
      runs: isExact ? range(AGREEING_RUNS).map(() => log.runs[0]) : log.runs,
      isTotalDoubtful,
      doubtfulSizes: doubtfulSizes(name, ofSizes, counts),
      unmet: parts.flatMap((part) => nodesOf(part, false)).map((node) => fbas.ids[node]),
    });
    const isDone = !isTotalDoubtful && isPrecise(log.runs);
    if (effort[name] === undefined ? isDone : done === effort[name]) return;
  }
};
