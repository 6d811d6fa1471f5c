// What stands beside the verdict on safety: its cause, and what a filter has hidden from it.
import type { AnalysisResult } from '../../analysis/result.js';
import { counted, grouped, listed } from '../../support/text.js';
import { namerOf } from './wording.js';

type OneNodeQuorums = NonNullable<AnalysisResult['oneNodeQuorums']>;

const MOST_NAMES = 5;

export function oneNodeQuorumsText(names: readonly string[], without: OneNodeQuorums['without']): string {
  const [subject, them] =
    names.length === 1
      ? ['1 node is a quorum on its own', 'it']
      : [`${grouped(names.length)} nodes are each a quorum on their own`, 'them'];
  const clusters = without.clusters > 1 ? `: ${counted(without.clusters, 'cluster')} remain` : '';
  const outcome = {
    holds: 'quorum intersection holds',
    broken: `quorum intersection is still broken${clusters}`,
    'no-quorum': 'no quorum is left',
    unknown: 'quorum intersection was not decided within the limits',
  }[without.quorumIntersection];
  return `${subject} (${listed(names, MOST_NAMES)}). Without ${them}, ${outcome}.`;
}

/** Whether `--largest-cluster` took away other clusters, so that a verdict holds only for a part of the network. */
export function hidesClusters({ largestClusterLeftOut }: AnalysisResult): boolean {
  return (largestClusterLeftOut?.clusters ?? 0) > 0;
}

/** For a condition that is met. */
export function keptClusterNote(...results: AnalysisResult[]): string {
  return results.some(hidesClusters) ? ' That holds only within the kept cluster.' : '';
}

function leftOutText(result: AnalysisResult, names: (ids: string[]) => string): string | undefined {
  if (!result.largestClusterLeftOut || !hidesClusters(result)) return undefined;
  const { clusters, clusterNodes, inOtherQuorums } = result.largestClusterLeftOut;
  const faults = result.settings.crashed?.length || result.settings.byzantine?.length;
  return [
    `${faults ? 'Before any fault, the' : 'The'} whole network lacks quorum intersection, and can fork.`,
    `--largest-cluster left out ${counted(clusters, 'other cluster')} with ${counted(clusterNodes.length, 'node')} (${names(clusterNodes)}).`,
    `${counted(inOtherQuorums, 'node has', 'nodes have')} a quorum without the kept cluster.`,
  ].join(' ');
}

function noQuorumText({ cause, nodes }: NonNullable<AnalysisResult['noQuorumCause']>, names: string): string {
  const core = `${counted(nodes.length, 'core node')} (${names})`;
  return {
    byzantine: `Every quorum needs Byzantine nodes, and no honest ones can form a quorum with them (${names}).`,
    crashed: `The last quorum was lost with the crash of ${core}.`,
    'one-node-quorums': `Every quorum needs a one-node quorum, and those were left out (${names}).`,
    down: `The last quorum was lost by leaving out ${core}, reported to be down.`,
    'unknown-quorum-sets': `No quorum set is known for ${counted(nodes.length, 'node')} that others trust (${names}). Such nodes count as stopped.`,
  }[cause];
}

/** Sentences that follow the verdict on safety. Results of earlier releases have only some of these facts. */
export function causesOf(result: AnalysisResult): string[] {
  const { oneNodeQuorums, noQuorumCause, clusters, formerCore } = result;
  const names = (ids: string[]): string => listed(ids.map(namerOf(result)), MOST_NAMES);
  let cause: string | undefined;
  if (oneNodeQuorums)
    cause = oneNodeQuorumsText(oneNodeQuorums.nodes.map(namerOf(result)), oneNodeQuorums.without);
  else if (noQuorumCause) cause = noQuorumText(noQuorumCause, names(noQuorumCause.nodes));
  // Misled nodes are clusters too, and the verdict itself tells of them.
  else if (clusters.length > 1 && !formerCore?.misled.length)
    cause = `It has ${counted(clusters.length, 'cluster')}, and each has a quorum that needs no node of the others.`;
  return [cause && `Cause: ${cause}`, leftOutText(result, names)].filter((each) => each !== undefined);
}

/** The flag that shows the network without the cause. */
export function causeHint({ oneNodeQuorums, clusters, settings }: AnalysisResult): string[] {
  if (settings.largestCluster) return [];
  if (oneNodeQuorums && oneNodeQuorums.without.quorumIntersection !== 'no-quorum')
    return ['To leave out one-node quorums, as the paper does, add --ignore-one-node-quorums.'];
  return clusters.length > 1 && !oneNodeQuorums && !settings.byzantine?.length
    ? ['To analyze only the cluster with the largest quorum, add --largest-cluster.']
    : [];
}
