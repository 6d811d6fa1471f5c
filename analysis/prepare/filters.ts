import { findClusters } from '../../model/clusters.js';
import { type Fbas, type FbasNode, isSlice, keepNodes } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { InputError, quote } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import type { AnalysisSettings } from '../result.js';
import type { Grouping } from './groups.js';

const isFalse = (value: unknown): boolean => /^\s*(false|0)\s*$/i.test(String(value));

/** The crawler could not reach it, or stellar-core has not heard from it. */
export function isInactive({ attributes }: FbasNode): boolean {
  return isFalse(attributes?.active) || /^\s*missing\s*$/i.test(String(attributes?.status));
}

export function isDown(node: FbasNode): boolean {
  return isInactive(node) || isFalse(node.attributes?.isValidating);
}

/**
 * Removes nodes in a fixed order: the inactive, those that do not validate, the one-node quorums, then all
 * beyond the largest cluster's quorum.
 */
export function applyFilters(network: Fbas, settings: AnalysisSettings): Fbas {
  let fbas = network;
  if (settings.ignoreInactiveNodes) fbas = keepNodes(fbas, (node) => !isInactive(node));
  if (settings.onlyValidating) fbas = keepNodes(fbas, (node) => !isDown(node));
  if (settings.ignoreOneNodeQuorums) fbas = keepNodes(fbas, (node) => !isSlice(new Set([node.id]), node));
  if (!settings.largestCluster) return fbas;
  const { nodes } = fbas;
  return {
    ...fbas,
    nodes: (findClusters(indexFbas(fbas)).at(0)?.largestQuorum ?? []).map((node) => nodes[node]),
  };
}

/** Puts together again the names that were cut at their commas on the command line. */
function rejoined(pieces: readonly string[], known: readonly string[]): readonly string[] {
  if (pieces.every((piece) => known.includes(piece))) return pieces;
  const withCommas = new Map(
    known.filter((each) => each.includes(',')).map((each) => [each.replace(/\s*,\s*/g, ','), each]),
  );
  const keys: string[] = [];
  for (let from = 0, to; from < pieces.length; from = to) {
    const joined = (end: number): string | undefined => withCommas.get(pieces.slice(from, end).join());
    for (to = pieces.length; to > from + 1 && joined(to) === undefined;) to--;
    keys.push(joined(to) ?? pieces[from]);
  }
  return keys;
}

export function idsAndNames({ nodes }: Fbas): string[] {
  return nodes.flatMap(({ id, name }) => (name ? [id, name] : [id]));
}

/** The members of each group, under its name and under the one that results show for it. */
function membersByName(grouping?: Grouping): Map<string, string[]> {
  const members = new Map<string, string[]>();
  for (const [id, group] of grouping?.groupOf ?? []) {
    for (const name of new Set([group, grouping?.readable.get(group) ?? group])) {
      const ids = members.get(name) ?? [];
      ids.push(id);
      members.set(name, ids);
    }
  }
  return members;
}

/** The ids of nodes that a user has given by id, by name or, when merging, by their group. */
export function resolveNodes(fbas: Fbas, given: readonly string[] = [], grouping?: Grouping): string[] {
  if (given.length === 0) return [];
  const { nodes } = fbas;
  const groups = membersByName(grouping);
  const known = [...new Set([...idsAndNames(fbas), ...groups.keys()])];
  const ids = rejoined(given, known).flatMap((key) => {
    if (nodes.some(({ id }) => id === key)) return key;
    const named = nodes.filter(({ name }) => name === key);
    if (named.length > 1)
      throw new InputError(`${named.length} nodes are named ${quote(key)}; give the id of one`);
    const found = named.at(0)?.id ?? groups.get(key);
    if (found === undefined) throw unknownName('node', key, known);
    return found;
  });
  return [...new Set(ids)];
}
