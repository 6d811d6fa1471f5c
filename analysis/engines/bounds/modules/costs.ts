// What it takes of faulty nodes to use a module. An organization that needs t of n validators costs n − t + 1 to
// stop, 2t − n to count for both sides of a split, and t to count for a side that does not satisfy its members.
import { Cascade } from '../../../../model/cascade.js';
import type { IndexedFbas } from '../../../../model/indexed-fbas.js';
import { afterDeleting } from '../../isolation.js';
import { cheapest, type Contracted, leavesOf, type Tree } from '../../modules.js';
import type { Example } from '../size-by-size.js';

interface Division {
  faulty: number[];
  sides: [number[], number[]];
}

/** The fewest faulty nodes with which two sides both satisfy the tree, and the honest nodes that each needs. */
function cheapestDivision(tree: Tree): Division {
  if (typeof tree === 'number') return { faulty: [tree], sides: [[], []] };
  const { threshold, entries } = tree;
  const options = entries.map((entry) => ({ entry, ...cheapestDivision(entry) }));
  options.sort((a, b) => a.faulty.length - b.faulty.length);
  const shared = options.splice(0, Math.max(0, 2 * threshold - entries.length));
  const lacking = threshold - shared.length;
  const sideOf = (side: number): number[] => [
    ...shared.flatMap(({ sides }) => sides[side]),
    ...options.slice(side * lacking, (side + 1) * lacking).flatMap(({ entry }) => cheapest(entry, 'satisfy')),
  ];
  return { faulty: shared.flatMap(({ faulty }) => faulty), sides: [sideOf(0), sideOf(1)] };
}

/** The costs of each module in a split. */
export interface SplitCosts {
  /** To count for both sides, if both satisfy its quorum set, and if not. */
  shared: number[];
  bought: number[];
  /** Whether it is satisfied without one of its nodes, which is then free to join either side. */
  hasSpare: boolean[];
}

export function splitCostsOf({ trees }: Contracted): SplitCosts {
  const bought = trees.map((tree) => cheapest(tree, 'satisfy').length);
  return {
    shared: trees.map((tree) => cheapestDivision(tree).faulty.length),
    bought,
    hasSpare: trees.map((tree, module) => bought[module] < leavesOf(tree).length),
  };
}

/** The sides that a module counts for with honest nodes. One that is bought counts for both without any. */
export const ROLE = { none: 0, first: 1, second: 2, shared: 3, bought: 4 };

/**
 * The split of the network's nodes for these roles of its modules, if they make one. A side may have no honest
 * node but a spare one of its anchor, a module whose quorum set it satisfies.
 */
export function splitOfRoles(
  fbas: IndexedFbas,
  { trees }: Contracted,
  roles: ArrayLike<number>,
  anchors: readonly number[],
): Example | undefined {
  const faulty: number[] = [];
  const sides: number[][] = [[], []];
  trees.forEach((tree, module) => {
    const role = roles[module];
    if (role === ROLE.bought) faulty.push(...cheapest(tree, 'satisfy'));
    else if (role === ROLE.shared) {
      const division = cheapestDivision(tree);
      faulty.push(...division.faulty);
      division.sides.forEach((nodes, side) => sides[side].push(...nodes));
    } else if (role !== ROLE.none) sides[role - 1].push(...cheapest(tree, 'satisfy'));
  });
  const used = new Set([...faulty, ...sides.flat()]);
  anchors.forEach((anchor, side) => {
    const leaves = leavesOf(trees[anchor]);
    const spare = leaves.find((node) => !used.has(node));
    if (spare === undefined || leaves.some((node) => sides[side].includes(node))) return;
    sides[side].push(spare);
    used.add(spare);
  });
  const [first, second] = sides.map((side) => {
    const { rest } = afterDeleting(fbas, faulty, side);
    return new Cascade(rest).largestQuorum().map((node) => side[node]);
  });
  return first.length > 0 && second.length > 0 ? { set: faulty, separated: [first, second] } : undefined;
}
