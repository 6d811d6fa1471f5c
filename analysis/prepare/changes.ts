// What if some nodes had other quorum sets?
import type { Fbas } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import type { Control } from '../../support/control.js';
import { InputError, quote } from '../../support/errors.js';
import { nearestName } from '../../support/names.js';
import { listed } from '../../support/text.js';
import { checkFbas } from './check-fbas.js';
import { idsAndNames, resolveNodes } from './names.js';

export type Changes = ReadonlyMap<string, QuorumSet>;

const has = ({ nodes }: Fbas, id: string): boolean => nodes.some((node) => node.id === id);

/** The given keys are ids or names. One that is neither is the id of a new node. */
export function changesById(fbas: Fbas, quorumSets: Readonly<Record<string, QuorumSet>> = {}): Changes {
  const changes = new Map<string, QuorumSet>();
  for (const [key, quorumSet] of Object.entries(quorumSets)) {
    const isName = fbas.nodes.some(({ name }) => name === key);
    const id = isName ? resolveNodes(fbas, [key])[0] : key;
    if (changes.has(id)) throw new InputError(`node ${quote(id)} gets two quorum sets, by id and by name`);
    changes.set(id, quorumSet);
  }
  return changes;
}

export function reconfigured(fbas: Fbas, changes: Changes, { onWarning }: Control = {}): Fbas {
  if (changes.size === 0) return fbas;
  const added = [...changes.keys()].filter((id) => !has(fbas, id));
  // A misspelled name would otherwise pass for a harmless change.
  for (const id of added) {
    const near = nearestName(id, idsAndNames(fbas));
    const hint = near === undefined ? '' : `. Did you mean ${quote(near)}?`;
    onWarning?.(`not described in the network, so added as new: ${quote(id)}${hint}`);
  }
  const nodes = [...fbas.nodes, ...added.map((id) => ({ id }))].map((node) =>
    changes.has(node.id) ? { ...node, quorumSet: changes.get(node.id) } : node,
  );
  checkFbas({ nodes });
  return { ...fbas, nodes };
}

/** The result would otherwise read as if the change were harmless. */
export function warnOfLostChanges(changes: Changes, left: Fbas, { onWarning }: Control): void {
  const lost = [...changes.keys()].filter((id) => !has(left, id));
  if (lost.length > 0)
    onWarning?.(
      `with its new quorum set, the node is filtered out or faulty, so the result does not show it running: ${listed(lost)}`,
    );
}
