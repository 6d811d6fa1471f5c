// The two kinds of top tier on which the paper measures how analysis scales.
import type { Fbas } from '../../model/fbas.js';
import { range } from '../../model/indexed-fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import { thresholdRule } from '../../model/threshold.js';

const sharing = (ids: string[], quorumSet: QuorumSet): Fbas => ({
  nodes: ids.map((id) => ({ id, quorumSet })),
});

/** A classical 3f+1 system. */
export function flatTier(nodes: number): Fbas {
  const validators = range(nodes).map(String);
  return sharing(validators, { threshold: thresholdRule()(nodes), validators });
}

/** Organizations of three nodes, of which two must agree, as in Stellar. */
export function stellarLikeTier(organizations: number): Fbas {
  const innerQuorumSets = range(organizations).map((i) => ({
    threshold: 2,
    validators: [0, 1, 2].map((j) => String(3 * i + j)),
  }));
  return sharing(range(3 * organizations).map(String), {
    threshold: thresholdRule()(organizations),
    validators: [],
    innerQuorumSets,
  });
}
