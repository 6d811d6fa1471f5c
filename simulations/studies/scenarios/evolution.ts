import { Cascade } from '../../../model/cascade.js';
import { type Fbas, keepNodes, undescribedIds } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import type { Control } from '../../../support/control.js';
import { Environment } from '../../simulator/environment.js';
import { type RoundRules, runRounds } from '../../simulator/rounds.js';
import type { ResolvedSettings } from '../../simulator/settings.js';
import { fbasOf, type SimulationRecord, warnIfRounded, warnIfUnsettled } from '../../simulator/simulate.js';
import { coreOf } from '../core.js';
import { Mixes } from '../rollout/mixes.js';
import { worstMixOfNeighbors } from '../rollout/rollout.js';
import type { PlainOptions } from '../study-cell.js';
import { Baseline, type Filtered, oneNodeQuorums } from './baseline.js';
import { CoreAnalyses, type CoreAnalysis } from './core-analyses.js';
import type { EvolveOptions, EvolveStep, Outcome, RoundCheck } from './evolve.js';
import { countInBoth, countOnlyIn } from './membership.js';

/** A settled network, before it is set against others. */
interface Settled {
  run: SimulationRecord;
  counts: Filtered['counts'];
  analysis: CoreAnalysis;
}

export type FreshStart = Settled & { oneNodeQuorums: string[] };

/** The move to one graph: its result, and what a later process needs to go on from it. */
export interface Move {
  step: EvolveStep;
  leftOut: string[];
  analyses: CoreAnalysis[];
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

async function settle(
  environment: Environment,
  quorumSets: Map<string, QuorumSet>,
  settings: ResolvedSettings,
  { threshold }: EvolveOptions,
  rules: Partial<RoundRules>,
): Promise<SimulationRecord> {
  const [configured] = settings.policies;
  const settling = await runRounds(environment, quorumSets, {
    ...rules,
    ...settings,
    policyOf: () => configured,
  });
  const { policy, params } = configured;
  return {
    policy: policy.name,
    params,
    threshold,
    seed: settings.seed,
    ranking: environment.usedRanking,
    ...settling,
  };
}

/** One network that lives on from graph to graph. */
export class Evolution {
  private readonly steps: EvolveStep[] = [];
  private readonly quorumSets = new Map<string, QuorumSet>();
  private readonly dead = new Set<string>();
  private readonly analyses: CoreAnalyses;
  private living: ReadonlySet<string> = new Set();
  private leftOut: readonly string[] = [];

  constructor(
    private readonly settings: Record<'carried' | 'fresh', ResolvedSettings>,
    private readonly options: EvolveOptions & Pick<PlainOptions, 'smallestOnly' | 'skipsRoundChecks'>,
  ) {
    this.analyses = new CoreAnalyses(options);
  }

  get network(): Fbas {
    return { nodes: Array.from(this.living, (id) => ({ id, quorumSet: this.quorumSets.get(id) })) };
  }

  /** It leaves the carried-over network as it is, so any process can do it. */
  async freshStart(graph: TrustGraph, name: string, control: Control): Promise<FreshStart> {
    const { fresh } = this.settings;
    const environment = new Environment(graph, fresh.ranking, fresh.rankingParams);
    const quorumSets = new Map<string, QuorumSet>();
    const run = await settle(environment, quorumSets, fresh, this.options, control);
    warnIfUnsettled(`A fresh start on ${name}`, run, control);
    warnIfRounded(`A fresh start on ${name}`, run, control);
    const whole = fbasOf(environment, quorumSets);
    const { fbas, counts } = new Baseline(whole, this.options).filter(whole);
    const analysis = await this.analyses.measure(coreOf(fbas), control);
    return { run, counts, analysis, oneNodeQuorums: oneNodeQuorums(whole) };
  }

