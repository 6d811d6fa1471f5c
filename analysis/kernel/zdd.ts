// Zero-suppressed diagrams (Minato, 1993): a node is a family of sets, and a skipped level is in none of them.
import { and, branch, or } from './bdd.js';
import { MISS, type NodeTable, ONE, type Packed, type Tally, ZERO } from './node-table.js';

const DIFFERENCE = -3;

/** The sets of `without`, and those of `within` with the element at `level` added. */
export function family(table: NodeTable, level: number, without: number, within: number): number {
  return within === ZERO ? without : table.unique(level, without, within);
}

export function difference(table: NodeTable, a: number, others: number): number {
  if (a === ZERO) return ZERO;
  const level = table.level(a);
  let b = others;
  while (table.level(b) < level) b = table.low(b);
  if (a === b) return ZERO;
  if (b === ZERO) return a;
  const known = table.recall(DIFFERENCE, a, b);
  if (known !== MISS) return known;
  const isShared = table.level(b) === level;
  const without = difference(table, table.low(a), isShared ? table.low(b) : b);
  const within = isShared ? difference(table, table.high(a), table.high(b)) : table.high(a);
  return table.remember(DIFFERENCE, a, b, family(table, level, without, within));
}

/**
 * The minimal sets that make a monotone BDD true (Rauzy, 1993) or, for `dual`, whose absence makes it false.
 * A plain difference suffices: a minimal solution with the top element that works without it is minimal there too.
 */
export function minimalSolutions(table: NodeTable, root: number, dual = false, tally?: Tally): number {
  const solved = table.memo(root);
  const solve = (f: number): number => {
    if (f <= ONE) return dual ? ONE - f : f;
    if (solved[f] !== MISS) return solved[f];
    const without = solve(dual ? table.high(f) : table.low(f));
    const within = solve(dual ? table.low(f) : table.high(f));
    solved[f] = family(table, table.level(f), without, difference(table, within, without));
    if (tally) tally.done++;
    return solved[f];
  };
  return solve(root);
}

/** The monotone BDD of "holds a whole set of the family", with each level moved to `levelOf[level]`. */
export function supersets(table: NodeTable, { nodes, root }: Packed, levelOf: readonly number[]): number {
  const made = table.memo(root);
  made.set([ZERO, ONE]);
  for (let node = 2; node <= root; node++) {
    const variable = branch(table, levelOf[nodes[3 * node]], ZERO, ONE);
    made[node] = or(table, made[nodes[3 * node + 1]], and(table, variable, made[nodes[3 * node + 2]]));
  }
  return made[root];
}

/** The family of these sets of levels. */
export function familyOf(table: NodeTable, sets: readonly (readonly number[])[]): number {
  const build = (sorted: number[][], depth: number): number => {
    const byNext = new Map<number, number[][]>();
    for (const set of sorted) {
      if (set.length <= depth) continue;
      const group = byNext.get(set[depth]) ?? [];
      group.push(set);
      byNext.set(set[depth], group);
    }
    let result = sorted.some((set) => set.length === depth) ? ONE : ZERO;
    for (const [level, group] of [...byNext].sort(([a], [b]) => b - a))
      result = family(table, level, result, build(group, depth + 1));
    return result;
  };
  return build(
    sets.map((set) => set.toSorted((a, b) => a - b)),
    0,
  );
}

/** The sets of a family that have, or that lack, the element at `level`. */
export function selectBy(
  table: NodeTable,
  { nodes, root }: Packed,
  level: number,
  isMember: boolean,
): number {
  const made = table.memo(root);
  made.set([ZERO, ONE]);
  for (let node = 2; node <= root; node++) {
    const own = nodes[3 * node];
    const child = (each: number): number =>
      isMember && own < level && nodes[3 * each] > level ? ZERO : made[each];
    const without = own === level && isMember ? ZERO : child(nodes[3 * node + 1]);
    made[node] = family(table, own, without, own === level && !isMember ? ZERO : child(nodes[3 * node + 2]));
  }
  return isMember && nodes[3 * root] > level ? ZERO : made[root];
}

export function contains({ nodes, root }: Packed, levels: readonly number[]): boolean {
  let node = root;
  for (const level of levels.toSorted((a, b) => a - b)) {
    while (nodes[3 * node] < level) node = nodes[3 * node + 1];
    if (nodes[3 * node] !== level) return false;
    node = nodes[3 * node + 2];
  }
  while (node > ONE) node = nodes[3 * node + 1];
  return node === ONE;
}

/** The levels that occur in some set. */
export function elementsOf({ nodes }: Packed): number[] {
  const levels = new Set<number>();
  for (let at = 6; at < nodes.length; at += 3) levels.add(nodes[at]);
  return [...levels];
}

/** A smallest set among those that have only allowed levels. */
export function smallestSet(
  { nodes, root }: Packed,
  isAllowed: (level: number) => boolean = () => true,
): number[] | undefined {
  const least = new Float32Array(root + 2);
  least[ZERO] = Infinity;
  const sizeWithin = (node: number): number =>
    isAllowed(nodes[3 * node]) ? least[nodes[3 * node + 2]] + 1 : Infinity;
  for (let node = 2; node <= root; node++)
    least[node] = Math.min(least[nodes[3 * node + 1]], sizeWithin(node));
  if (least[root] === Infinity) return undefined;
  const set: number[] = [];
  for (let node = root; node > ONE;) {
    const isTaken = sizeWithin(node) === least[node];
    if (isTaken) set.push(nodes[3 * node]);
    node = nodes[3 * node + (isTaken ? 2 : 1)];
  }
  return set;
}
