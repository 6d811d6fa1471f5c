import { branch, or, upwardClosure } from '../../kernel/bdd.js';
import { MISS, type NodeTable, ONE, type Tally, ZERO } from '../../kernel/node-table.js';
import { ifAbsent, ifFaulty, ifMember, isMemberLevel } from './faulty-encoding.js';
import { pairWalk } from './pair-walk.js';

/**
 * The monotone BDD, one level a node, of "these nodes contain a splitting set".
 *
 * Two copies of the constraints are walked together, one for each of two disjoint quorums. Each node is
 * faulty in both or offered to one side. A side *starts* at its first member, which makes it non-empty.
 * From there on it follows the constraints closed upward, so an offered node can only help, and no node
 * need be withheld from both. Closing only what started sides reach, instead of the whole function
 * "contains a quorum", is what keeps the diagrams small.
 *
 * With `needsTop`, one of the quorums must contain node 0.
 */
export function containsSplittingSet(
  table: NodeTable,
  constraints: number,
  mayBeFaulty: readonly boolean[],
  tally?: Tally,
  needsTop = false,
): number {
  const n = mayBeFaulty.length;
  const close = upwardClosure(table, constraints, isMemberLevel, tally);
  const faulty = (f: number, node: number): number => ifFaulty(table, f, node);
  const absent = (f: number, node: number): number => ifAbsent(table, f, node);
  const member = (f: number, node: number): number => ifMember(table, f, node);
  const FIRST = table.claimOperations(n);
  const NEITHER = table.claimOperations(n);

  // A started side stays non-empty if a later member turns faulty, so this part is monotone as it is.
  const bothStarted = pairWalk(table, mayBeFaulty, 'both');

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

  if (needsTop) return firstStarted(close(member(constraints, 0)), absent(constraints, 0), 1);
  return neitherStarted(constraints, 0);
}
