import { findClusters } from '../../model/clusters.js';
import { type Fbas, type FbasNode, isOneNodeQuorum, keepNodes } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import type { AnalysisSettings } from '../result.js';

const isFalse = (value: unknown): boolean => /^\s*(false|0)\s*$/i.test(String(value));

/** The crawler could not reach it, or stellar-core has not heard from it. */
export function isInactive({ attributes }: FbasNode): boolean {
  return isFalse(attributes?.active) || /^\s*missing\s*$/i.test(String(attributes?.status));
}

export function isDown(node: FbasNode): boolean {
  return isInactive(node) || isFalse(node.attributes?.isValidating);
}

/**
 * Removes nodes in a fixed order: the inactive, those that do not validate, the one-node quorums, then all
 * beyond the largest cluster's quorum.
 */
export function applyFilters(network: Fbas, settings: AnalysisSettings): Fbas {
  let fbas = network;
  if (settings.ignoreInactiveNodes) fbas = keepNodes(fbas, (node) => !isInactive(node));
  if (settings.onlyValidating) fbas = keepNodes(fbas, (node) => !isDown(node));
  if (settings.ignoreOneNodeQuorums) fbas = keepNodes(fbas, (node) => !isOneNodeQuorum(node));
  if (!settings.largestCluster) return fbas;
  const { nodes } = fbas;
  return {
    ...fbas,
    nodes: (findClusters(indexFbas(fbas)).at(0)?.largestQuorum ?? []).map((node) => nodes[node]),
  };
}
