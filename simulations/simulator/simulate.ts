import { basename } from 'node:path';
import type { AbstractGraph } from 'graphology-types';
import { generateGraph, isGenerator } from '../../datasets/generators/generate.js';
import { type GraphOptions, readGraph } from '../../datasets/graphs/read-graph.js';
import { withAttributes } from '../../datasets/graphs/with-attributes.js';
import type { Fbas, FbasNode } from '../../model/fbas.js';
import { asksTooMuch, type QuorumSet } from '../../model/quorum-set.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { idealOpen } from '../../policies/ideal-open.js';
import { isBuiltIn, loadPolicy } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import { superSafe } from '../../policies/super-safe.js';
import type { Control } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import { checkNumber, type Params } from '../../support/parameters.js';
import { Random } from '../../support/random.js';
import { counted, grouped } from '../../support/text.js';
import { asTrustGraph } from './graph-input.js';
import { withNewcomer, withNewPeer } from './growth.js';
import { type RoundRules, runRounds, type Settling } from './rounds.js';
import { noticingReads, resolveSettings, type SimulationSettings, undeclaredParams } from './settings.js';
import { Environment } from './environment.js';

export interface SimulateOptions extends SimulationSettings, GraphOptions, Control {
  /** A graph, a file, or a generator such as `barabasi-albert:n=200,m=3`. */
  graph?: TrustGraph | AbstractGraph | string;
  /** Without a graph: so many nodes that all know each other. With a generator: its `n`. */
  nodes?: number;
  /** Then add so many nodes, one at a time, and let all reconsider after each. */
  grow?: number;
}

/** What it takes to repeat a run. */
export interface SimulationRecord extends Settling {
  policy: string;
  params: Params;
  threshold?: number;
  seed: number;
  /** The ranking and the settings that it ran with. Absent if the policy asked for no ranks. */
  ranking?: { name: string; params: Params };
}

/** The FBAS that a run ended in, with its record. */
export interface Simulation extends Fbas, SimulationRecord {}

const MAX_NODES = 5_000_000;
// Smaller networks are far from the limits on validators and edges.
const FORESEEN_FROM = 5000;

/** The graph of a run, or the number of its nodes if they all know each other. */
export async function startingGraph(options: SimulateOptions): Promise<TrustGraph | number> {
  const { graph, nodes } = options;
  if (nodes !== undefined)
    checkNumber('the number of nodes', nodes, { integer: true, min: 1, max: MAX_NODES });
  if (graph === undefined) {
    if (nodes === undefined)
      throw new InputError('say who takes part: --graph FILE, --graph internet-like or --nodes N');
    return options.attributes === undefined
      ? nodes
      : withAttributes(generateGraph(`complete:n=${nodes}`), options);
  }
  if (nodes !== undefined) {
    if (typeof graph === 'string' && isGenerator(graph) && !/[:,]\s*n\s*=/.test(graph))
      return readGraph(`${graph}:n=${nodes}`, options);
    throw new InputError('the graph already says how many nodes there are; leave out --nodes');
  }
  if (typeof graph === 'string') return readGraph(graph, options);
  const given = asTrustGraph(graph);
  if (given.nodes.length === 0) throw new InputError('the graph is empty');
  return withAttributes(given, options);
}

export function fbasOf(environment: Environment, quorumSets: ReadonlyMap<string, QuorumSet>): Fbas {
  const described = environment.nodeAttributes;
  const nodeOf = (id: string): FbasNode => {
    const quorumSet = quorumSets.get(id);
    const known = described?.get(id);
    if (!known) return { id, quorumSet };
    const { name, ...attributes } = known;
    return { id, quorumSet, name: name?.toString(), attributes };
  };
  return { nodes: environment.nodes.map(nodeOf) };
}

export function warnIfUnsettled(
  name: string,
  { settled, rounds, period }: Settling,
  { onWarning }: Control,
): void {
  if (settled) return;
  const why = period
    ? `it oscillates with period ${period}`
    : 'nodes were still changing (--max-rounds allows more rounds; a policy that needs chance must take it from random(), not Math.random())';
  onWarning?.(`${name} did not settle: ${why}. The quorum sets are those after round ${rounds}.`);
}

export function warnIfRounded(name: string, { roundedTiers }: Settling, { onWarning }: Control): void {
  if (!roundedTiers) return;
  const [one, other] = roundedTiers.example;
  onWarning?.(
    `${name}: rounding may have decided a tier on ${counted(roundedTiers.links, 'link')} (${one} and ${other} have ranks within rounding of the tier factor), so the same graph with other ids may give another result`,
  );
}

/** For work on many graphs: the two warnings above name the graph. Others hold for a policy anywhere, and stay alike. */
export function namingGraph<Given extends Control>(graph: string | undefined, control: Given): Given {
  if (graph === undefined) return control;
  const named = (message: string): string =>
    message.replace(/ did not settle: |: rounding may have /, (rest) => ` on ${basename(graph)}${rest}`);
  return { ...control, onWarning: (message) => control.onWarning?.(named(message)) };
}

