// Algorithms 1 to 3 of the paper. Nodes are numbered in the order in which they are tried.
import type { QuorumPair } from '../engine.js';
import { type Bits, type BitSystem, has, membersOf, sharedCount, toggle } from './bit-system.js';

function isMinimalQuorum(system: BitSystem, quorum: Bits): boolean {
  return membersOf(quorum).every((node) => {
    toggle(quorum, node);
    const holdsAnother = system.containsQuorum(quorum);
    toggle(quorum, node);
    return !holdsAnother;
  });
}

/**
 * Algorithm 1: branch and bound over the minimal quorums of at most `maxSize` nodes. `found` makes the
 * value of a branch that ends in one, and `join` that of a fork, so a caller can collect them or build a ZDD.
 */
export function searchMinimalQuorums(
  system: BitSystem,
  nodes: Bits,
  maxSize: number,
  found: (quorum: Bits) => number,
  join: (node: number, without: number, within: number) => number,
): number {
  const candidate = system.bitsOf([]);
  // The candidate and the nodes still to be considered.
  const available = system.largestQuorum(nodes).slice();
  const order = membersOf(available);
  const step = (next: number, size: number): number => {
    if (system.isQuorum(candidate)) return isMinimalQuorum(system, candidate) ? found(candidate) : 0;
    if (next === order.length || size === maxSize || !system.isSatisfiable(candidate, available)) return 0;
    const node = order[next];
    toggle(candidate, node);
    const within = step(next + 1, size + 1);
    toggle(candidate, node);
    toggle(available, node);
    const without = step(next + 1, size);
    toggle(available, node);
    return join(node, without, within);
  };
  return step(0, 0);
}

class Found extends Error {
  constructor(readonly pair: QuorumPair) {
    super();
  }
}

/**
 * Two disjoint quorums among the nodes, if there are any. `pairwise` is Algorithm 2, which compares all minimal
 * quorums. `complement` is Algorithm 3, which looks for a quorum beside each one that has at most half the nodes.
 */
export function searchDisjointQuorums(
  system: BitSystem,
  nodes: Bits,
  check: 'pairwise' | 'complement',
): QuorumPair | undefined {
  const all = membersOf(system.largestQuorum(nodes));
  const earlier: Bits[] = [];
  const partnerOf = (quorum: Bits): Bits | undefined => {
    if (check === 'pairwise') {
      earlier.push(quorum.slice());
      return earlier.find((other) => sharedCount(quorum, other) === 0);
    }
    const others = system.bitsOf(all.filter((node) => !has(quorum, node)));
    return system.containsQuorum(others) ? system.largestQuorum(others) : undefined;
  };
  const visit = (quorum: Bits): number => {
    const partner = partnerOf(quorum);
    if (partner) throw new Found([membersOf(quorum), membersOf(partner)]);
    return 0;
  };
  try {
    searchMinimalQuorums(system, nodes, check === 'pairwise' ? all.length : all.length >> 1, visit, () => 0);
  } catch (error) {
    if (error instanceof Found) return error.pair;
    throw error;
  }
  return undefined;
}
