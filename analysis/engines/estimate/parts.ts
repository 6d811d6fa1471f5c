import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { initialOrder } from '../diagram/order.js';

/** Some nodes that stand or fall on their own, the most influential first. */
export interface Part {
  fbas: IndexedFbas;
  /** The number of each in the whole network. */
  nodes: number[];
}

export function partOf(fbas: IndexedFbas, members: readonly number[]): Part {
  const nodes = initialOrder(restrict(fbas, members)).map((node) => members[node]);
  return { fbas: restrict(fbas, nodes), nodes };
}

/** One part a cluster, the largest first. */
export function partsOf(fbas: IndexedFbas): Part[] {
  return findClusters(fbas).map(({ largestQuorum }) => partOf(fbas, largestQuorum));
}

/** Each node's variable: its own, or its group's. */
export function variablesOf({ nodes }: Part, groupOf?: readonly string[]): number[] {
  if (!groupOf) return range(nodes.length);
  const groups = [...new Set(nodes.map((node) => groupOf[node]))];
  const numberOf = new Map(groups.map((group, variable) => [group, variable]));
  return nodes.map((node) => numberOf.get(groupOf[node]) ?? 0);
}
