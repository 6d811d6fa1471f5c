// Why a network lacks intersection or a quorum, and what a filter hides. Readers need it beside the verdict.
import { Cascade } from '../../model/cascade.js';
import { coreIds, findClusters } from '../../model/clusters.js';
import { deleteNodes, type Fbas, isOneNodeQuorum, keepNodes, undescribedIds } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import type { Method } from '../prepare/options.js';
import type { Subject } from '../prepare/subject.js';
import type { AnalysisResult } from '../result.js';
import { investigate } from '../schedule/investigate.js';
import type { Limits } from '../schedule/limits.js';

/** Nobody asked for this second analysis, so it must not hold up the first for long. */
const MOST_SECONDS = 10;

const idsOf = ({ nodes }: Fbas): Set<string> => new Set(nodes.map(({ id }) => id));
const inQuorums = (fbas: Fbas): number => new Cascade(indexFbas(fbas)).largestQuorum().length;

/** Decides intersection once more, without the one-node quorums. Those that Byzantine nodes make do not count. */
export async function withoutOneNodeQuorums(
  { forLiveness, forSafety }: Subject,
  method: Method,
  limits: Limits,
  { signal, onWarning }: Control,
): Promise<AnalysisResult['oneNodeQuorums']> {
  const alone = idsOf(keepNodes(forLiveness, isOneNodeQuorum));
  if (alone.size === 0) return undefined;
  const seconds = Math.min(limits.seconds, MOST_SECONDS);
  const { knowledge, clusters } = await investigate(
    keepNodes(forSafety, ({ id }) => !alone.has(id)),
    { ...method, goals: ['intersection'], splittingScope: 'core' },
    undefined,
    { ...limits, seconds, deadline: Math.min(limits.deadline, Date.now() + 1000 * seconds) },
    { signal, onWarning },
  );
  return {
    nodes: sortIds([...alone]),
    without: { quorumIntersection: knowledge.intersection, clusters: clusters.length },
  };
}

export function leftOutByLargestCluster({
  stages,
  filtered,
}: Subject): AnalysisResult['largestClusterLeftOut'] {
  const whole = stages.dependent;
  const indexed = indexFbas(whole);
  const others = findClusters(indexed).slice(1);
  const kept = idsOf(filtered);
  return {
    clusters: others.length,
    clusterNodes: others.flatMap(({ nodes }) => sortIds(nodes.map((node) => indexed.ids[node]))),
    inOtherQuorums: inQuorums(keepNodes(whole, ({ id }) => !kept.has(id))),
  };
}

/** The step that took the last quorum away; or else the nodes of unknown quorum set, if their help would make one. */
export function whyNoQuorum({
  stages,
  filtered,
  running,
  forSafety,
}: Subject): AnalysisResult['noQuorumCause'] {
  const steps = [
    ['byzantine', running, forSafety],
    ['crashed', filtered, running],
    ['one-node-quorums', stages.active, stages.dependent],
    ['down', stages.given, stages.active],
  ] as const;
  for (const [cause, before, after] of steps) {
    if (before.nodes.length === after.nodes.length || inQuorums(before) === 0) continue;
    const left = idsOf(after);
    const removed = [...idsOf(before)].filter((id) => !left.has(id));
    // Every minimal quorum lies in the core, so it lost one of these.
    const core = coreIds(indexFbas(before));
    return { cause, nodes: sortIds(removed.filter((id) => core.has(id))) };
  }
  const { given } = stages;
  const described = keepNodes(given, ({ quorumSet }) => quorumSet !== undefined);
  const unknown = undescribedIds(described);
  if (unknown.length === 0 || inQuorums(deleteNodes(described, unknown)) === 0) return undefined;
  return { cause: 'unknown-quorum-sets', nodes: sortIds(unknown) };
}
