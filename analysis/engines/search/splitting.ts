import { type IndexedFbas, NO_SET, range } from '../../../model/indexed-fbas.js';
import { type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { family } from '../../kernel/zdd.js';
import type { Problem } from '../engine.js';
import { type Bits, type BitSystem, sharedCount, toggle } from './bit-system.js';
import { searchDisjointQuorums } from './quorums.js';

/**
 * The nodes that some other node's slice, with them added, may leave unsatisfied. Where nested sets
 * differ, that is hard to decide, and the node is included: too many cost time, but no result.
 */
export function quorumExpanders({ sets, setOf }: IndexedFbas): number[] {
  const distinct = [...new Set(setOf)].filter((set) => set !== NO_SET);
  const implies = (theirs: number, own: number): boolean => {
    if (theirs === own) return true;
    if (own === NO_SET || sets[theirs].inner.length + sets[own].inner.length > 0) return false;
    const useless = sets[theirs].validators.filter((node) => !sets[own].validators.includes(node)).length;
    return sets[theirs].threshold - useless >= sets[own].threshold;
  };
  return range(setOf.length).filter((node) => !distinct.every((set) => implies(set, setOf[node])));
}

/**
 * Algorithm 5 of the paper, as a ZDD, with sound pruning in place of `has_potential`. Quorum expanders
 * must be numbered first, then the rest of the top tier; `candidates` says how many the two are together.
 *
 * The paper tries no other nodes, which loses sets. They can be left out only while the set has no
 * expander and holds no quorum: then each side, with the set, is a quorum, and the intersection of two
 * minimal quorums within those splits already.
 */
export function searchMinimalSplittingSets(
  system: BitSystem,
  table: NodeTable,
  { expanders, candidates }: { expanders: number; candidates: number },
  check: Problem['intersectionCheck'],
): number {
  const faulty = system.deleted;
  const honest = system.bitsOf(range(system.size));
  const expanding = system.bitsOf(range(expanders));
  const found: { bits: Bits; size: number }[] = [];
  const holdsQuorum = (): boolean => {
    const nodes = faulty.slice();
    faulty.fill(0);
    const holds = system.containsQuorum(nodes);
    faulty.set(nodes);
    return holds;
  };
  const judge = (next: number, size: number): number => {
    if (found.some((set) => sharedCount(set.bits, faulty) === set.size)) return ZERO;
    if (!searchDisjointQuorums(system, honest, check)) return extend(next, size);
    found.push({ bits: faulty.slice(), size });
    return ONE;
  };
  // Leaving a node out comes first, so every set is seen after all of its subsets, and is minimal if it is new.
  const extend = (node: number, size: number): number => {
    if (node === system.size || size + 3 > system.size) return ZERO;
    if (node >= candidates && sharedCount(faulty, expanding) === 0 && !holdsQuorum()) return ZERO;
    const without = extend(node + 1, size);
    toggle(faulty, node);
    toggle(honest, node);
    const within = judge(node + 1, size + 1);
    toggle(faulty, node);
    toggle(honest, node);
    return family(table, node, without, within);
  };
  return judge(0, 0);
}