/**
 * Lets every node configure its quorum set by a policy, in rounds, until nothing changes.
 *
 * @param policy A policy, the name of a built-in one, or the path of a policy file.
 * @example const fbas = await simulate('higher-tier-neighbors', { graph: 'internet-like' });
 */
export function simulate(policy: Policy | string, options: SimulateOptions): Promise<Simulation> {
  return simulateWithin(Infinity, policy, options);
}

function checkValidatorCount(quorumSets: ReadonlyMap<string, QuorumSet>, most: number): void {
  let count = 0;
  for (const { validators } of quorumSets.values()) count += validators.length;
  if (count <= most) return;
  throw new InputError(
    `the network names ${grouped(count)} validators, beyond the limit of ${grouped(most)}; use fewer nodes`,
  );
}

/** Whether growth ends in a network of the size that a run on its last nodes gives at once. */
function isForeseeable(policy: Policy, graph: TrustGraph | number): boolean {
  return typeof graph === 'number' ? isBuiltIn(policy) : policy === idealOpen || policy === superSafe;
}

/** The same, but it refuses a network that names more validators than this, as early as that can be known. */
export async function simulateWithin(
  mostValidators: number,
  policy: Policy | string,
  options: SimulateOptions & { watch?: (environment: Environment) => RoundRules['observer'] },
): Promise<Simulation> {
  const settings = await resolveSettings([await loadPolicy(policy)], options);
  const [configured] = settings.policies;
  const { name } = configured.policy;
  const grow = checkNumber('the number of nodes to add', options.grow ?? 0, {
    integer: true,
    min: 0,
    max: MAX_NODES,
  });
  const used = { threshold: false };
  const thresholdFor = (entries: number): number => {
    used.threshold = true;
    return settings.thresholdFor(entries);
  };
  const unread = new Set(undeclaredParams(configured, settings));
  const watched = { ...configured, params: noticingReads(configured.params, unread) };
  const quorumSets = new Map<string, QuorumSet>();
  const random = new Random(settings.seed, 'growth');
  let graph = await startingGraph(options);
  const finalSize = (typeof graph === 'number' ? graph : graph.nodes.length) + grow;
  if (grow > 0) {
    checkNumber('the number of nodes after growth', finalSize, { integer: true, min: 1, max: MAX_NODES });
    // Growing takes a run for each newcomer, so one more is a small price for meeting a limit at once.
    if (finalSize >= FORESEEN_FROM && isForeseeable(configured.policy, graph)) {
      const atOnce = {
        ...options,
        graph: undefined,
        nodes: finalSize,
        grow: 0,
        attributes: undefined,
        watch: undefined,
        onWarning: undefined,
      };
      await simulateWithin(mostValidators, configured.policy, atOnce);
    }
  }
  let environment: Environment;
  let settling: Settling = { settled: true, rounds: 0, dependsOnSeed: false };
  for (let added = 0; ; added++) {
    environment = new Environment(graph, settings.ranking, settings.rankingParams);
    const onProgress: Control['onProgress'] = ({ task }) =>
      options.onProgress?.({ task: `${name}, ${task}`, ...(grow > 0 && { done: added, total: grow }) });
    const step = await runRounds(environment, quorumSets, {
      ...settings,
      signal: options.signal,
      onProgress,
      thresholdFor,
      policyOf: () => watched,
      observer: options.watch?.(environment),
      continues: added > 0,
    });
    checkValidatorCount(quorumSets, mostValidators);
    // A newcomer draws its providers.
    const hasDrawn = added > 0 && options.graph !== undefined;
    const dependsOnSeed = settling.dependsOnSeed || step.dependsOnSeed || hasDrawn;
    const { roundedTiers } = settling;
    settling = {
      ...(roundedTiers && { roundedTiers }),
      ...step,
      rounds: settling.rounds + step.rounds,
      dependsOnSeed,
    };
    if (added === grow) break;
    warnIfUnsettled(`${name} with ${counted(environment.nodes.length, 'node')}`, step, options);
    graph = options.graph === undefined ? withNewPeer(graph) : withNewcomer(graph, random);
  }
  warnIfUnsettled(name, settling, options);
  warnIfRounded(name, settling, options);
  if (options.threshold !== undefined && !used.threshold)
    options.onWarning?.(`the threshold had no effect: ${name} never calls thresholdFor`);
  for (const key of unread) options.onWarning?.(`${name} never reads the value of the parameter ${key}`);
  const unmet = [...quorumSets.values()].filter(asksTooMuch);
  if (unmet.length > 0)
    options.onWarning?.(
      `${name} left ${counted(unmet.length, 'node')} with a quorum set or an inner set whose threshold is above its number of entries, and so is never met`,
    );
  const { threshold } = options;
  return {
    ...fbasOf(environment, quorumSets),
    policy: name,
    params: configured.params,
    threshold,
    seed: settings.seed,
    ranking: environment.usedRanking,
    ...settling,
  };
}

/** A run without its nodes, as results store it. */
export function recordOf(run: Simulation): SimulationRecord {
  const { policy, params, threshold, seed, ranking, settled, rounds, period, dependsOnSeed, roundedTiers } =
    run;
  return { policy, params, threshold, seed, ranking, settled, rounds, period, dependsOnSeed, roundedTiers };
}
