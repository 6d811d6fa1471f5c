import type { QuorumSet } from '../model/quorum-set.js';
import type { Policy } from './policy.js';
import { neighborsByTier, tierParameters } from './tiers.js';

/**
 * After stellar-core's automatic configuration. In a graph each node is an organization of its own, whose
 * strict majority is the node; and stellar-core's threshold n − ⌊(n−1)/3⌋ equals our default.
 */
export const qualityTiers: Policy = {
  name: 'quality-tiers',
  description:
    'Higher-tier neighbors, peers and lower-tier neighbors as nested levels, each one entry in the level above.',
  parameters: tierParameters,
  stateless: true,
  configure(context) {
    const { higher, peers, lower } = neighborsByTier(context);
    const [highest = [], ...rest] = [higher, peers, lower].filter((level) => level.length > 0);
    const nest = ([validators, ...below]: string[][]): QuorumSet => {
      const innerQuorumSets = below.length > 0 ? [nest(below)] : [];
      return {
        threshold: context.thresholdFor(validators.length + innerQuorumSets.length),
        validators,
        innerQuorumSets,
      };
    };
    return nest([[context.node, ...highest], ...rest]);
  },
};
