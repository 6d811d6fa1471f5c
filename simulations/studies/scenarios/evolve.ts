import { basename } from 'node:path';
import type { AnalysisResult, Intersection } from '../../../analysis/result.js';
import { readGraph } from '../../../datasets/graphs/read-graph.js';
import { Cascade } from '../../../model/cascade.js';
import { type Fbas, undescribedIds } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { isPolicyFile, loadPolicy } from '../../../policies/loading/load-policy.js';
import { type Control, within } from '../../../support/control.js';
import { InputError } from '../../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { type GraphRecord, recordGraph } from '../../simulator/graph-input.js';
import { type RoundRules, runRounds } from '../../simulator/rounds.js';
import { type ResolvedSettings, resolveSettings } from '../../simulator/settings.js';
import { fbasOf, type SimulationRecord, warnIfRounded, warnIfUnsettled } from '../../simulator/simulate.js';
import { Environment } from '../../simulator/environment.js';
import { type Bounds, type Buffers, buffersOf } from '../buffers.js';
import { coreOf } from '../core.js';
import { type StudyOptions, studySettings } from '../study.js';
import { Baseline, type Filtered } from './baseline.js';
import { CoreAnalyses } from './core-analyses.js';
import { inOrderOfTime } from './dated-graphs.js';
import { countInBoth, countOnlyIn, type Membership } from './membership.js';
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
  turnover?: { entered: Bounds; left: Bounds };
  /** How many members of the first graph's top tier are in this one. */
  founders: Bounds;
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
  onlyCarried: Bounds;
  onlyFresh: Bounds;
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
}

function membershipOf({ topTier, topTierBounds }: AnalysisResult, core: Fbas): Membership {
  if (topTier) return { members: topTier, undecided: [] };
  const known = new Set(topTierBounds?.known);
  return { members: [...known], undecided: core.nodes.map(({ id }) => id).filter((id) => !known.has(id)) };
}

function checkOf(round: number, { quorumIntersection, disjointQuorums }: AnalysisResult): RoundCheck {
  return { round, intersection: quorumIntersection, disjointQuorums };
}

/** The last round's network is analyzed twice, and a limit may have stopped either analysis. */
export function poolVerdicts(check: RoundCheck, outcome: Outcome): void {
  const { buffers } = outcome;
  if (buffers.intersection !== 'unknown') {
    check.intersection = buffers.intersection;
    check.disjointQuorums = outcome.disjointQuorums;
    return;
  }
  buffers.intersection = check.intersection;
  outcome.disjointQuorums = check.disjointQuorums;
  // The empty set splits a network exactly if intersection is broken.
  if (check.intersection === 'broken') {
    buffers.splitting = { atLeast: 0, atMost: 0 };
    outcome.separates = check.disjointQuorums && { faulty: [], quorums: check.disjointQuorums };
  }
  if (check.intersection === 'holds' && buffers.splitting?.atLeast === 0) buffers.splitting.atLeast = 1;
}

type Track = 'carried' | 'fresh';

/** One network that lives on from graph to graph. */
class Evolution {
  readonly steps: EvolveStep[] = [];
  private readonly quorumSets = new Map<string, QuorumSet>();
  private readonly dead = new Set<string>();
  private readonly analyses: CoreAnalyses;
  private living: ReadonlySet<string> = new Set();
  private leftOut: readonly string[] = [];

  constructor(
    private readonly settings: Record<Track, ResolvedSettings>,
    private readonly options: EvolveOptions,
  ) {
    this.analyses = new CoreAnalyses(options);
  }

  async moveTo(graph: TrustGraph, name: string, date: string | undefined, control: Control): Promise<void> {
    const { ranking, rankingParams } = this.settings.fresh;
    const freshEnvironment = new Environment(graph, ranking, rankingParams);
    const freshSets = new Map<string, QuorumSet>();
    const freshRun = await this.run(
      `A fresh start on ${name}`,
      'fresh',
      freshEnvironment,
      freshSets,
      control,
    );
    const freshFbas = fbasOf(freshEnvironment, freshSets);
    const freshFiltered = new Baseline(freshFbas, this.options).filter(freshFbas);
    const fresh = await this.outcomeOf('fresh', freshRun, freshFiltered, coreOf(freshFiltered.fbas), control);

    const before = { living: this.living, leftOut: new Set(this.leftOut) };
    const { joined, died } = this.admit(freshEnvironment.members);
    const environment = new Environment(graph, ranking, rankingParams, [], this.dead);
    // Settled before the first round, so that no round can hide a node by making it a quorum on its own.
    const baseline = new Baseline(freshFbas, this.options, this.leftOut);
    const now = (): Filtered => baseline.filter(fbasOf(environment, this.quorumSets));
    const isFirst = this.steps.length === 0;
    const hasQuorumOnArrival = isFirst ? undefined : this.hasQuorum(environment, before.leftOut);

    const checks: RoundCheck[] = [];
    let lastCore: Fbas | undefined;
    const run = await this.run(`The network on ${name}`, 'carried', environment, this.quorumSets, {
      ...control,
      continues: !isFirst,
      afterRound: async (round) => {
        lastCore = coreOf(now().fbas);
        checks.push(checkOf(round, await this.analyses.check(lastCore, control)));
      },
    });
    const filtered = now();
    const core = lastCore ?? coreOf(filtered.fbas);
    const carried = await this.outcomeOf('carried', run, filtered, core, control);
    const last = checks.at(-1);
    if (last) poolVerdicts(last, carried);
    this.leftOut = filtered.leftOut;
    this.steps.push({
      graph: name,
      date,
      nodes: environment.nodes.length,
      joined,
      died,
      hasQuorumOnArrival,
      checks,
      carried,
      fresh,
      onlyCarried: countOnlyIn(carried.topTier, fresh.topTier),
      onlyFresh: countOnlyIn(fresh.topTier, carried.topTier),
      deadNamed: undescribedIds(core).filter((id) => this.dead.has(id)),
      newlyLeftOut: filtered.leftOut.filter((id) => before.living.has(id) && !before.leftOut.has(id)),
    });
  }

