import { branch, or } from '../../kernel/bdd.js';
import { MISS, type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { ifAbsent, ifFaulty, ifMember } from './faulty-encoding.js';

/**
 * Makes the operation that takes two functions in the faulty encoding, and gives the BDD, one level a node,
 * of "with these nodes faulty, both hold for disjoint sets of members". It may take in supersets of such sets
 * too. If either function is closed upward in its members, no node need be withheld from both.
 */
export function pairWalk(
  table: NodeTable,
  mayBeFaulty: readonly boolean[],
  closed: 'neither' | 'second' | 'both',
): (a: number, b: number) => number {
  const operation = table.claimOperations();
  const isFirstClosed = closed === 'both';
  const isSecondClosed = closed !== 'neither';
  const isSymmetric = isFirstClosed === isSecondClosed;
  const walk = (a: number, b: number): number => {
    if (isSymmetric && a > b) return walk(b, a);
    if (a === ZERO || b === ZERO) return ZERO;
    if (a === ONE && b === ONE) return ONE;
    const known = table.recall(operation, a, b);
    if (known !== MISS) return known;
    const node = Math.min(table.level(a), table.level(b)) >> 1;
    const aWithout = ifAbsent(table, a, node);
    const aWith = ifMember(table, a, node);
    const bWithout = ifAbsent(table, b, node);
    const bWith = ifMember(table, b, node);
    const mattersToA = aWith !== aWithout;
    const mattersToB = bWith !== bWithout;
    let result = mattersToA ? walk(aWith, bWithout) : ZERO;
    if (mattersToB && result !== ONE) result = or(table, result, walk(aWithout, bWith));
    const isCovered = (mattersToA && isFirstClosed) || (mattersToB && isSecondClosed);
    if (!isCovered && result !== ONE) result = or(table, result, walk(aWithout, bWithout));
    // Where the others split without this node, they contain a splitting set with it too.
    if (mayBeFaulty[node] && result !== ONE)
      result = branch(table, node, result, walk(ifFaulty(table, a, node), ifFaulty(table, b, node)));
    return table.remember(operation, a, b, result);
  };
  return walk;
}

/** Makes the operation that gives the BDD, one level a node, of "with just these nodes faulty, f can hold". */
export function soloWalk(table: NodeTable, mayBeFaulty: readonly boolean[]): (f: number) => number {
  const operation = table.claimOperations();
  const walk = (f: number): number => {
    if (f <= ONE) return f;
    const known = table.recall(operation, f, f);
    if (known !== MISS) return known;
    const node = table.level(f) >> 1;
    let result = or(table, walk(ifAbsent(table, f, node)), walk(ifMember(table, f, node)));
    if (mayBeFaulty[node]) result = branch(table, node, result, walk(ifFaulty(table, f, node)));
    return table.remember(operation, f, f, result);
  };
  return walk;
}
