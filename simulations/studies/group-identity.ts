// Between snapshots, organizations get other names or other ids, and ISPs other spellings. None has then left.
import { groupNodes } from '../../analysis/prepare/groups.js';
import type { Fbas, Organization } from '../../model/fbas.js';

interface Group {
  name: string;
  /** Equal for two groups, of either network, that have one id or spellings of one name. */
  key?: string;
  domains: Set<string>;
}

const tagged = (side: number, id: string): string => `${side} ${id}`;

/** Groups the nodes of all networks at once. */
function sharedKeys(networks: Fbas[], by: string, given?: readonly Organization[]): Map<string, string> {
  const nodes = networks.flatMap((fbas, side) =>
    fbas.nodes.map((node) => ({ ...node, id: tagged(side, node.id) })),
  );
  const organizations = networks.flatMap((fbas, side) =>
    (given ?? fbas.organizations ?? []).map(({ id, validators }) => ({
      id,
      validators: validators.map((node) => tagged(side, node)),
    })),
  );
  return groupNodes({ nodes, organizations }, by).groupOf;
}

/** The new name of each old group that has another one now. */
export function renamedGroups(
  older: Fbas,
  newer: Fbas,
  by: string,
  organizations?: readonly Organization[],
): Map<string, string> {
  const keys = sharedKeys([older, newer], by, organizations);
  const [before, after] = [older, newer].map((fbas, side) => {
    const { groupOf, ungrouped } = groupNodes(fbas, by, organizations);
    const groups = new Map<string, Group>();
    for (const { id, attributes } of fbas.nodes) {
      const name = groupOf.get(id);
      if (name === undefined || ungrouped.has(id)) continue;
      const group = groups.get(name) ?? { name, key: keys.get(tagged(side, id)), domains: new Set() };
      const domain = attributes?.homeDomain;
      if (by === 'org' && typeof domain === 'string' && domain !== '') group.domains.add(domain);
      groups.set(name, group);
    }
    return new Set(groups.values());
  });

  const renamed = new Map<string, string>();
  const rules: ((a: Group, b: Group) => boolean)[] = [
    (a, b) => a.key === b.key,
    (a, b) => a.name === b.name,
    (a, b) => [...a.domains].some((domain) => b.domains.has(domain)),
  ];
  for (const isSame of rules) {
    for (const group of before) {
      const matches = [...after].filter((other) => isSame(group, other));
      if (matches.length !== 1) continue;
      const [match] = matches;
      if ([...before].some((rival) => rival !== group && isSame(rival, match))) continue;
      if (match.name !== group.name) renamed.set(group.name, match.name);
      before.delete(group);
      after.delete(match);
    }
  }
  return renamed;
}