  async moveTo(
    graph: TrustGraph,
    name: string,
    date: string | undefined,
    start: FreshStart,
    control: Control,
  ): Promise<Move> {
    const fresh = this.outcomeOf('fresh', { ...start, analysis: this.analyses.add(start.analysis) });
    const before = { living: this.living, leftOut: new Set(this.leftOut) };
    const earlier = keepNodes(this.network, ({ id }) => !before.leftOut.has(id));
    const { environment, joined, died } = this.enter(graph);
    // Settled before the first round, so that no round can hide a node by making it a quorum on its own.
    const baseline = new Baseline({ nodes: [] }, this.options, [...start.oneNodeQuorums, ...this.leftOut]);
    const now = (): Filtered => baseline.filter(fbasOf(environment, this.quorumSets));
    const hasQuorumOnArrival =
      this.steps.length === 0 ? undefined : this.hasQuorum(environment, before.leftOut);

    const checks: RoundCheck[] = [];
    let lastCore: Fbas | undefined;
    const checkRound = async (round: number): Promise<void> => {
      lastCore = coreOf(now().fbas);
      const { buffers, disjointQuorums } = await this.analyses.check(lastCore, control);
      checks.push({ round, intersection: buffers.intersection, disjointQuorums });
    };
    const afterRound = this.options.skipsRoundChecks ? undefined : checkRound;
    const run = await this.reconsider(environment, { ...control, afterRound });
    warnIfUnsettled(`The network on ${name}`, run, control);
    const { fbas, counts, leftOut } = now();
    const core = lastCore ?? coreOf(fbas);
    const carried = this.outcomeOf('carried', {
      run,
      counts,
      analysis: await this.analyses.measure(core, control),
    });
    const last = checks.at(-1);
    if (last) poolVerdicts(last, carried);
    if (this.steps.length > 0)
      carried.rollout = await worstMixOfNeighbors(new Mixes(earlier, fbas), { ...this.options, ...control });
    const step = {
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
      newlyLeftOut: leftOut.filter((id) => before.living.has(id) && !before.leftOut.has(id)),
    };
    this.steps.push(step);
    this.leftOut = leftOut;
    return { step, leftOut, analyses: this.analyses.takeAdded() };
  }

  /** Makes a saved move again, without its analyses. Only its turns can restore what a policy remembers. */
  async repeat(graph: TrustGraph, move: Move, control: Control): Promise<void> {
    const { environment } = this.enter(graph);
    await this.reconsider(environment, control);
    this.steps.push(move.step);
    this.leftOut = move.leftOut;
    for (const analysis of move.analyses) this.analyses.add(analysis);
    this.analyses.takeAdded();
  }

  /** Makes the graph's nodes the living ones. The others die, and lose their quorum sets. */
  private enter(graph: TrustGraph): { environment: Environment; joined: number; died: number } {
    const { ranking, rankingParams } = this.settings.carried;
    const environment = new Environment(graph, ranking, rankingParams, [], this.dead);
    const members = new Set(environment.nodes);
    const joining = [...members].filter((id) => !this.living.has(id));
    const dying = [...this.living].filter((id) => !members.has(id));
    for (const id of joining) this.dead.delete(id);
    for (const id of dying) {
      this.dead.add(id);
      this.quorumSets.delete(id);
    }
    this.living = members;
    return { environment, joined: joining.length, died: dying.length };
  }

  private hasQuorum({ nodes }: Environment, leftOut: ReadonlySet<string>): boolean {
    const measured = nodes.filter((id) => !leftOut.has(id));
    const fbas = { nodes: measured.map((id) => ({ id, quorumSet: this.quorumSets.get(id) })) };
    return new Cascade(indexFbas(fbas)).standing > 0;
  }

  private reconsider(environment: Environment, rules: Partial<RoundRules>): Promise<SimulationRecord> {
    const continues = this.steps.length > 0;
    return settle(environment, this.quorumSets, this.settings.carried, this.options, { ...rules, continues });
  }

  private outcomeOf(track: 'carried' | 'fresh', { run, counts, analysis }: Settled): Outcome {
    const { topTier, disjointQuorums, separates } = analysis;
    const { intersection, partial, ...sizes } = analysis.buffers;
    const { oneNodeQuorumsLeftOut } = counts;
    const first = this.steps.at(0)?.[track].topTier ?? topTier;
    const previous = this.steps.at(-1)?.[track].topTier;
    return {
      run,
      // An analysis that was saved has lost its empty keys, which must not change the order of the others.
      buffers: { intersection, partial, oneNodeQuorumsLeftOut, ...sizes, ...counts },
      topTier,
      disjointQuorums,
      separates,
      turnover: previous && { entered: countOnlyIn(topTier, previous), left: countOnlyIn(previous, topTier) },
      founders: countInBoth(first, topTier),
    };
  }
}
