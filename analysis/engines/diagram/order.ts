import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, namedBy, range } from '../../../model/indexed-fbas.js';

/**
 * A first variable order: each cluster together, the nodes that many large quorum sets name on top, and
 * the members of one inner set adjacent, so that the diagram forgets them as soon as it has passed them.
 */
export function initialOrder(fbas: IndexedFbas): number[] {
  const n = fbas.ids.length;
  const users = new Float64Array(fbas.sets.length);
  for (const set of fbas.setOf) if (set >= 0) users[set]++;
  const weight = new Float64Array(n);
  users.forEach((count, set) => {
    const named = count > 0 ? namedBy(fbas, set) : [];
    for (const node of named) weight[node] += count * named.length;
  });
  const mates: (readonly number[] | undefined)[] = range(n).map(() => undefined);
  const references = new Float64Array(fbas.sets.length);
  fbas.sets.forEach(({ inner }, set) => {
    for (const each of inner) references[each] += Math.max(1, users[set]);
  });
  // Where inner sets overlap, the most used one decides.
  for (const set of range(fbas.sets.length).sort((a, b) => references[b] - references[a])) {
    if (references[set] > 0)
      for (const node of fbas.sets[set].validators) mates[node] ??= fbas.sets[set].validators;
  }
  const clusterOf = new Float64Array(n).fill(n);
  findClusters(fbas).forEach(({ nodes }, cluster) => {
    for (const node of nodes) clusterOf[node] = cluster;
  });
  const ranked = range(n).sort((a, b) => clusterOf[a] - clusterOf[b] || weight[b] - weight[a]);
  return [
    ...new Set(
      ranked.flatMap((node) => (mates[node] ?? [node]).filter((mate) => mates[mate] === mates[node])),
    ),
  ];
}
