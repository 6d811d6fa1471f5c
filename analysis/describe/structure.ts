import { Cascade } from '../../model/cascade.js';
import { coreIds } from '../../model/clusters.js';
import type { Fbas } from '../../model/fbas.js';
import { type IndexedFbas, namedBy } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import { inGroups, leastInGroups } from './family.js';
import type { Grouping } from '../prepare/groups.js';
import type { Investigation } from '../schedule/investigate.js';
import type { AnalysisResult } from '../result.js';

const LARGEST_DRAWN_TIER = 100;

/** Clusters whose nodes all have one quorum set, which names exactly them, dead nodes aside. */
export function symmetricClusters({
  fbas,
  indexed,
  clusters,
}: Investigation): AnalysisResult['symmetricClusters'] {
  let cascade: Cascade | undefined;
  return clusters.flatMap(({ nodes }) => {
    const set = indexed.setOf[nodes[0]];
    const { quorumSet } = fbas.nodes[nodes[0]];
    if (!quorumSet || nodes.some((node) => indexed.setOf[node] !== set)) return [];
    const members = new Set(nodes);
    const named = namedBy(indexed, set).filter(
      (node) => members.has(node) || (cascade ??= new Cascade(indexed)).stands(node),
    );
    const isClosed = named.length === nodes.length && named.every((node) => members.has(node));
    return isClosed ? [{ nodes: sortIds(nodes.map((node) => indexed.ids[node])), quorumSet }] : [];
  });
}

/** Who falls in which round when these nodes fail. */
export function cascadeOf(fbas: IndexedFbas, failed: readonly string[]): string[][] {
  const numberOf = new Map(fbas.ids.map((id, node) => [id, node]));
  const rounds = new Cascade(fbas).rounds(failed.flatMap((id) => numberOf.get(id) ?? []));
  return rounds.map((round) => sortIds(round.map((node) => fbas.ids[node])));
}

/** Between several clusters a cascade can pass through other nodes, which are left out here. */
export function cascadeInCore(
  { indexed, clusters, quorumNodes }: Investigation,
  failed: readonly string[],
): string[][] {
  if (clusters.length <= 1) return cascadeOf(quorumNodes, failed);
  const core = coreIds(indexed, clusters);
  const rounds = cascadeOf(indexed, failed).map((round) => round.filter((id) => core.has(id)));
  return rounds.slice(0, rounds.findLastIndex((round) => round.length > 0) + 1);
}

export function topTierBounds(
  { knowledge }: Investigation,
  grouping?: Grouping,
): AnalysisResult['topTierBounds'] {
  if (knowledge.topTier) return undefined;
  const { candidates, members, outsiders, families } = knowledge;
  const known = inGroups([...members], grouping);
  const possible = candidates.filter((id) => !outsiders.has(id));
  // It holds every minimal quorum and every minimal blocking set.
  const least = leastInGroups(Math.max(families.quorums.atLeast, families.blocking.atLeast), grouping);
  return { atLeast: Math.max(known.length, least), atMost: inGroups(possible, grouping).length, known };
}

export function topTierGraph(
  { indexed, knowledge }: Investigation,
  grouping?: Grouping,
): AnalysisResult['topTierGraph'] {
  const tier = new Set(knowledge.topTier);
  const vertices = inGroups([...tier], grouping);
  if (vertices.length === 0 || vertices.length > LARGEST_DRAWN_TIER) return undefined;
  const trusted = new Map(vertices.map((id) => [id, new Set<string>()]));
  indexed.ids.forEach((id, node) => {
    if (!tier.has(id)) return;
    const targets = trusted.get(inGroups([id], grouping)[0]);
    for (const other of namedBy(indexed, indexed.setOf[node]))
      if (tier.has(indexed.ids[other])) targets?.add(indexed.ids[other]);
  });
  return Array.from(trusted, ([id, targets]) => ({
    id,
    trusts: inGroups([...targets], grouping).filter((other) => other !== id),
  }));
}

/** The groups of the given nodes, each with all of its members. */
export function describeGroups(nodes: readonly string[], grouping: Grouping): AnalysisResult['groups'] {
  const members = new Map(inGroups(nodes, grouping).map((name) => [name, [] as string[]]));
  for (const [id, name] of grouping.groupOf) members.get(name)?.push(id);
  return Array.from(members, ([name, ids]) => ({ name, nodes: sortIds(ids) }));
}

export function readableNames({ nodes }: Fbas, grouping?: Grouping): AnalysisResult['names'] {
  const names = [
    ...nodes.flatMap(({ id, name }) => (name ? [[id, name] as const] : [])),
    ...(grouping?.readable ?? []),
  ];
  return names.length > 0 ? Object.fromEntries(names) : undefined;
}
