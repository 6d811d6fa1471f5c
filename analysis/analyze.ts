import { coreIds } from '../model/clusters.js';
import type { Fbas } from '../model/fbas.js';
import { sortIds } from '../model/trust-graph.js';
import { FORMAT_VERSION } from '../support/installation.js';
import { leftOutByLargestCluster, whyNoQuorum, withoutOneNodeQuorums } from './describe/causes.js';
import { describeFamily, inGroups } from './describe/family.js';
import { describeFork } from './describe/fork.js';
import { formerCoreOf, misledNodes } from './describe/former-core.js';
import { clustersOf, describeGroupHalt, describeHalt } from './describe/halt.js';
import { judge } from './describe/requirements.js';
import {
  cascadeInCore,
  describeGroups,
  readableNames,
  symmetricClusters,
  topTierBounds,
  topTierGraph,
} from './describe/structure.js';
import { doubtsAboutNodes, groupWarnings } from './prepare/doubts.js';
import type { FamilyName } from './engines/engine.js';
import { investigateAll } from './schedule/investigate-all.js';
import { type AnalyzeOptions, methodOf } from './prepare/options.js';
import type { AnalysisResult, Family, FamilyKey } from './result.js';
import type { Investigation } from './schedule/investigate.js';
import type { FamilyKnowledge } from './schedule/knowledge.js';
import { limitsOf, ONLY_SMALLEST, OUT_OF_TIME } from './schedule/limits.js';
import type { takeMeasures } from './schedule/take-measures.js';
import { SetFamily } from './set-family.js';
import { type Subject, subjectOf } from './prepare/subject.js';

/** A result, with its families as values. `JSON.stringify` of it gives the stored document. */
export interface Analysis extends AnalysisResult {
  /** The families that are complete. */
  readonly families: Partial<Record<FamilyKey, SetFamily>>;
  /** @internal Also the partial ones, as far as they are known. */
  readonly knownSets: Partial<Record<FamilyKey | 'formerCore', SetFamily>>;
  /** @internal Whether the time was up when it ended, which a family's reason need not say. */
  readonly ranOutOfTime: boolean;
}

const KEYS: Record<FamilyName, FamilyKey> = {
  quorums: 'minimalQuorums',
  blocking: 'minimalBlockingSets',
  splitting: 'minimalSplittingSets',
};

const measure: typeof takeMeasures = async (...given) =>
  (await import('./schedule/take-measures.js')).takeMeasures(...given);

/** Drops the keys that hold `undefined`, so that a result equals what is read back from its file. */
function defined<T extends object>(value: T): T {
  return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)) as T;
}

function describeSplitting(
  family: Family,
  { example }: FamilyKnowledge,
  scope: 'core' | 'all',
): AnalysisResult['minimalSplittingSets'] {
  const separates = example?.separated && { faulty: example.nodes, quorums: example.separated };
  return defined({ ...family, scope, separates });
}

