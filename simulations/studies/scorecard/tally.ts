// From the runs of a trial to the few lists and ratios by which policies are compared.
import { exactly, type Quantity } from '../../../measures/quantity.js';
import type { Buffers } from '../buffers.js';
import type { CarriedRun, GraphRun, GraphTrial, ScoredGraph, Tally, WorstRatio } from './result.js';

type Size = (buffers: Buffers) => Quantity | undefined;
interface Pair {
  graph: string;
  own: Buffers;
  other: Buffers;
}

const mainOf = ({ mainCluster, buffers }: GraphRun): Buffers => mainCluster ?? buffers;
const topTier: Size = (buffers) => exactly(buffers.topTier) ?? buffers.topTierBounds;
const blocking: Size = (buffers) => buffers.blocking;
// Without a quorum nothing can split, but that is no buffer.
const splitting: Size = (buffers) => (buffers.intersection === 'no-quorum' ? exactly(0) : buffers.splitting);

/** Graphs on which either has no such size, or the other's is 0, give no ratio. */
function worstRatio(
  pairs: readonly Pair[],
  sizeOf: Size,
  worst: 'lowest' | 'highest',
): WorstRatio | undefined {
  const ratios = pairs.flatMap(({ graph, own, other }) => {
    const [above, below] = [sizeOf(own), sizeOf(other)];
    if (!above || !below || below.atMost === 0) return [];
    const high = above.atMost === 0 ? 0 : (above.atMost ?? Infinity) / below.atLeast;
    return { graph, low: above.atLeast / (below.atMost ?? Infinity), high };
  });
  if (ratios.length === 0) return undefined;
  const pick = worst === 'lowest' ? Math.min : Math.max;
  const atLeast = ratios.reduce((sofar, { low }) => pick(sofar, low), ratios[0].low);
  const atMost = ratios.reduce((sofar, { high }) => pick(sofar, high), ratios[0].high);
  const found = ratios.find(({ low, high }) => (worst === 'lowest' ? low === atLeast : high === atMost));
  return { atLeast, atMost: atMost < Infinity ? atMost : undefined, graph: (found ?? ratios[0]).graph };
}

export interface TrialRuns<Run extends GraphRun> {
  runs: Run[];
  failed: ReadonlySet<string>;
  /** The graphs that lack some or all of their runs, because the work was stopped. */
  missing: ReadonlySet<string>;
}

/** The policy that the others are set against, with its runs in the same trial. */
interface Last {
  policy: string;
  runs: readonly GraphRun[];
}

const isCarried = (run: GraphRun): run is CarriedRun => 'fresh' in run;

function againstLast(runs: readonly GraphRun[], { policy, runs: others }: Last): Tally['againstLast'] {
  const pairs = runs.flatMap((run) =>
    others
      .filter(({ graph }) => graph === run.graph)
      .filter(
        ({ simulation }, _, all) =>
          // A policy that cannot depend on the seed has one run, which stands for all.
          all.length === 1 || !run.simulation.dependsOnSeed || simulation.seed === run.simulation.seed,
      )
      .map((other) => ({ graph: run.graph, own: mainOf(run), other: mainOf(other) })),
  );
  return {
    policy,
    blocking: worstRatio(pairs, blocking, 'lowest'),
    splitting: worstRatio(pairs, splitting, 'lowest'),
  };
}

function tally(graphs: readonly ScoredGraph[], trial: TrialRuns<GraphRun>, last?: Last): Tally {
  const names = graphs.map(({ name }) => name);
  const runs = trial.runs.filter(({ graph }) => names.includes(graph));
  const where = (test: (run: GraphRun) => boolean, also: Iterable<string> = []): string[] => {
    const found = new Set([...runs.filter(test).map(({ graph }) => graph), ...also]);
    return names.filter((name) => found.has(name));
  };
  const withFresh = runs
    .filter(isCarried)
    .map(({ graph, buffers, fresh }) => ({ graph, own: buffers, other: fresh }));
  return {
    graphs: names.length,
    forks: where(({ buffers }) => buffers.intersection === 'broken'),
    noQuorum: where(({ buffers }) => buffers.intersection === 'no-quorum'),
    undecided: where(({ buffers }) => buffers.intersection === 'unknown', trial.missing),
    failed: where(() => false, trial.failed),
    unsettled: where(({ simulation }) => !simulation.settled),
    againstLast: last && againstLast(runs, last),
    ...(withFresh.length > 0 && {
      againstFresh: {
        topTier: worstRatio(withFresh, topTier, 'highest'),
        splitting: worstRatio(withFresh, splitting, 'lowest'),
      },
    }),
  };
}

export function graphTrial<Run extends GraphRun>(
  graphs: readonly ScoredGraph[],
  trial: TrialRuns<Run>,
  last?: Last,
): GraphTrial<Run> {
  const apart = graphs.filter(({ heldOut }) => heldOut);
  return {
    ...tally(
      graphs.filter(({ heldOut }) => !heldOut),
      trial,
      last,
    ),
    heldOut: apart.length > 0 ? tally(apart, trial, last) : undefined,
    runs: trial.runs,
  };
}
