import { branch, or, upwardClosure, whenFalse, whenTrue } from '../../kernel/bdd.js';
import { MISS, type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import type { Encoding } from './constraints.js';

/** Two levels a node: 2·node is "faulty" and, if it is not, 2·node + 1 is "member". */
export function faultyEncoding(table: NodeTable, mayBeFaulty: readonly boolean[]): Encoding {
  const choose = (node: number, absent: number, member: number, faulty: number): number => {
    const honest = branch(table, 2 * node + 1, absent, member);
    return mayBeFaulty[node] ? branch(table, 2 * node, honest, faulty) : honest;
  };
  return {
    agrees: (node) => choose(node, ZERO, ONE, ONE),
    isNoMember: (node, rest) => choose(node, rest, ZERO, rest),
  };
}

/**
 * The monotone BDD, one level a node, of "these nodes contain a splitting set".
 *
 * Two copies of the constraints are walked together, one for each of two disjoint quorums. Each node is
 * faulty in both or offered to one side. A side *starts* at its first member, which makes it non-empty.
 * From there on it follows the constraints closed upward, so an offered node can only help, and no node
 * need be withheld from both. Closing only what started sides reach, instead of the whole function
 * "contains a quorum", is what keeps the diagrams small.
 */
export function containsSplittingSet(
  table: NodeTable,
  constraints: number,
  mayBeFaulty: readonly boolean[],
): number {
  const n = mayBeFaulty.length;
  const close = upwardClosure(table, constraints, (level) => level % 2 === 1);
  const faulty = (f: number, node: number): number => whenTrue(table, f, 2 * node);
  const absent = (f: number, node: number): number =>
    whenFalse(table, whenFalse(table, f, 2 * node), 2 * node + 1);
  const member = (f: number, node: number): number =>
    whenTrue(table, whenFalse(table, f, 2 * node), 2 * node + 1);
  const BOTH = table.claimOperations();
  const FIRST = table.claimOperations(n);
  const NEITHER = table.claimOperations(n);

  const bothStarted = (a: number, b: number): number => {
    if (a > b) return bothStarted(b, a);
    if (a === ZERO) return ZERO;
    if (b === ONE) return ONE;
    const known = table.recall(BOTH, a, b);
    if (known !== MISS) return known;
    const node = Math.min(table.level(a), table.level(b)) >> 1;
    const aWithout = absent(a, node);
    const aWith = member(a, node);
    const bWithout = absent(b, node);
    const bWith = member(b, node);
    // A node that is of no use to one side goes to the other.
    let result = aWith === aWithout ? ZERO : bothStarted(aWith, bWithout);
    if (result !== ONE && (aWith === aWithout || bWith !== bWithout))
      result = or(table, result, bothStarted(aWithout, bWith));
    if (result !== ONE && mayBeFaulty[node]) {
      result = branch(table, node, result, or(table, result, bothStarted(faulty(a, node), faulty(b, node))));
    }
    return table.remember(BOTH, a, b, result);
  };

  const firstStarted = (a: number, b: number, node: number): number => {
    if (a === ZERO || b === ZERO || node === n) return ZERO;
    const known = table.recall(FIRST + node, a, b);
    if (known !== MISS) return known;
    let result = firstStarted(member(a, node), absent(b, node), node + 1);
    if (result !== ONE && absent(a, node) !== ZERO)
      result = or(table, result, bothStarted(absent(a, node), close(member(b, node))));
    if (result !== ONE && mayBeFaulty[node]) {
      result = branch(
        table,
        node,
        result,
        or(table, result, firstStarted(faulty(a, node), faulty(b, node), node + 1)),
      );
    }
    return table.remember(FIRST + node, a, b, result);
  };

  const neitherStarted = (f: number, node: number): number => {
    if (f === ZERO || node === n) return ZERO;
    const known = table.recall(NEITHER + node, f, f);
    if (known !== MISS) return known;
    let result = neitherStarted(absent(f, node), node + 1);
    if (result !== ONE)
      result = or(table, result, firstStarted(close(member(f, node)), absent(f, node), node + 1));
    if (result !== ONE && mayBeFaulty[node])
      result = branch(table, node, result, or(table, result, neitherStarted(faulty(f, node), node + 1)));
    return table.remember(NEITHER + node, f, f, result);
  };

  return neitherStarted(constraints, 0);
}