  /** Makes these the living nodes. The others die, and lose their quorum sets. */
  private admit(members: ReadonlySet<string>): { joined: number; died: number } {
    const joining = [...members].filter((id) => !this.living.has(id));
    const dying = [...this.living].filter((id) => !members.has(id));
    for (const id of joining) this.dead.delete(id);
    for (const id of dying) {
      this.dead.add(id);
      this.quorumSets.delete(id);
    }
    this.living = members;
    return { joined: joining.length, died: dying.length };
  }

  private hasQuorum({ nodes }: Environment, leftOut: ReadonlySet<string>): boolean {
    const measured = nodes.filter((id) => !leftOut.has(id));
    const fbas = { nodes: measured.map((id) => ({ id, quorumSet: this.quorumSets.get(id) })) };
    return new Cascade(indexFbas(fbas)).standing > 0;
  }

  private async run(
    label: string,
    track: Track,
    environment: Environment,
    quorumSets: Map<string, QuorumSet>,
    rules: Partial<RoundRules>,
  ): Promise<SimulationRecord> {
    const settings = this.settings[track];
    const [configured] = settings.policies;
    const settling = await runRounds(environment, quorumSets, {
      ...rules,
      ...settings,
      policyOf: () => configured,
    });
    warnIfUnsettled(label, settling, rules);
    if (track === 'fresh') warnIfRounded(label, settling, rules);
    return {
      policy: configured.policy.name,
      params: configured.params,
      threshold: this.options.threshold,
      seed: settings.seed,
      ranking: environment.usedRanking,
      ...settling,
    };
  }

  private async outcomeOf(
    track: Track,
    run: SimulationRecord,
    { counts }: Filtered,
    core: Fbas,
    control: Control,
  ): Promise<Outcome> {
    const analysis = await this.analyses.measure(core, control);
    const topTier = membershipOf(analysis, core);
    const first = this.steps.at(0)?.[track].topTier ?? topTier;
    const previous = this.steps.at(-1)?.[track].topTier;
    return {
      run,
      buffers: { ...buffersOf(analysis, this.options.threshold, this.options.failureProbability), ...counts },
      topTier,
      disjointQuorums: analysis.disjointQuorums,
      separates: analysis.minimalSplittingSets?.separates,
      turnover: previous && { entered: countOnlyIn(topTier, previous), left: countOnlyIn(previous, topTier) },
      founders: countInBoth(first, topTier),
    };
  }
}

/** Follows one network through a series of graphs, beside a fresh start on each. */
export async function evolveScenario(
  policy: string,
  graphs: readonly string[],
  options: EvolveOptions,
): Promise<EvolveResult> {
  const series = inOrderOfTime(graphs, options);
  const settings = studySettings({ ...options, runs: 1 });
  // Loaded twice, so that a fresh start does not wipe what a policy file remembers of the network's past.
  const carried = resolveSettings([await loadPolicy(policy)], options);
  const fresh = resolveSettings([await loadPolicy(policy)], options);
  const evolution = new Evolution({ carried, fresh }, options);
  const inputs: GraphRecord[] = [];
  const failures: EvolveResult['failures'] = [];
  for (const [done, { graph, date }] of series.entries()) {
    options.signal?.throwIfAborted();
    const name = basename(graph);
    const control = within(name, options, { done, total: series.length });
    const read = await readGraph(graph, options).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      failures.push({ file: name, message: error.message });
    });
    if (!read) continue;
    inputs.push(await recordGraph(graph));
    await evolution.moveTo(read, name, date, control);
  }
  const { steps } = evolution;
  if (steps.length < 2) throw new InputError(`fewer than two graphs can be read: ${failures[0].message}`);
  if (isPolicyFile(policy)) inputs.push(await recordGraph(policy));
  const outcomes = steps.flatMap((step) => [step.carried, step.fresh]);
  const checks = steps.flatMap((step) => step.checks);
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'scenario',
    scenario: 'evolve',
    version: VERSION,
    inputs,
    settings,
    filtered: 'before-change',
    unsettled: outcomes.filter(({ run }) => !run.settled).length,
    partial:
      outcomes.some(({ buffers }) => buffers.partial) ||
      checks.some(({ intersection }) => intersection === 'unknown'),
    steps,
    failures,
  };
}
