// Measures a large network by its small core, and by one pass over all nodes.
import { coreIds, findClusters } from '../../../model/clusters.js';
import { type Fbas, isOneNodeQuorum, keepNodes } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { splitOffPeriphery } from '../../../model/periphery.js';
import { innerSetsOf, type QuorumSet, validatorsOf } from '../../../model/quorum-set.js';
import type { Buffers } from '../buffers.js';
import { CoreAnalyses, type CoreAnalysis } from '../scenarios/core-analyses.js';
import type { StudyOptions } from '../study.js';
import type { Structure } from './result.js';

const SHOWN = { clusters: 5, members: 12 };

function quorumSetSizes({ nodes }: Fbas): Structure['everyone']['quorumSetSize'] {
  // Many nodes may share one nested set.
  const nested = new Map<QuorumSet, number>();
  const sizes = new Int32Array(nodes.length);
  nodes.forEach(({ quorumSet }, node) => {
    if (!quorumSet) return;
    sizes[node] = nested.get(quorumSet) ?? validatorsOf(quorumSet).length;
    if (innerSetsOf(quorumSet).length > 0) nested.set(quorumSet, sizes[node]);
  });
  const { length } = sizes.sort();
  return {
    mean: sizes.reduce((sum, size) => sum + size, 0) / length,
    median: (sizes[(length - 1) >> 1] + sizes[length >> 1]) / 2,
    max: sizes[length - 1],
  };
}

/** Whether a limit left open something that a scorecard shows. Histograms are not among that. */
export function isOpen({ intersection, topTier, blocking, splitting, halt, haltEstimate }: Buffers): boolean {
  const isEstimated = haltEstimate !== undefined && !haltEstimate.rough;
  const hasBounds = [blocking, splitting, isEstimated ? undefined : halt].some(
    (value) => value && value.atLeast !== value.atMost,
  );
  return intersection === 'unknown' || topTier === undefined || hasBounds;
}

/** Analyzes a core as it is, with no further filter. */
export async function measureCore(core: Fbas, options: StudyOptions): Promise<CoreAnalysis> {
  const analysis = await new CoreAnalyses({ ...options, smallestOnly: true }).measure(core, {});
  return { ...analysis, buffers: { ...analysis.buffers, partial: isOpen(analysis.buffers) } };
}

/** @param leftOut By default all one-node quorums, unless the options keep them. */
export function partsOf(
  whole: Fbas,
  options: StudyOptions,
  leftOut?: readonly string[],
): { structure: Structure; core: Fbas; main: Fbas; oneNodeQuorums: string[] } {
  const { rest, inQuorums } = splitOffPeriphery(whole);
  const alone = rest.nodes.filter(isOneNodeQuorum).map(({ id }) => id);
  const gone = new Set(leftOut ?? (options.keepOneNodeQuorums ? [] : alone));
  const filtered = keepNodes(rest, ({ id }) => !gone.has(id));
  const indexed = indexFbas(filtered);
  const clusters = findClusters(indexed);
  const core = coreIds(indexed, clusters);
  const main = new Set(clusters.at(0)?.largestQuorum);
  const nodes = whole.nodes.length;
  return {
    structure: {
      nodes,
      oneNodeQuorums: alone.length,
      everyone: { shareInNoQuorum: (nodes - inQuorums) / nodes, quorumSetSize: quorumSetSizes(whole) },
      clusterCount: clusters.length,
      clusters: clusters.slice(0, SHOWN.clusters).map(({ largestQuorum }) => ({
        size: largestQuorum.length,
        members: largestQuorum.slice(0, SHOWN.members).map((node) => indexed.ids[node]),
      })),
    },
    core: keepNodes(filtered, ({ id }) => core.has(id)),
    main: keepNodes(filtered, (_, node) => main.has(node)),
    oneNodeQuorums: alone,
  };
}

export async function withMainCluster(
  { structure, main }: { structure: Structure; main: Fbas },
  options: StudyOptions,
): Promise<Structure> {
  if (structure.clusterCount < 2) return structure;
  return { ...structure, mainCluster: (await measureCore(main, options)).buffers };
}
