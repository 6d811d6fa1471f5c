// Readers and simulations give sound networks, but a program can pass in anything. A validator that is
// written as a number would match no node, and silently change the result.
import type { Fbas } from '../../model/fbas.js';
import { Numbering } from '../../model/numbering.js';
import { isThreshold, MAX_NESTING } from '../../model/quorum-set.js';
import { InputError, quote } from '../../support/errors.js';

const SMALL = 16;

type Unchecked = Partial<Record<string, unknown>> | null | undefined;

/** By index, which is several times quicker on a frozen list. */
function areTexts(values: readonly unknown[]): boolean {
  for (let i = 0; i < values.length; i++) if (typeof values[i] !== 'string') return false;
  return true;
}

function faultOf(quorumSet: Unchecked, checked: Set<unknown>, depth: number): string | undefined {
  if (checked.has(quorumSet)) return undefined;
  if (depth > MAX_NESTING) return `it contains itself, or nests deeper than ${MAX_NESTING} levels`;
  const { threshold, validators, innerQuorumSets = [] } = quorumSet ?? {};
  if (!isThreshold(threshold))
    return `the threshold must be a whole number of at least 0, not ${quote(threshold)}`;
  if (!Array.isArray(validators) || !areTexts(validators))
    return `validators must be an array of strings, not ${quote(validators)}`;
  if (!Array.isArray(innerQuorumSets))
    return `innerQuorumSets must be an array, not ${quote(innerQuorumSets)}`;
  for (let i = 0; i < innerQuorumSets.length; i++) {
    const fault = faultOf(innerQuorumSets[i] as Unchecked, checked, depth + 1);
    if (fault) return fault;
  }
  // Many nodes can share one large set. Remembering the small ones would cost more than it saves.
  if (validators.length > SMALL || innerQuorumSets.length > 0) checked.add(quorumSet);
  return undefined;
}

export function checkFbas(fbas: Fbas): void {
  const nodes = (fbas as unknown as Unchecked)?.nodes;
  if (!Array.isArray(nodes)) {
    throw new InputError(
      'analyze takes an FBAS, { nodes: [{ id, quorumSet }] }, such as simulate and readNetwork resolve to',
    );
  }
  const numbering = new Numbering();
  const checked = new Set<unknown>();
  for (const node of nodes as Unchecked[]) {
    const { id, quorumSet } = node ?? {};
    if (typeof id !== 'string') throw new InputError(`a node's id must be a string, not ${quote(id)}`);
    if (numbering.numberOf(id) !== undefined) throw new InputError(`node ${quote(id)} is described twice`);
    numbering.add(id);
    const fault = quorumSet ? faultOf(quorumSet, checked, 1) : undefined;
    if (fault) throw new InputError(`the quorum set of node ${quote(id)} is invalid: ${fault}`);
  }
}
