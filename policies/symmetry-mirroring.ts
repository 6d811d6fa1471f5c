import { validatorsOf } from '../model/quorum-set.js';
import { higherTierNeighbors } from './higher-tier-neighbors.js';
import { flatQuorumSet, type Policy } from './policy.js';
import { tierParameters } from './tiers.js';

export const symmetryMirroring: Policy = {
  name: 'symmetry-mirroring',
  description: 'As higher-tier-neighbors, plus the validators of each chosen node that trusts it back.',
  parameters: tierParameters,
  configure(context) {
    const picked = higherTierNeighbors.configure(context).validators;
    const validators = new Set(picked);
    for (const other of picked) {
      const theirs = validatorsOf(context.quorumSetOf(other));
      if (other !== context.node && theirs.includes(context.node))
        for (const id of theirs) validators.add(id);
    }
    return flatQuorumSet([...validators], context);
  },
};
