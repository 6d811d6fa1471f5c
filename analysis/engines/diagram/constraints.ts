import { type IndexedFbas, namedBy, NO_SET } from '../../../model/indexed-fbas.js';
import { and, atLeast, branch, or } from '../../kernel/bdd.js';
import { type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';

/** How a node's state is spread over the levels of a diagram. */
export interface Encoding {
  /** The function "this node counts towards a threshold". */
  agrees(node: number): number;
  /** The function "this node is no member, and `rest` holds", where `rest` lies wholly below the node. */
  isNoMember(node: number, rest: number): number;
}

/** One level a node, true for members. */
export function memberEncoding(table: NodeTable): Encoding {
  return {
    agrees: (node) => branch(table, node, ZERO, ONE),
    isNoMember: (node, rest) => branch(table, node, rest, ZERO),
  };
}

/** Says, after so many of all the constraints, how many nodes the diagram has at most; may throw to stop the work. */
export type Checkpoint = (done: number, total: number, size: number) => void;

const SMALL_TABLE = 1 << 15;
const FIRST_REPORT = 1 << 12;

/**
 * The BDD of "every member's quorum set is satisfied", which the empty set meets too, and of `given`.
 * Nodes are numbered from the top level down. It collects the table's garbage, so no earlier node survives it.
 */
export function buildConstraints(
  table: NodeTable,
  fbas: IndexedFbas,
  encoding: Encoding,
  checkpoint?: Checkpoint,
  given = ONE,
): number {
  const usersOf = new Map<number, number[]>();
  for (let node = fbas.ids.length - 1; node >= 0; node--) {
    const users = usersOf.get(fbas.setOf[node]) ?? [];
    users.push(node);
    usersOf.set(fbas.setOf[node], users);
  }
  let built = new Map<number, number>([[NO_SET, ZERO]]);
  const satisfied = (set: number): number => {
    let f = built.get(set);
    if (f === undefined) {
      const { threshold, validators, inner } = fbas.sets[set];
      const entries = [...validators.map((node) => encoding.agrees(node)), ...inner.map(satisfied)];
      f = atLeast(table, threshold, entries);
      built.set(set, f);
    }
    return f;
  };
  // Small quorum sets first: they rule out the most for the least growth.
  const constraints = Array.from(usersOf, ([set, users]) => ({
    set,
    users,
    size: namedBy(fbas, set).length,
  })).sort((a, b) => a.size - b.size);
  let all = given;
  let isCollected = false;
  let kept = SMALL_TABLE;
  constraints.forEach(({ set, users }, i) => {
    const noneIsMember = users.reduce((rest, node) => encoding.isNoMember(node, rest), ONE);
    all = and(table, all, or(table, noneIsMember, satisfied(set)));
    if (table.size < 3 * kept && i + 1 < constraints.length) {
      // Until it is first collected, the size of the table stands in for that of the diagram.
      if (!isCollected && table.size > FIRST_REPORT) checkpoint?.(i + 1, constraints.length, table.size);
      return;
    }
    isCollected = true;
    all = table.collect(all);
    built = new Map([[NO_SET, ZERO]]);
    kept = Math.max(SMALL_TABLE, table.size);
    checkpoint?.(i + 1, constraints.length, table.size);
  });
  return all;
}
