import { flatQuorumSet, type Policy } from './policy.js';
import { neighborsByTier, tierParameters } from './tiers.js';

export const higherTierNeighbors: Policy = {
  name: 'higher-tier-neighbors',
  description: 'A node trusts itself and its higher-tier neighbors, or its peers if it has none.',
  parameters: tierParameters,
  stateless: true,
  configure(context) {
    const { higher, peers } = neighborsByTier(context);
    return flatQuorumSet([context.node, ...(higher.length > 0 ? higher : peers)], context);
  },
};
