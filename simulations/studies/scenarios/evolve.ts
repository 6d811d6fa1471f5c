import { basename } from 'node:path';
import type { AnalysisResult, Intersection } from '../../../analysis/result.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { loadPolicy } from '../../../policies/loading/load-policy.js';
import type { Policy } from '../../../policies/policy.js';
import { InputError, RunError } from '../../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { keyOf } from '../../../support/saved.js';
import { type CellState, runCells } from '../../runner/runner.js';
import { recordFiles } from '../../simulator/graph-input.js';
import { type ListedGraph, nameGraphs } from '../../simulator/given.js';
import { resolveSettings } from '../../simulator/settings.js';
import type { SimulationRecord } from '../../simulator/simulate.js';
import type { Quantity } from '../../../measures/quantity.js';
import type { Buffers } from '../buffers.js';
import type { Rollout } from '../rollout/rollout.js';
import {
  graphSource,
  isRepeatable,
  plainOptions,
  policySource,
  runnerFor,
  type Source,
} from '../study-cell.js';
import { type StudyOptions, studySettings } from '../study.js';
import { inOrderOfTime } from './dated-graphs.js';
import { type EvolutionCell, type FreshStartCell, isPartial, type Visit } from './evolve-cells.js';
import type { Membership } from './membership.js';
import type { ScenarioHead } from './scenario.js';

export type EvolveOptions = Omit<StudyOptions, 'graph' | 'nodes' | 'runs'>;

/** A network on one graph, once its nodes have reconsidered. */
export interface Outcome {
  run: SimulationRecord;
  buffers: Buffers;
  topTier: Membership;
  /** If intersection is broken. */
  disjointQuorums?: [string[], string[]];
  /** The smallest splitting set that was found, and two quorums that it separates. */
  separates?: NonNullable<AnalysisResult['minimalSplittingSets']>['separates'];
  /** Against the top tier on the graph before. Absent on the first. */
  turnover?: { entered: Quantity; left: Quantity };
  /** Of the carried-over network: the worst mix with that on the graph before. */
  rollout?: Rollout;
  /** How many members of the first graph's top tier are in this one. */
  founders: Quantity;
}

export interface RoundCheck {
  round: number;
  intersection: Intersection;
  disjointQuorums?: [string[], string[]];
}

export interface EvolveStep {
  graph: string;
  date?: string;
  nodes: number;
  /** Against the graph before. A node that comes back joins anew. */
  joined: number;
  died: number;
  /** Whether a quorum was left once the dead were gone, before anyone reconsidered. Absent on the first graph. */
  hasQuorumOnArrival?: boolean;
  /** The carried-over network after each round that changed it. */
  checks: RoundCheck[];
  carried: Outcome;
  fresh: Outcome;
  /** How many nodes are in only one of the two top tiers. */
  onlyCarried: Quantity;
  onlyFresh: Quantity;
  /** The dead nodes that the carried-over core still names. */
  deadNamed: string[];
  /** Nodes that were measured on the graph before, and that the filter now leaves out. */
  newlyLeftOut: string[];
}

export interface EvolveResult extends ScenarioHead {
  scenario: 'evolve';
  steps: EvolveStep[];
  /** Graphs that could not be read. The network went straight on to the next. */
  failures: { file: string; message: string }[];
  /** If the run was stopped: the graphs that it did not reach. */
  unfinished?: string[];
}

/** The evolution, and then the fresh starts that other jobs can do ahead of it. */
function evolutionCells(
  work: Pick<EvolutionCell, 'policy' | 'options'>,
  graphs: readonly { graph: Source<TrustGraph>; date?: string }[],
): [EvolutionCell, ...FreshStartCell[]] {
  const { policy, options } = work;
  const common = { ...work, group: 'evolve', weight: 1, isRepeatable: isRepeatable(policy.source, options) };
  const series = graphs.map(({ graph, date }) => ({ graph, date, key: keyOf(['fresh-start', work, graph]) }));
  const starts = series.map(({ graph, key }): FreshStartCell => {
    const label = `a fresh start on ${basename(graph.source)}`;
    return { ...common, kind: 'fresh-start', key, label, size: 0, graph };
  });
  const key = keyOf(['evolution', series]);
  const evolution: EvolutionCell = {
    ...common,
    kind: 'evolution',
    key,
    label: policy.source,
    size: series.length,
    series,
  };
  // Other jobs work from the last graph backwards, so that they meet the evolution only once.
  return [evolution, ...starts.toReversed()];
}

/** Follows one network through a series of graphs, beside a fresh start on each. */
export async function evolveScenario(
  policy: Policy | string,
  listed: readonly ListedGraph[],
  options: EvolveOptions,
): Promise<EvolveResult> {
  const { names: graphs, objects } = nameGraphs(listed);
  const series = inOrderOfTime(graphs, options);
  const settings = studySettings({ ...options, runs: 1 });
  const loaded = await loadPolicy(policy);
  await resolveSettings([loaded], options);
  const runner = runnerFor(graphs, options);
  const source =
    typeof policy === 'string' ? policySource(policy, runner) : policySource(loaded.name, runner, loaded);
  const dated: { graph: Source<TrustGraph>; date?: string }[] = [];
  for (const { graph, date } of series)
    dated.push({ graph: await graphSource(graph, runner, objects.get(graph)), date });
  const all = evolutionCells({ policy: source, options: plainOptions(options) }, dated);
  const cells = runner ? all : all.slice(0, 1);
  const [{ steps: saved, outcome }] = (await runCells(cells, runner, options)) as CellState<Visit>[];
  if (outcome && 'message' in outcome) throw new RunError(`the evolution failed: ${outcome.message}`);

  const visits = saved.map(({ value }) => value);
  const moves = visits.filter((visit) => 'move' in visit);
  const steps = moves.map(({ move }) => move.step);
  const failures = visits.flatMap((visit) => ('unreadable' in visit ? visit.unreadable : []));
  const unfinished = series.slice(visits.length).map(({ graph }) => basename(graph));
  if (steps.length + unfinished.length < 2)
    throw new InputError(`fewer than two graphs can be read: ${failures[0].message}`);
  const inputs = [...moves.map(({ input }) => input), ...(await recordFiles(options, [policy]))];
  const outcomes = steps.flatMap((step) => [step.carried, step.fresh]);
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'scenario',
    scenario: 'evolve',
    version: VERSION,
    inputs,
    settings,
    filtered: 'before-change',
    unsettled: outcomes.filter(({ run }) => !run.settled).length,
    partial: steps.some(isPartial),
    steps,
    failures,
    ...(unfinished.length > 0 && { unfinished }),
  };
}
