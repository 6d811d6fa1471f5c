// What is sampled in place of single nodes, so that what a formula can count is left to no chance.
import { ascending, type IndexedFbas, namedBy, range } from '../../../../model/indexed-fbas.js';
import { cheapest, contractModules, leavesOf, listingsOf, type Tree } from '../../modules.js';
import type { Property } from '../oracle.js';
import { type Part, partOf, variablesOf } from '../parts.js';
import { combinations, ONE_NODE, type Sizes } from './sizes.js';

/** A node, a module or a group. */
export interface Variable {
  /** The sets of nodes, or of groups, that it stands for. */
  sizes: Sizes;
  /** The nodes of the smallest of those sets, and of all. A group has none, since its sets prove nothing of nodes. */
  smallest: number[];
  nodes: number[];
}

export interface Variables {
  fbas: IndexedFbas;
  /** For each node of that network. */
  variableOf: number[];
  variables: Variable[];
  /** The size of a set that has all variables. */
  universe: number;
  /** Interchangeable variables. Each variable is in one class, those with the smallest sets first. */
  classes: number[][];
  /** The variables of each inner set, and those that each quorum set names at any depth. */
  innerSets: number[][];
  neighborhoods: number[][];
}

function sizesOf(tree: Tree, property: Property): Sizes {
  if (typeof tree === 'number') return ONE_NODE;
  const { threshold, entries } = tree;
  const needed = property === 'quorums' ? threshold : entries.length - threshold + 1;
  return combinations(entries.map((entry) => sizesOf(entry, property)))[needed];
}

function variableFor(tree: Tree, property: Property, nodes: readonly number[]): Variable {
  return {
    sizes: sizesOf(tree, property),
    smallest: cheapest(tree, property === 'quorums' ? 'satisfy' : 'stop').map((leaf) => nodes[leaf]),
    nodes: leavesOf(tree).map((leaf) => nodes[leaf]),
  };
}

/** Nodes are interchangeable if they have one quorum set, and the same sets list them. */
function classesOf(fbas: IndexedFbas, variables: readonly Variable[]): number[][] {
  const classes = new Map<string, number[]>();
  listingsOf(fbas).forEach((listings, node) => {
    const key = `${fbas.setOf[node]}/${listings.join()}`;
    classes.set(key, [...(classes.get(key) ?? []), node]);
  });
  const bySize = (a: number, b: number): number => variables[a].sizes.least - variables[b].sizes.least;
  return Array.from(classes.values(), (members) => members.sort(bySize));
}

function neighborhoodsOf(fbas: IndexedFbas, variableOf: readonly number[]): number[][] {
  const named = range(fbas.sets.length).map((set) => namedBy(fbas, set).map((node) => variableOf[node]));
  const neighborhoods = named.map((variables) => [...new Set(variables)].sort(ascending));
  return [...new Map(neighborhoods.map((variables) => [variables.join(), variables])).values()];
}

/** The most used first, since it decides where inner sets overlap. */
function innerSetsOf({ sets, setOf }: IndexedFbas): number[][] {
  const users = new Float64Array(sets.length);
  for (const set of setOf) if (set >= 0) users[set]++;
  for (const set of range(sets.length).reverse())
    for (const inner of sets[set].inner) users[inner] += users[set];
  const innerSets = [...new Set(sets.flatMap(({ inner }) => inner))];
  return innerSets.sort((a, b) => users[b] - users[a]).map((set) => [...sets[set].validators]);
}

export function nodeVariables(part: Part, property: Property): Variables {
  const contracted = contractModules(part.fbas);
  const variableOf = range(contracted.trees.length);
  const { fbas, nodes } = partOf(contracted.fbas, variableOf);
  const variables = nodes.map((node) => variableFor(contracted.trees[node], property, part.nodes));
  return {
    fbas,
    variableOf,
    variables,
    universe: part.nodes.length,
    classes: classesOf(fbas, variables),
    innerSets: innerSetsOf(fbas),
    neighborhoods: neighborhoodsOf(fbas, variableOf),
  };
}

export function groupVariables(part: Part, groupOf: readonly string[]): Variables {
  const variableOf = variablesOf(part, groupOf);
  const groups = range(new Set(variableOf).size);
  return {
    fbas: part.fbas,
    variableOf,
    variables: groups.map(() => ({ sizes: ONE_NODE, smallest: [], nodes: [] })),
    universe: groups.length,
    classes: groups.map((group) => [group]),
    innerSets: [],
    neighborhoods: neighborhoodsOf(part.fbas, variableOf),
  };
}
