import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, restrict } from '../../../model/indexed-fbas.js';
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
