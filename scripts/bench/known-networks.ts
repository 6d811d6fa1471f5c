// Networks of 60 to 400 nodes, as large as those that need estimates, whose exact counts are in reach all the same.
import type { Fbas } from '../../model/fbas.js';
import { range } from '../../model/indexed-fbas.js';
import { type QuorumSet, validatorsOf } from '../../model/quorum-set.js';
import { Random } from '../../support/random.js';

const between = (least: number, most: number, random: Random): number =>
  least + random.below(most - least + 1);

function idsOf(prefix: string, count: number): string[] {
  return range(count).map((i) => `${prefix}.${i}`);
}

/** It needs between 55% and 85% of its entries. */
function setOf(validators: string[], innerQuorumSets: QuorumSet[], random: Random): QuorumSet {
  const entries = validators.length + innerQuorumSets.length;
  return { threshold: Math.ceil((0.55 + 0.3 * random.next()) * entries), validators, innerQuorumSets };
}

function sharing(quorumSet: QuorumSet): Fbas {
  return { nodes: [...new Set(validatorsOf(quorumSet))].map((id) => ({ id, quorumSet })) };
}

/** Cuts a number into so many uneven parts. */
function partition(whole: number, parts: number, random: Random): number[] {
  const sizes = range(parts).map(() => 1);
  const weights = range(parts).flatMap((part) => range(between(1, 3, random)).map(() => part));
  for (let left = whole - parts; left > 0; left--) sizes[random.pick(weights)]++;
  return sizes;
}

function treeOf(prefix: string, size: number, levels: number, random: Random): QuorumSet {
  if (levels === 1 || size < 6) return setOf(idsOf(prefix, size), [], random);
  const parts = Math.round(size ** (1 / levels)) + random.below(3);
  const inner = partition(size, parts, random).map((part, i) =>
    treeOf(`${prefix}.${i}`, part, levels - 1, random),
  );
  return setOf([], inner, random);
}

function tree(size: number, random: Random): Fbas {
  return sharing(treeOf('t', size, between(2, 3, random), random));
}

/** Each class names itself, the class before it, and perhaps more. */
function classes(size: number, random: Random): Fbas {
  const members = partition(size, between(3, 4, random), random).map((count, i) => idsOf(`c${i}`, count));
  const nodes = members.flatMap((own, i) => {
    const named = members.filter(
      (other) => other === own || other === members.at(i - 1) || random.next() < 0.5,
    );
    const quorumSet = setOf(named.flat(), [], random);
    return own.map((id) => ({ id, quorumSet }));
  });
  return { nodes };
}

/** Each needs a majority of its validators, and names about 80% of the others. */
function organizationsOf(sizes: readonly number[], random: Random): Fbas {
  const sets = sizes.map((count, i): QuorumSet => ({
    threshold: (count >> 1) + 1,
    validators: idsOf(`o${i}`, count),
  }));
  const nodes = sets.flatMap((own) => {
    const named = sets.filter((other) => other === own || random.next() < 0.8);
    const quorumSet = { threshold: Math.ceil(0.67 * named.length), validators: [], innerQuorumSets: named };
    return own.validators.map((id) => ({ id, quorumSet }));
  });
  return { nodes };
}

/** Beyond 16, the diagrams would not tell the truth in time. */
function organizations(size: number, random: Random): Fbas {
  return organizationsOf(partition(size, Math.min(16, Math.round(size / 4)), random), random);
}

/** Of 3 to 5 validators each. */
export function unevenOrganizations(count: number, seed: number): Fbas {
  const random = new Random(seed, `${count} organizations`);
  return organizationsOf(
    range(count).map(() => between(3, 5, random)),
    random,
  );
}

/** A few nodes that all count, a few of which any does, and two crowds. Either any of these will do, or it takes all. */
function kinds(size: number, random: Random): Fbas {
  const [all, any, first, second] = partition(size, 4, random)
    .sort((a, b) => a - b)
    .map((count, i) => idsOf(`k${i}`, count));
  const needsAll = random.next() < 0.5;
  const innerQuorumSets = [
    { threshold: all.length - random.below(2), validators: all },
    { threshold: between(1, 2, random), validators: any },
    setOf(first, [], random),
    setOf([...first.slice(first.length >> 1), ...second], [], random),
  ];
  return sharing({ threshold: needsAll ? 4 : between(1, 2, random), validators: [], innerQuorumSets });
}

export const SHAPES = { tree, classes, organizations, kinds };

export function knownNetwork(shape: keyof typeof SHAPES, size: number, seed: number): Fbas {
  return SHAPES[shape](size, new Random(seed, `${shape} ${size}`));
}

/** The same quorums, but no two nodes are alike: each also needs itself. This leaves everything to the sampler. */
export function disguised({ nodes }: Fbas): Fbas {
  const withSelf = (id: string, own?: QuorumSet): QuorumSet | undefined =>
    own && { threshold: 2, validators: [id], innerQuorumSets: [own] };
  return { nodes: nodes.map(({ id, quorumSet }) => ({ id, quorumSet: withSelf(id, quorumSet) })) };
}
