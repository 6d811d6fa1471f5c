import { setImmediate } from 'node:timers/promises';
import type { AbstractGraph } from 'graphology-types';
import { canonicalText, isSameQuorumSet, type QuorumSet } from '../../model/quorum-set.js';
import { Guard } from '../../policies/loading/guard.js';
import { isBuiltIn, placeInPolicy, startAfresh } from '../../policies/loading/load-policy.js';
import { RankingFailure } from '../../policies/loading/load-ranking.js';
import type { Policy, PolicyContext } from '../../policies/policy.js';
import { sha256 } from '../../support/checksum.js';
import type { Control } from '../../support/control.js';
import { InputError, messageOf, quote, RunError } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { Random } from '../../support/random.js';
import { checkQuorumSet, isUnchanged } from './check-quorum-set.js';
import { Dependencies } from './dependencies.js';
import type { RoundedTiers } from './rounded-tiers.js';
import type { Environment } from './environment.js';

export interface ConfiguredPolicy {
  policy: Policy;
  params: Params;
}

export interface Settling {
  /** Whether a whole round went by without a change. */
  settled: boolean;
  /** The rounds in which something changed. */
  rounds: number;
  /** If the run oscillates: after how many rounds the quorum sets repeat. */
  period?: number;
  /** Whether a policy drew random numbers or read quorum sets, which makes the order of turns matter. */
  dependsOnSeed: boolean;
  /** If a policy with a `tierFactor` met links on which rounding may have decided the tier. */
  roundedTiers?: RoundedTiers;
}

/** Follows one node, of whose turns none is then left out. */
export interface Observer {
  node: string;
  /** A policy that does the same, and tells of it. */
  watched(policy: Policy, round: number): Policy['configure'];
  afterTurn(after: QuorumSet, hasChanged: boolean): void;
}

export interface RoundRules extends Control {
  seed: number;
  maxRounds: number;
  thresholdFor: (entries: number) => number;
  /** The policy that a node follows. A node without one keeps its quorum set. */
  policyOf: (node: string) => ConfiguredPolicy | undefined;
  /** Whether this goes on from an earlier call, as growth does, so that policies keep their state. */
  continues?: boolean;
  observer?: Observer;
  /** Awaited after each round in which something changed. */
  afterRound?: (round: number) => Promise<void>;
}

export const UNCONFIGURED: QuorumSet = Object.freeze({
  threshold: 1,
  validators: Object.freeze([]),
  innerQuorumSets: Object.freeze([]),
});

/** A class, so that `graph` is a getter that costs nothing until it is used. */
class Context implements PolicyContext {
  readonly nodes;
  readonly neighbors;
  readonly trustedBy;
  readonly attributesOf;
  readonly linkAttributes;
  readonly rank;
  readonly thresholdFor;
  stream?: Random;
  /** A policy can write to that graph, and so keep state there. */
  hasUsedGraph = false;

  constructor(
    readonly node: string,
    readonly params: Params,
    readonly quorumSetOf: (id: string) => QuorumSet,
    private readonly environment: Environment,
    private readonly rules: RoundRules,
  ) {
    this.nodes = environment.nodes;
    this.neighbors = environment.neighbors;
    this.trustedBy = environment.trustedBy;
    this.attributesOf = environment.attributesOf;
    this.linkAttributes = environment.linkAttributes;
    this.rank = environment.rank;
    this.thresholdFor = rules.thresholdFor;
  }

  readonly random = (): number => (this.stream ??= new Random(this.rules.seed, `node ${this.node}`)).next();

  get graph(): AbstractGraph {
    this.hasUsedGraph = true;
    return this.environment.graphology;
  }
}

function failureOf(policy: Policy, what: string, error: unknown): string {
  const place = placeInPolicy(policy, error);
  return `${place ? `${place}: ` : ''}policy ${quote(policy.name)} ${what}: ${messageOf(error)}`;
}

function takeTurn(
  policy: Policy,
  watched: Policy['configure'] | undefined,
  context: Context,
  before: QuorumSet,
  environment: Environment,
  round: number,
  guard?: Guard,
): QuorumSet {
  let failure = 'threw';
  try {
    const returned: unknown = guard
      ? guard.call(watched ?? ((given) => policy.configure(given)), context, context.node, round)
      : watched
        ? watched(context)
        : policy.configure(context);
    failure = 'returned an invalid quorum set';
    return isUnchanged(returned, before) ? before : checkQuorumSet(returned, environment);
  } catch (error) {
    if (error instanceof InputError || error instanceof RankingFailure) throw error;
    const what = `${guard?.hasExited ? 'failed' : failure} for node ${quote(context.node)} in round ${round}`;
    throw new RunError(failureOf(policy, what, error), { cause: error });
  }
}

