// Nodes that matter only together, such as the validators of an organization, are one node to the others.
import { type IndexedFbas, type IndexedSet, range, restrict } from '../../model/indexed-fbas.js';

/** A node, or a threshold over such trees. */
export type Tree = number | { threshold: number; entries: Tree[] };

/** A network in which each node stands for a tree of the nodes of another. */
export interface Contracted {
  fbas: IndexedFbas;
  trees: Tree[];
}

export function leavesOf(tree: Tree): number[] {
  return typeof tree === 'number' ? [tree] : tree.entries.flatMap(leavesOf);
}

/** The fewest nodes that satisfy the tree, or that stop it. */
export function cheapest(tree: Tree, goal: 'satisfy' | 'stop'): number[] {
  if (typeof tree === 'number') return [tree];
  const { threshold, entries } = tree;
  const options = entries.map((entry) => cheapest(entry, goal)).sort((a, b) => a.length - b.length);
  return options.slice(0, goal === 'satisfy' ? threshold : entries.length - threshold + 1).flat();
}

/** For each node, the sets that list it. */
export function listingsOf({ ids, sets }: IndexedFbas): number[][] {
  const listings = ids.map((): number[] => []);
  sets.forEach(({ validators }, set) => {
    for (const node of validators) listings[node].push(set);
  });
  return listings;
}

/** A module is a set of validators that no other set lists, and that share one quorum set which needs someone. */
function findModules(fbas: IndexedFbas): Set<number> {
  const { sets, setOf } = fbas;
  const listings = listingsOf(fbas);
  const innerSets = new Set(sets.flatMap(({ inner }) => inner));
  const repeated = new Set(sets.flatMap(({ inner }) => inner.filter((set, i) => set === inner[i + 1])));
  const isModule = (set: number): boolean => {
    const { validators, inner } = sets[set];
    if (inner.length > 0 || repeated.has(set) || validators.length < (innerSets.has(set) ? 1 : 2))
      return false;
    const shared = setOf[validators[0]];
    if (shared < 0 || sets[shared].threshold === 0) return false;
    return validators.every((node) => listings[node].length === 1 && setOf[node] === shared);
  };
  return new Set(range(sets.length).filter(isModule));
}

/** The first validator of each module takes its place. */
function contractOnce({ fbas, trees }: Contracted, modules: ReadonlySet<number>): Contracted {
  const firstOf = (set: number): number => fbas.sets[set].validators[0];
  const sets = fbas.sets.map(({ threshold, validators, inner }, set): IndexedSet => {
    if (modules.has(set)) return { threshold: 1, validators: [firstOf(set)], inner: [] };
    return {
      threshold,
      validators: [...validators, ...inner.filter((each) => modules.has(each)).map(firstOf)],
      inner: inner.filter((each) => !modules.has(each)),
    };
  });
  const grown: (Tree | undefined)[] = [...trees];
  for (const set of modules) {
    const { threshold, validators } = fbas.sets[set];
    for (const node of validators) grown[node] = undefined;
    grown[firstOf(set)] = { threshold, entries: validators.map((node) => trees[node]) };
  }
  const kept = range(trees.length).filter((node) => grown[node] !== undefined);
  return { fbas: restrict({ ...fbas, sets }, kept), trees: grown.filter((tree) => tree !== undefined) };
}

/**
 * Makes each module one node, until none is left. A minimal quorum, or blocking set, of the network is one
 * of the contracted network, with each member replaced by a minimal set that satisfies, or blocks, its tree.
 */
export function contractModules(fbas: IndexedFbas): Contracted {
  const nodes = range(fbas.ids.length);
  let contracted: Contracted = { fbas: restrict(fbas, nodes), trees: nodes };
  for (;;) {
    const modules = findModules(contracted.fbas);
    if (modules.size === 0) return contracted;
    contracted = contractOnce(contracted, modules);
  }
}

/** The searches over single nodes prune better, and so win where modules take away only a few. */
export function isWorthContracting(fbas: IndexedFbas, { trees }: Contracted): boolean {
  return trees.length <= (2 / 3) * fbas.ids.length;
}
