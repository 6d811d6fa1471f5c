import { Cascade } from '../../../model/cascade.js';
import { type Fbas, keepNodes } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { type QuorumSet, validatorsOf } from '../../../model/quorum-set.js';

/**
 * What has become of a cluster after an attack: its former members, and whoever the honest ones now rely on.
 * The attack's nodes stay, since they may lie, but naming a node does not let them draw it into the cluster.
 */
export function clusterOf(fbas: Fbas, members: Iterable<string>, attack: ReadonlySet<string>): Fbas {
  const indexed = indexFbas(fbas);
  const standing = new Set(new Cascade(indexed).largestQuorum().map((node) => indexed.ids[node]));
  const quorumSets = new Map(fbas.nodes.map(({ id, quorumSet }) => [id, quorumSet]));
  const reached = new Set(members);
  const walked = new Set<QuorumSet>();
  for (const id of reached) {
    const quorumSet = quorumSets.get(id);
    if (!quorumSet || attack.has(id) || walked.has(quorumSet)) continue;
    walked.add(quorumSet);
    for (const validator of validatorsOf(quorumSet)) if (standing.has(validator)) reached.add(validator);
  }
  return keepNodes(fbas, ({ id }) => reached.has(id) || attack.has(id));
}
