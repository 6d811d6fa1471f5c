import type { Quantity } from '../../../measures/quantity.js';

/** What is proved of a top tier. It is exact if nobody is undecided. */
export interface Membership {
  members: string[];
  /** Nodes of the core that a limit left neither in nor out. */
  undecided: string[];
}

/** How many nodes are in the one top tier and not in the other. */
export function countOnlyIn(one: Membership, other: Membership): Quantity {
  const surelyOther = new Set(other.members);
  const possiblyOther = new Set([...other.members, ...other.undecided]);
  return {
    atLeast: one.members.filter((id) => !possiblyOther.has(id)).length,
    atMost: [...one.members, ...one.undecided].filter((id) => !surelyOther.has(id)).length,
  };
}

export function countInBoth(one: Membership, other: Membership): Quantity {
  const surelyOther = new Set(other.members);
  const possiblyOther = new Set([...other.members, ...other.undecided]);
  return {
    atLeast: one.members.filter((id) => surelyOther.has(id)).length,
    atMost: [...one.members, ...one.undecided].filter((id) => possiblyOther.has(id)).length,
  };
}
