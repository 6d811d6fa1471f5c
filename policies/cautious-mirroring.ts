import type { Policy } from './policy.js';
import { symmetryMirroring } from './symmetry-mirroring.js';
import { neighborsByTier, tierParameters } from './tiers.js';

/**
 * The second clusters that mirroring leaves on the Internet are a few peers who see nobody above them, and so
 * take themselves for the top tier. Here such a node needs a least number of nodes to agree. If it names
 * fewer, it stays out of every quorum, which is better than deciding apart from the rest.
 */
export const cautiousMirroring: Policy = {
  name: 'cautious-mirroring',
  description:
    'As symmetry-mirroring, but a node without higher-tier neighbors needs at least four to agree.',
  parameters: {
    ...tierParameters,
    floor: {
      default: 4,
      min: 1,
      integer: true,
      description: 'the least threshold of a node without higher-tier neighbors',
    },
  },
  stateless: true,
  configure(context) {
    const mirrored = symmetryMirroring.configure(context);
    const floor = Number(context.params.floor);
    if (mirrored.threshold >= floor || neighborsByTier(context).higher.length > 0) return mirrored;
    return { threshold: floor, validators: mirrored.validators };
  },
};
