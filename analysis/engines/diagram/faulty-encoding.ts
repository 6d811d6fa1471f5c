// Two levels a node: 2·node is "faulty" and, if it is not, 2·node + 1 is "member".
import { type IndexedFbas, namedBy, NO_SET, range } from '../../../model/indexed-fbas.js';
import { and, atLeast, branch, not, or, whenFalse, whenTrue } from '../../kernel/bdd.js';
import { type NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import type { Encoding } from './constraints.js';

/** A quorum set that names no more nodes than this is cheap to repeat within other constraints. */
export const SMALL_QUORUM_SET = 6;

export const faultyLevel = (node: number): number => 2 * node;
export const memberLevel = (node: number): number => 2 * node + 1;
export const isMemberLevel = (level: number): boolean => level % 2 === 1;

/** What is left of f once its top node is faulty; and below, once it is absent or a member. */
export function ifFaulty(table: NodeTable, f: number, node: number): number {
  return whenTrue(table, f, faultyLevel(node));
}

export function ifAbsent(table: NodeTable, f: number, node: number): number {
  return whenFalse(table, whenFalse(table, f, faultyLevel(node)), memberLevel(node));
}

export function ifMember(table: NodeTable, f: number, node: number): number {
  return whenTrue(table, whenFalse(table, f, faultyLevel(node)), memberLevel(node));
}

export function faultyEncoding(
  table: NodeTable,
  mayBeFaulty: readonly boolean[],
  mayBeMember: (node: number) => boolean = () => true,
): Encoding {
  const choose = (node: number, absent: number, member: number, faulty: number): number => {
    const honest = mayBeMember(node) ? branch(table, memberLevel(node), absent, member) : absent;
    return mayBeFaulty[node] ? branch(table, faultyLevel(node), honest, faulty) : honest;
  };
  return {
    agrees: (node) => choose(node, ZERO, ONE, ONE),
    isNoMember: (node, rest) => choose(node, rest, ZERO, rest),
  };
}

/** The function "the quorum set of `node` is satisfied", if the node counts and others do as `counts` says. */
export function isSatisfied(
  table: NodeTable,
  fbas: IndexedFbas,
  node: number,
  counts: (other: number) => number,
): number {
  const built = new Map([[NO_SET, ZERO]]);
  const build = (set: number): number => {
    let f = built.get(set);
    if (f === undefined) {
      const { threshold, validators, inner } = fbas.sets[set];
      const entries = validators.map((other) => (other === node ? ONE : counts(other)));
      f = atLeast(table, threshold, [...entries, ...inner.map(build)]);
      built.set(set, f);
    }
    return f;
  };
  return build(fbas.setOf[node]);
}

/** Nodes with small quorum sets, none of which names another. Those below all that they name are preferred. */
export function chooseFollowers(fbas: IndexedFbas): Set<number> {
  const named = fbas.setOf.map((set, node) => namedBy(fbas, set).filter((other) => other !== node));
  const looksDown = (node: number): number => Number(named[node].some((other) => other > node));
  const followers = new Set<number>();
  const followed = new Set<number>();
  for (const node of range(named.length).sort((a, b) => looksDown(a) - looksDown(b))) {
    if (named[node].length >= SMALL_QUORUM_SET || followed.has(node)) continue;
    if (named[node].some((other) => followers.has(other))) continue;
    followers.add(node);
    for (const other of named[node]) followed.add(other);
  }
  return followers;
}

/**
 * Lets a follower agree with a side without being a member, if that side satisfies it and the nodes outside
 * the side do not. The diagram then need not tell the two cases apart.
 *
 * No split is lost, since more agreement only helps. None is invented, since the follower can truly join:
 * the side satisfies it, and the other side, which lies outside, does not, so there it is neither a member
 * nor follows. This needs the nodes that a follower names to be no followers themselves.
 */
export function withFollowers(
  table: NodeTable,
  fbas: IndexedFbas,
  encoding: Encoding,
  isFollower: (node: number) => boolean,
): Encoding {
  return {
    isNoMember: (node, rest) => encoding.isNoMember(node, rest),
    agrees(node) {
      if (!isFollower(node)) return encoding.agrees(node);
      const bySide = isSatisfied(table, fbas, node, (other) => encoding.agrees(other));
      const byOthers = isSatisfied(table, fbas, node, (other) => encoding.isNoMember(other, ONE));
      return or(table, encoding.agrees(node), and(table, bySide, not(table, byOthers)));
    },
  };
}
