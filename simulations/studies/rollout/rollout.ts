// The worst that can happen while a change is half done.
import type { AnalyzeOptions } from '../../../analysis/prepare/options.js';
import type { AnalysisResult, Intersection, Smallest } from '../../../analysis/result.js';
import type { LimitOptions } from '../../../analysis/schedule/limits.js';
import { type Fbas, undescribedIds } from '../../../model/fbas.js';
import type { Control } from '../../../support/control.js';
import { analyzeAs } from '../analyze-as.js';
import type { Mixes } from './mixes.js';

/** A smallest set of any mix. With an example, `switched` are the nodes that have their new quorum set in its mix. */
export interface SmallestOfMixes extends Smallest {
  switched?: string[];
}

/** The worst of all mixes of old and new quorum sets. The two sizes can come from different mixes. */
export interface Rollout {
  /** `broken` if some mix lacks it, and `no-quorum` if no mix has a quorum. */
  quorumIntersection: Intersection;
  /** Absent if no set splits any mix. `quorums` share no node once the `faulty` nodes are deleted. */
  smallestSplitting?: SmallestOfMixes & { faulty?: string[]; quorums?: [string[], string[]] };
  smallestBlocking?: SmallestOfMixes;
  /** How many nodes splitting sets are drawn from, and how many of those change their quorum set. */
  scope: { nodes: number; changing: number };
  /** Whether a limit left only bounds. */
  partial: boolean;
}

export interface RolloutOptions
  extends LimitOptions, Control, Pick<AnalyzeOptions, 'seed' | 'splittingScope'> {
  /** If sizes count groups: each node's group. */
  groupOf?: ReadonlyMap<string, string>;
  /** With the scope `all`: the validators that can lie, although neither network has them. */
  liars?: ReadonlySet<string>;
}

/** Analyzes a network that is made of mixes. The filters have been applied, and the groups settled, before. */
export function analyzeMix(
  fbas: Fbas,
  options: RolloutOptions,
  more: AnalyzeOptions,
): Promise<AnalysisResult> {
  const { groupOf, liars, seed, timeLimit, memoryLimit, signal, onProgress } = options;
  const named = more.splittingScope === 'all' ? undescribedIds(fbas) : [];
  const described = (id: string, active: boolean): { id: string; attributes: Record<string, unknown> } => ({
    id,
    attributes: { active, group: groupOf?.get(id) ?? id },
  });
  const nodes = [
    ...fbas.nodes.map(({ id, quorumSet }) => ({ ...described(id, true), quorumSet })),
    ...named.map((id) => described(id, liars?.has(id) ?? false)),
  ];
  const mergeBy = groupOf && nodes.length > 0 ? 'group' : undefined;
  const method = { seed, timeLimit, memoryLimit, signal, onProgress, mergeBy, ignoreInactiveNodes: true };
  return analyzeAs('the worst mix', { nodes }, { ...method, findCauses: false, ...more });
}

// Up to so many nodes, a diagram is mostly done before the searches for smallest sets have started.
const DIAGRAMS_FIRST = 32;

const isOpen = (smallest?: Smallest): boolean =>
  smallest !== undefined && smallest.atLeast !== smallest.atMost;

export async function worstMix(mixes: Mixes, options: RolloutOptions): Promise<Rollout> {
  const { splittingScope, groupOf } = options;
  const scope = splittingScope === 'all' ? mixes.either : mixes.core;
  const sizes = {
    smallestOnly: scope.nodes.length > DIAGRAMS_FIRST,
    sizesOnly: true,
    estimateHistograms: false,
  };
  const [safety, liveness] = await Promise.all([
    analyzeMix(scope, options, { ...sizes, only: ['splitting'], splittingScope }),
    analyzeMix(mixes.both, options, { ...sizes, only: ['blocking'] }),
  ]);
  const { smallest: splitting, separates } = safety.minimalSplittingSets ?? {};
  const blocking = liveness.minimalBlockingSets?.smallest;
  const members = new Set(blocking?.example);
  const failed = mixes.core.nodes.map(({ id }) => id).filter((id) => members.has(groupOf?.get(id) ?? id));
  const switched = separates && mixes.switchedToSplit(separates.faulty, separates.quorums);
  return {
    quorumIntersection: safety.quorumIntersection,
    ...(splitting && { smallestSplitting: { ...splitting, ...(separates && { switched, ...separates }) } }),
    ...(blocking && {
      smallestBlocking: { ...blocking, ...(blocking.example && { switched: mixes.switchedToHalt(failed) }) },
    }),
    scope: { nodes: scope.nodes.length, changing: mixes.changing(scope).length },
    partial: safety.quorumIntersection === 'unknown' || isOpen(splitting) || isOpen(blocking),
  };
}

const DEFAULT_TIME_LIMIT = 30;
const SHARE_OF_TIME = 0.1;

/** For two filtered networks that follow each other in a series. It is an extra, and gets only a share of the time. */
export function worstMixOfNeighbors(
  mixes: Mixes,
  { timeLimit = DEFAULT_TIME_LIMIT, memoryLimit, seed, signal, onProgress }: RolloutOptions,
): Promise<Rollout> {
  return worstMix(mixes, { timeLimit: SHARE_OF_TIME * timeLimit, memoryLimit, seed, signal, onProgress });
}