function fingerprint(node: string, quorumSet: QuorumSet): bigint {
  return BigInt(`0x${sha256(JSON.stringify(node) + canonicalText(quorumSet))}`);
}

/**
 * Lets the nodes take turns, changing `quorumSets`, until a round changes nothing. All rounds use one
 * seeded order, so if a state comes back, only a policy that remembers its turns could still end the run.
 */
export async function runRounds(
  environment: Environment,
  quorumSets: Map<string, QuorumSet>,
  rules: RoundRules,
): Promise<Settling> {
  const policies = new Set<Policy | undefined>();
  const tierFactors = new Set<Params[string]>();
  for (const node of environment.nodes) {
    const configured = rules.policyOf(node);
    policies.add(configured?.policy);
    if (configured?.policy.parameters?.tierFactor) tierFactors.add(configured.params.tierFactor);
  }
  const guards = new Map<Policy, Guard>();
  for (const policy of policies) {
    if (!policy || isBuiltIn(policy)) continue;
    if (!rules.continues) await startAfresh(policy);
    guards.set(policy, new Guard(policy.name, (exit) => failureOf(policy, 'failed after a turn', exit)));
  }
  try {
    const settling = await takeRounds(environment, quorumSets, rules, guards);
    for (const guard of guards.values()) await guard.close();
    const roundedTiers = Array.from(tierFactors, (factor) => environment.roundedTiers(Number(factor))).find(
      Boolean,
    );
    return roundedTiers ? { ...settling, roundedTiers } : settling;
  } finally {
    for (const guard of guards.values()) guard.abandon();
  }
}

async function takeRounds(
  environment: Environment,
  quorumSets: Map<string, QuorumSet>,
  rules: RoundRules,
  guards: ReadonlyMap<Policy, Guard>,
): Promise<Settling> {
  const { numbering } = environment;
  const { ids } = numbering;
  const order = new Random(rules.seed, 'order').shuffled(ids.keys());
  const current = ids.map((id) => quorumSets.get(id) ?? UNCONFIGURED);
  const dependencies = new Dependencies(ids.length);
  let dependsOnSeed = false;
  const quorumSetOf = (id: string): QuorumSet => {
    dependsOnSeed = true;
    const number = numbering.numberOf(id);
    if (number !== undefined) {
      dependencies.noteRead(number);
      return current[number];
    }
    if (!quorumSets.has(id)) environment.check('quorumSetOf', id);
    return quorumSets.get(id) ?? UNCONFIGURED;
  };
  const { observer } = rules;
  const observed = (observer && numbering.numberOf(observer.node)) ?? -1;
  const roundOfState = new Map<bigint, number>();
  // The difference from the end of round 1, so that policies which settle at once hash nothing.
  let state = 0n;
  for (let round = 1; ; round++) {
    rules.onProgress?.({ task: `round ${round}` });
    await setImmediate();
    rules.signal?.throwIfAborted();
    for (const guard of guards.values()) guard.check();
    const changed = new Uint8Array(ids.length);
    for (const number of order) {
      if (number !== observed && dependencies.isUpToDate(number)) continue;
      const node = ids[number];
      const configured = rules.policyOf(node);
      if (!configured) continue;
      const { policy, params } = configured;
      const before = current[number];
      const context = new Context(node, params, quorumSetOf, environment, rules);
      const watched = number === observed ? observer?.watched(policy, round) : undefined;
      const after = takeTurn(policy, watched, context, before, environment, round, guards.get(policy));
      dependsOnSeed ||= context.stream !== undefined;
      const hasChanged = after !== before && !isSameQuorumSet(before, after);
      dependencies.endTurn(number, policy.stateless === true && !context.hasUsedGraph, hasChanged);
      if (watched) observer?.afterTurn(after, hasChanged);
      if (!hasChanged) continue;
      current[number] = after;
      changed[number] = 1;
      if (round > 1) state ^= fingerprint(node, before) ^ fingerprint(node, after);
    }
    if (!changed.includes(1)) return { dependsOnSeed, settled: true, rounds: round - 1 };
    changed.forEach((isChanged, number) => isChanged && quorumSets.set(ids[number], current[number]));
    await rules.afterRound?.(round);
    const earlier = roundOfState.get(state);
    if (earlier !== undefined)
      return { dependsOnSeed, settled: false, rounds: round, period: round - earlier };
    if (round >= rules.maxRounds) return { dependsOnSeed, settled: false, rounds: round };
    roundOfState.set(state, round);
  }
}
