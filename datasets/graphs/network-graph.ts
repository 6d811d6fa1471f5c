import type { Fbas } from '../../model/fbas.js';
import { validatorsOf } from '../../model/quorum-set.js';
import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import type { Source } from '../input.js';
import { flattened, warnOfUnread } from './attribute-values.js';

/** Who names whom, at any depth of a quorum set. A node's other fields become its attributes. */
export function graphOfNetwork(source: Source, { nodes, organizations = [] }: Fbas): TrustGraph {
  const graph = new TrustGraphBuilder();
  const unread = new Set<string>();
  for (const { id, name, quorumSet, attributes } of nodes) {
    graph.addNode(id, flattened({ name, ...attributes }, unread));
    for (const validator of quorumSet ? validatorsOf(quorumSet) : []) graph.addEdge(id, validator);
  }
  const described = new Set(nodes.map(({ id }) => id));
  for (const { id: organizationId, name: organization, validators } of organizations) {
    const attributes = flattened({ organizationId, organization }, unread);
    for (const id of validators) if (described.has(id)) graph.addNode(id, attributes);
  }
  source.warn('this is a network, so each node was taken to trust those that its quorum set names');
  warnOfUnread(source, unread);
  return graph.build();
}
