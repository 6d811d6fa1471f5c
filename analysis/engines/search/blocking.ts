import { range } from '../../../model/indexed-fbas.js';
import { type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { family } from '../../kernel/zdd.js';
import { type BitSystem, toggle } from './bit-system.js';

/**
 * Algorithm 4 of the paper, as a ZDD. A candidate blocks if all nodes outside it hold no quorum;
 * the printed version asks this only of the nodes still to be considered.
 */
export function searchMinimalBlockingSets(system: BitSystem, table: NodeTable): number {
  const candidate: number[] = [];
  const outside = system.bitsOf(range(system.size));
  const discarded = system.bitsOf([]);
  const isNeeded = (node: number): boolean => {
    toggle(outside, node);
    const needed = system.containsQuorum(outside);
    toggle(outside, node);
    return needed;
  };
  const step = (node: number): number => {
    if (!system.containsQuorum(outside)) return candidate.every(isNeeded) ? ONE : ZERO;
    if (system.containsQuorum(discarded)) return ZERO;
    candidate.push(node);
    toggle(outside, node);
    const within = step(node + 1);
    toggle(outside, node);
    candidate.pop();
    toggle(discarded, node);
    const without = step(node + 1);
    toggle(discarded, node);
    return family(table, node, without, within);
  };
  return step(0);
}
