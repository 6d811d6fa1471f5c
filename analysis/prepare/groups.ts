import type { Fbas, FbasNode, Organization } from '../../model/fbas.js';
import { InputError, quote } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';

export interface Grouping {
  /** The name of each node's group. A node without one is a group of its own, named by its id. */
  groupOf: Map<string, string>;
  /** Something readable for organizations that are known only by an id. */
  readable: Map<string, string>;
  /** The nodes whose group is not known. */
  ungrouped: Set<string>;
}

interface Membership {
  key: string;
  name: string;
}

function fieldOf(node: FbasNode, path: string): string | undefined {
  const fields = { ...node.attributes, name: node.name };
  let value: unknown = fields;
  // A table's heading can have a dot of its own.
  for (const key of Object.hasOwn(fields, path) ? [path] : path.split('.')) {
    value =
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined;
  }
  const isScalar = typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
  return (isScalar && String(value).trim()) || undefined;
}

function membershipRule(
  by: string,
  organizations: readonly Organization[],
): (node: FbasNode) => Membership | undefined {
  const byField =
    (path: string, keyOf = (name: string): string => name) =>
    (node: FbasNode): Membership | undefined => {
      const name = fieldOf(node, path);
      return name === undefined ? undefined : { key: keyOf(name), name };
    };
  // Spellings of one ISP differ in case, commas and a final period.
  if (by === 'isp')
    return byField('isp', (name) =>
      name
        .toLowerCase()
        .replace(/[,\s]+/g, ' ')
        .replace(/\.$/, ''),
    );
  if (by === 'country') return (node) => byField('geoData.countryName')(node) ?? byField('country')(node);
  if (by !== 'org') return byField(by);
  const listed = new Map(organizations.flatMap(({ id, validators }) => validators.map((node) => [node, id])));
  const names = new Map(organizations.map(({ id, name }) => [id, name]));
  return (node) => {
    const key =
      listed.get(node.id) ??
      fieldOf(node, 'organizationId') ??
      fieldOf(node, 'org') ??
      fieldOf(node, 'organization');
    return key === undefined
      ? undefined
      : { key, name: names.get(key) ?? fieldOf(node, 'organization') ?? key };
  };
}

function nothingToMergeBy({ nodes }: Fbas, by: string): InputError {
  if (by === 'org')
    return new InputError('no node has an organization; pass a file of them with --organizations');
  if (by === 'isp' || by === 'country')
    return new InputError(`no node has a known ${by}, so there is nothing to merge by`);
  const fields = new Set(nodes.flatMap(({ attributes = {} }) => Object.keys(attributes)));
  if (fields.has(by))
    return new InputError(
      `no node has a text or a number in ${quote(by)}; write a path such as geoData.countryCode`,
    );
  return unknownName('field to merge by:', by, ['org', 'isp', 'country', ...fields]);
}

export function groupNodes(fbas: Fbas, by: string, organizations = fbas.organizations ?? []): Grouping {
  const memberships = fbas.nodes.map(membershipRule(by, organizations));
  if (memberships.every((each) => each === undefined)) throw nothingToMergeBy(fbas, by);
  const taken = new Set(fbas.nodes.filter((_, i) => !memberships[i]).map(({ id }) => id));
  const nameOfKey = new Map<string, string>();
  const grouping: Grouping = { groupOf: new Map(), readable: new Map(), ungrouped: new Set(taken) };
  fbas.nodes.forEach((node, i) => {
    const membership = memberships[i];
    if (!membership) return void grouping.groupOf.set(node.id, node.id);
    let name = nameOfKey.get(membership.key);
    if (name === undefined) {
      // Two groups that only share a name must stay two.
      name = membership.name;
      for (let copy = 2; taken.has(name); copy++) name = `${membership.name} (${copy})`;
      taken.add(name);
      nameOfKey.set(membership.key, name);
    }
    grouping.groupOf.set(node.id, name);
    const domain = by === 'org' && name === membership.key ? fieldOf(node, 'homeDomain') : undefined;
    if (domain && !grouping.readable.has(name)) grouping.readable.set(name, domain);
  });
  return grouping;
}
