import type { Parameters } from '../support/parameters.js';
import type { PolicyContext } from './policy.js';

export const tierParameters: Parameters = {
  tierFactor: {
    default: 2,
    min: 1,
    description: 'a neighbor is of a higher tier from this multiple of the rank',
  },
};

export interface Tiers {
  higher: string[];
  peers: string[];
  lower: string[];
}

/** The paper's tierness heuristics. Every neighbor is higher than a node of rank 0. */
export function neighborsByTier({ node, neighbors, rank, params }: PolicyContext): Tiers {
  const factor = Number(params.tierFactor);
  const own = rank(node);
  const tiers: Tiers = { higher: [], peers: [], lower: [] };
  for (const neighbor of neighbors(node)) {
    const theirs = rank(neighbor);
    if (theirs >= factor * own) tiers.higher.push(neighbor);
    else if (factor * theirs > own) tiers.peers.push(neighbor);
    else tiers.lower.push(neighbor);
  }
  return tiers;
}
