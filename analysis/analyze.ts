import { coreIds } from '../model/clusters.js';
import type { Fbas } from '../model/fbas.js';
import { indexFbas } from '../model/indexed-fbas.js';
import { sortIds } from '../model/trust-graph.js';
import { FORMAT_VERSION } from '../support/installation.js';
import { describeFamily, inGroups } from './measures/family.js';
import { clustersOf, describeHalt } from './measures/halt.js';
import { areDecided, judge } from './measures/requirements.js';
import {
  cascadeInCore,
  describeGroups,
  readableNames,
  symmetricClusters,
  topTierBounds,
  topTierGraph,
} from './measures/structure.js';
import { downNodesAmong, downWarning, groupWarnings, outOfStepWarning } from './prepare/doubts.js';
import type { FamilyName } from './engines/engine.js';
import { investigate, type Investigation } from './schedule/investigate.js';
import { type AnalyzeOptions, methodOf } from './prepare/options.js';
import type { AnalysisResult, Family, FamilyKey } from './result.js';
import type { FamilyKnowledge } from './schedule/knowledge.js';
import { limitsOf } from './schedule/limits.js';
import { SetFamily } from './set-family.js';
import { subjectOf } from './prepare/subject.js';

/** A result, with its families as values. `JSON.stringify` of it gives the stored document. */
export interface Analysis extends AnalysisResult {
  /** The families that are complete. */
  readonly families: Partial<Record<FamilyKey, SetFamily>>;
  /** @internal Also the partial ones, as far as they are known. */
  readonly knownSets: Partial<Record<FamilyKey, SetFamily>>;
}

const KEYS: Record<FamilyName, FamilyKey> = {
  quorums: 'minimalQuorums',
  blocking: 'minimalBlockingSets',
  splitting: 'minimalSplittingSets',
};

/** Drops the keys that hold `undefined`, so that a result equals what is read back from its file. */
function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)) as T;
}

/**
 * Decides quorum intersection, and finds the top tier and all minimal quorums, blocking sets and splitting
 * sets. At a limit, or when the signal aborts, it resolves to what is proved so far, marked as partial,
 * with estimates under keys of their own.
 *
 * @example const { topTier, families } = await analyze(fbas, { ignoreOneNodeQuorums: true });
 */
export async function analyze(network: Fbas, options: AnalyzeOptions = {}): Promise<Analysis> {
  const limits = limitsOf(options);
  const method = methodOf(options);
  const subject = subjectOf(network, options);
  const { grouping, byzantine, running, forSafety: fbas } = subject;

  const isDecided = (sofar: Investigation): boolean =>
    method.onlyDecides && areDecided(method.conditions, sofar, grouping);
  const blocksApart = byzantine.length > 0 && method.goals.includes('blocking');
  const goals = method.goals.filter((goal) => !blocksApart || goal !== 'blocking');
  const [main, liveness = main] = await Promise.all([
    investigate(
      fbas,
      { ...method, goals, isDecided },
      grouping,
      limits,
      options,
      byzantine.length > 0 ? coreIds(indexFbas(running)) : undefined,
    ),
    blocksApart
      ? investigate(
          subject.forLiveness,
          { ...method, goals: ['blocking'], isDecided },
          grouping,
          limits,
          options,
        )
      : undefined,
  ]);

  const known: Record<FamilyName, FamilyKnowledge> = {
    ...main.knowledge.families,
    blocking: liveness.knowledge.families.blocking,
  };
  const families: Analysis['families'] = {};
  const knownSets: Analysis['knownSets'] = {};
  const [quorums, blocking, splitting] = (['quorums', 'blocking', 'splitting'] as const).map(
    (name): Family | undefined => {
      if (!method.goals.includes(name)) return undefined;
      const { sets } = known[name];
      if (sets) knownSets[KEYS[name]] = new SetFamily(sets.zdd, sets.ids);
      if (sets?.upTo === Infinity) families[KEYS[name]] = knownSets[KEYS[name]];
      return describeFamily(known[name], grouping);
    },
  );
  const { intersection, disjointQuorums, topTier } = main.knowledge;
  const [halting, splitter] = [known.blocking.example, known.splitting.example];
  const core = coreIds(main.indexed, main.clusters);
  const down = downNodesAmong(core, running);
  if (down.length > 0) options.onWarning?.(downWarning(down));
  const outOfStep = outOfStepWarning(core, running);
  if (outOfStep) options.onWarning?.(outOfStep);
  const ungrouped = sortIds(main.scope.ids.filter((id) => grouping?.ungrouped.has(id)));
  if (options.mergeBy !== undefined) {
    const warnings = groupWarnings(options.mergeBy, inGroups(main.scope.ids, grouping), ungrouped);
    for (const warning of warnings) options.onWarning?.(warning);
  }
  const halt = blocking && describeHalt(liveness, method.failureProbabilities);
  const effort = defined({
    halt: halt?.haltEstimate && liveness.knowledge.haltEstimate?.effort,
    quorums: quorums?.estimate && known.quorums.sampled?.effort,
    blocking: blocking?.estimate && known.blocking.sampled?.effort,
  });
  const requirements = method.conditions.map((condition) =>
    judge(condition, condition.goal === 'blocking' ? liveness : main, grouping),
  );
  const result: AnalysisResult = defined({
    formatVersion: FORMAT_VERSION,
    kind: 'analysis',
    settings: defined(subject.settings),
    partial:
      intersection === 'unknown' ||
      [quorums, blocking, splitting].some((family) => family?.complete === false),
    nodeCount: subject.nodeCount,
    oneNodeQuorumsLeftOut: subject.oneNodeQuorumsLeftOut,
    reportedDown: down.length > 0 ? sortIds(down.map(({ id }) => id)) : undefined,
    clusters: clustersOf(main),
    symmetricClusters: symmetricClusters(fbas, main),
    quorumIntersection: intersection,
    disjointQuorums,
    topTier: topTier && inGroups(topTier, grouping),
    topTierBounds: (quorums ?? blocking) && topTierBounds(main, grouping),
    minimalQuorums: quorums,
    minimalBlockingSets:
      blocking && defined({ ...blocking, cascade: halting && cascadeInCore(liveness, halting.nodes) }),
    minimalSplittingSets:
      splitting &&
      defined({
        ...splitting,
        scope: method.splittingScope,
        separates: splitter?.separated && { faulty: splitter.nodes, quorums: splitter.separated },
      }),
    ...halt,
    estimation: Object.keys(effort).length > 0 ? { seed: method.seed, effort } : undefined,
    requirements: requirements.length > 0 ? requirements : undefined,
    groups: grouping && describeGroups(main.scope.ids, grouping),
    ungrouped: ungrouped.length > 0 ? ungrouped : undefined,
    names: readableNames(network, grouping),
    topTierGraph: topTierGraph(main, grouping),
  });
  return Object.defineProperties(result, {
    families: { value: families },
    knownSets: { value: knownSets },
  }) as Analysis;
}