function describeFormerCore(
  subject: Subject,
  { knowledge, goals }: Investigation,
): AnalysisResult['formerCore'] {
  const nodes = formerCoreOf(subject);
  const { splitting } = knowledge.families;
  return defined({
    nodes: sortIds(nodes),
    misled: misledNodes(subject, nodes),
    quorumIntersection: knowledge.intersection,
    disjointQuorums: knowledge.disjointQuorums,
    // It comes last, since a list of its sets is streamed after it.
    minimalSplittingSets: goals.includes('splitting')
      ? describeSplitting(describeFamily(splitting, subject.grouping), splitting, 'core')
      : undefined,
  });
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
  const { grouping } = subject;
  const { viewpoint } = subject.settings;
  const { findCauses = !method.sizesOnly } = options;

  const [{ main, about, former }, measured, oneNodeQuorums] = await Promise.all([
    investigateAll(subject, method, limits, options),
    method.measures.length > 0 ? measure(subject, method, limits, options) : undefined,
    findCauses ? withoutOneNodeQuorums(subject, method, limits, options) : undefined,
  ]);
  const liveness = about.blocking;
  const known: Record<FamilyName, FamilyKnowledge> = {
    quorums: about.quorums.knowledge.families.quorums,
    blocking: about.blocking.knowledge.families.blocking,
    splitting: about.splitting.knowledge.families.splitting,
  };
  const families: Analysis['families'] = {};
  const knownSets: Analysis['knownSets'] = {};
  const [quorums, blocking, splitting] = (['quorums', 'blocking', 'splitting'] as const).map(
    (name): Family | undefined => {
      if (!method.goals.includes(name)) return undefined;
      const { sets } = known[name];
      if (sets) knownSets[KEYS[name]] = new SetFamily(sets.zdd, sets.ids);
      if (sets?.upTo === Infinity) families[KEYS[name]] = knownSets[KEYS[name]];
      return describeFamily(known[name], grouping, about[name].knowledge.outsiders);
    },
  );
  const { intersection, disjointQuorums, topTier } = main.knowledge;
  const halting = known.blocking.example;
  const formerCore = former && describeFormerCore(subject, former);
  const formerSets = formerCore?.minimalSplittingSets && former?.knowledge.families.splitting.sets;
  if (formerSets) knownSets.formerCore = new SetFamily(formerSets.zdd, formerSets.ids);
  const core = coreIds(main.indexed, main.clusters);
  const doubts = doubtsAboutNodes(subject, core, method.measures, options);
  const shown = [
    ...new Set([main, ...Object.values(about), former ?? main].flatMap(({ scope }) => scope.ids)),
  ];
  const ungrouped = sortIds(shown.filter((id) => grouping?.ungrouped.has(id)));
  if (options.mergeBy !== undefined) {
    const warnings = groupWarnings(options.mergeBy, inGroups(shown, grouping), ungrouped);
    for (const warning of warnings) options.onWarning?.(warning);
  }
  const halt = blocking && describeHalt(liveness, method.failureProbabilities);
  const groupHalt =
    blocking && grouping && describeGroupHalt(liveness, method.failureProbabilities, grouping);
  const seeksFork = method.measures.includes('fork');
  const fork =
    seeksFork || (method.welcomesFork && main.goals.includes('splitting'))
      ? describeFork(main, method.failureProbabilities, grouping?.groupOf)
      : undefined;
  if (measured && seeksFork && fork && !fork.forkProbability) {
    const reason = main.knowledge.families.splitting.reason ?? OUT_OF_TIME;
    const isEnough = method.smallestOnly && fork.forkEstimate?.every(({ rough }) => !rough) === true;
    if (!isEnough) measured.results.openMeasures = { ...measured.results.openMeasures, fork: reason };
  }
  const effort = defined({
    halt: halt?.haltEstimate && liveness.knowledge.haltEstimate?.effort,
    quorums: quorums?.estimate && known.quorums.sampled?.effort,
    blocking: blocking?.estimate && known.blocking.sampled?.effort,
    groupHalt: groupHalt?.groupHaltEstimate && liveness.knowledge.groupHaltEstimate?.effort,
    live: measured?.liveEffort,
    fork: fork?.forkEstimate && main.knowledge.forkEstimate?.effort,
  });
  const seeksTopTier =
    viewpoint === undefined && main.goals.some((goal) => goal === 'quorums' || goal === 'blocking');
  const lacksTopTier = seeksTopTier && !topTier;
  const lacksHalt = halt && !halt.haltProbability && halt.haltEstimate?.some(({ rough }) => rough) !== false;
  const requirements = method.conditions.map((condition) =>
    judge(
      condition,
      { blocking: liveness, splitting: about.splitting, intersection: main, quorums: main }[condition.goal],
      grouping,
    ),
  );
  const result: AnalysisResult = defined({
    formatVersion: FORMAT_VERSION,
    kind: 'analysis',
    origin: network.origin,
    settings: defined({ ...subject.settings, measure: measured && method.measures }),
    partial:
      intersection === 'unknown' ||
      formerCore?.quorumIntersection === 'unknown' ||
      measured?.results.openMeasures !== undefined ||
      [quorums, blocking, splitting, formerCore?.minimalSplittingSets].some(
        (family) => family?.complete === false && family.reason !== ONLY_SMALLEST,
      ) ||
      (method.smallestOnly && (lacksTopTier || lacksHalt === true)),
    nodeCount: subject.nodeCount,
    oneNodeQuorumsLeftOut: subject.oneNodeQuorumsLeftOut,
    unknownQuorumSets: subject.unknownQuorumSets,
    oneNodeQuorums: intersection === 'broken' ? oneNodeQuorums : undefined,
    largestClusterLeftOut: options.largestCluster ? leftOutByLargestCluster(subject) : undefined,
    noQuorumCause: findCauses && intersection === 'no-quorum' ? whyNoQuorum(subject) : undefined,
    ...doubts,
    clusters: clustersOf(main),
    symmetricClusters: symmetricClusters(main),
    quorumIntersection: intersection,
    disjointQuorums,
    topTier: topTier && inGroups(topTier, grouping),
    topTierBounds: seeksTopTier ? topTierBounds(main, grouping) : undefined,
    minimalQuorums: quorums,
    minimalBlockingSets:
      blocking &&
      defined({
        ...blocking,
        cascade: halting && viewpoint === undefined ? cascadeInCore(liveness, halting.nodes) : undefined,
      }),
    minimalSplittingSets:
      splitting &&
      describeSplitting(splitting, known.splitting, viewpoint === undefined ? method.splittingScope : 'all'),
    formerCore,
    ...halt,
    ...groupHalt,
    ...fork,
    ...measured?.results,
    estimation:
      Object.keys(effort).length > 0 || measured?.results.influenceEstimate
        ? { seed: method.seed, effort }
        : undefined,
    requirements: requirements.length > 0 ? requirements : undefined,
    groups: grouping && describeGroups(shown, grouping),
    ungrouped: ungrouped.length > 0 ? ungrouped : undefined,
    names: readableNames(network, grouping),
    topTierGraph: topTierGraph(main, grouping),
  });
  return Object.defineProperties(result, {
    families: { value: families },
    knownSets: { value: knownSets },
    ranOutOfTime: { value: Date.now() >= limits.deadline },
  }) as Analysis;
}
