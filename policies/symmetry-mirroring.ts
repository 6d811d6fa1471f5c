import { validatorsOf } from '../model/quorum-set.js';
import { higherTierNeighbors } from './higher-tier-neighbors.js';
import { flatQuorumSet, type Policy } from './policy.js';
import { tierParameters } from './tiers.js';

/** Quicker than `includes`, in which mirroring would spend a fifth of its time. */
function names(validators: readonly string[], id: string): boolean {
  for (let i = 0; i < validators.length; i++) if (validators[i] === id) return true;
  return false;
}

export const symmetryMirroring: Policy = {
  name: 'symmetry-mirroring',
  description: 'As higher-tier-neighbors, plus the validators of each chosen node that trusts it back.',
  parameters: tierParameters,
  stateless: true,
  configure(context) {
    const picked = higherTierNeighbors.configure(context).validators;
    const mirrored: string[] = [];
    for (const other of picked) {
      if (other === context.node) continue;
      const theirs = validatorsOf(context.quorumSetOf(other));
      if (names(theirs, context.node)) for (const id of theirs) mirrored.push(id);
    }
    return flatQuorumSet(mirrored.length > 0 ? [...new Set([...picked, ...mirrored])] : picked, context);
  },
};
