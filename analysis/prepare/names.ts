// How users refer to nodes.
import type { Fbas } from '../../model/fbas.js';
import type { Control } from '../../support/control.js';
import { InputError, quote } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import type { Grouping } from './groups.js';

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
export function resolveNodes(
  fbas: Fbas,
  given: readonly string[] = [],
  grouping?: Grouping,
  { onWarning }: Control = {},
): string[] {
  if (given.length === 0) return [];
  const { nodes } = fbas;
  const groups = membersByName(grouping);
  const known = [...new Set([...idsAndNames(fbas), ...groups.keys()])];
  const ids = rejoined(given, known).flatMap((key) => {
    const named = nodes.some(({ id }) => id === key)
      ? [key]
      : nodes.filter(({ name }) => name === key).map(({ id }) => id);
    if (named.length > 1)
      throw new InputError(`${named.length} nodes are named ${quote(key)}; give the id of one`);
    const members = groups.get(key);
    if (named.length === 0) {
      if (!members) throw unknownName('node', key, known);
      return members;
    }
    if (members?.some((id) => id !== named[0]))
      onWarning?.(
        `${quote(key)} was taken for the node, and not for the group of that name; for that, list its nodes`,
      );
    return named;
  });
  return [...new Set(ids)];
}
