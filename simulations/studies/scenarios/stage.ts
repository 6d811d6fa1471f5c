import type { Fbas } from '../../../model/fbas.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { loadPolicy } from '../../../policies/loading/load-policy.js';
import type { Policy } from '../../../policies/policy.js';
import type { Control } from '../../../support/control.js';
import { InputError, RunError } from '../../../support/errors.js';
import { analyzeAs } from '../analyze-as.js';
import { type ConfiguredPolicy, type RoundRules, runRounds, UNCONFIGURED } from '../../simulator/rounds.js';
import { type ResolvedSettings, resolveSettings } from '../../simulator/settings.js';
import {
  fbasOf,
  type SimulationRecord,
  startingGraph,
  warnIfRounded,
  warnIfUnsettled,
} from '../../simulator/simulate.js';
import { analysisOptions, type StudyOptions } from '../study.js';
import { Environment } from '../../simulator/environment.js';

export interface Change extends Control {
  /** Quorum sets that their nodes hold on to. A node that the network lacks joins it, without edges. */
  fixed?: ReadonlyMap<string, QuorumSet>;
  /** The policy of each of the other nodes. By default they keep the one they have. */
  policyOf?: RoundRules['policyOf'];
}

/** A settled network, on which a scenario tries changes. Each change starts from the same state. */
export class Stage {
  /** How many of the changes so far left a network that did not settle. */
  private unsettledChanges = 0;
  /** Whether chance or the order of turns could matter in one of them. */
  private changesDependOnSeed = false;

  private constructor(
    readonly graph: TrustGraph | number,
    readonly settings: ResolvedSettings,
    readonly environment: Environment,
    private readonly quorumSets: ReadonlyMap<string, QuorumSet>,
    readonly record: SimulationRecord,
  ) {}

  /**
   * Settles the first of the policies. The others are only checked and kept ready.
   *
   * @param given The graph of an earlier stage, for another seed on the same graph.
   */
  static async settle(
    policies: readonly (Policy | string)[],
    options: StudyOptions,
    given?: TrustGraph | number,
  ): Promise<Stage> {
    const settings = await resolveSettings(await Promise.all(policies.map(loadPolicy)), options);
    const graph = given ?? (await startingGraph(options));
    const environment = new Environment(graph, settings.ranking, settings.rankingParams);
    const quorumSets = new Map<string, QuorumSet>();
    const [{ policy, params }] = settings.policies;
    const settling = await runRounds(environment, quorumSets, {
      ...options,
      ...settings,
      policyOf: () => settings.policies[0],
    });
    warnIfUnsettled(policy.name, settling, options);
    warnIfRounded(policy.name, settling, options);
    const record = {
      policy: policy.name,
      params,
      threshold: options.threshold,
      seed: settings.seed,
      ranking: environment.usedRanking,
      ...settling,
    };
    return new Stage(graph, settings, environment, quorumSets, record);
  }

  get policy(): ConfiguredPolicy {
    return this.settings.policies[0];
  }

  /** How many networks so far did not settle, the first included. */
  get unsettled(): number {
    return this.unsettledChanges + Number(!this.record.settled);
  }

  get dependsOnSeed(): boolean {
    return this.record.dependsOnSeed || this.changesDependOnSeed;
  }

  get fbas(): Fbas {
    return fbasOf(this.environment, this.quorumSets);
  }

  quorumSetOf(id: string): QuorumSet {
    return this.quorumSets.get(id) ?? UNCONFIGURED;
  }

  /** The top tier, for scenarios that make sense only if there is one, in a safe network. */
  async topTier(options: StudyOptions): Promise<string[]> {
    const { topTier, quorumIntersection } = await analyzeAs('finding the top tier', this.fbas, {
      ...analysisOptions(options),
      only: ['quorums'],
    });
    if (quorumIntersection === 'broken' || quorumIntersection === 'no-quorum') {
      throw new InputError(
        `this scenario starts from a safe network, but ${this.record.policy} gives one without ${quorumIntersection === 'broken' ? 'quorum intersection' : 'any quorum'} here`,
      );
    }
    if (!topTier)
      throw new RunError(
        'the top tier was not found within the limits; raise --time-limit or --memory-limit',
      );
    return topTier;
  }

  /** Ids that no node has yet: `name-1`, `name-2` and so on. */
  newIds(name: string, count: number): string[] {
    const ids: string[] = [];
    for (let i = 1; ids.length < count; i++)
      if (!this.environment.has(`${name}-${i}`)) ids.push(`${name}-${i}`);
    return ids;
  }

  /** The network once the nodes have reacted to a change. */
  async after({ fixed = new Map(), policyOf = () => this.policy, ...control }: Change): Promise<Fbas> {
    const newcomers = [...fixed.keys()].filter((id) => !this.environment.has(id));
    const environment =
      newcomers.length === 0
        ? this.environment
        : new Environment(this.graph, this.settings.ranking, this.settings.rankingParams, newcomers);
    const quorumSets = new Map([...this.quorumSets, ...fixed]);
    const settling = await runRounds(environment, quorumSets, {
      ...control,
      ...this.settings,
      policyOf: (node) => (fixed.has(node) ? undefined : policyOf(node)),
    });
    if (!settling.settled) this.unsettledChanges++;
    this.changesDependOnSeed ||= settling.dependsOnSeed;
    // Tiers may have come into use only with the change.
    if (!this.record.roundedTiers) warnIfRounded('The changed network', settling, control);
    this.record.roundedTiers ??= settling.roundedTiers;
    warnIfUnsettled('The changed network', settling, control);
    return fbasOf(environment, quorumSets);
  }
}
