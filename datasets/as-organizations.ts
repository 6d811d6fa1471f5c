// CAIDA's as2org, which maps ASes to organizations and countries, as text or as JSON lines.
import type { Attributes } from '../model/attributes.js';
import type { Organization } from '../model/fbas.js';
import { InputError, quote } from '../support/errors.js';
import { attributesFrom } from './graphs/attribute-values.js';
import { errorAt, linesOf, type Source } from './input.js';
import { isObject, textOf } from './json.js';

const FORMAT_LINE = /^[ \t]*#[ \t]*format:[ \t]*((?:org_id|aut)[ \t]*\|.*)/im;

interface Entry {
  /** Absent in an organization's entry. */
  asn?: string;
  organizationId?: string;
  name?: string;
  country?: string;
  line: number;
}

const isJsonLines = ({ text }: Source): boolean =>
  /^\s*\{(?=.*"organizationId")(?=.*"type"\s*:\s*"(Organization|ASN)")[^[\n]*\}\s*(\n|$)/i.test(
    text.slice(0, 5000),
  );

export function isAsOrganizations(source: Source): boolean {
  return isJsonLines(source) || FORMAT_LINE.test(source.text.slice(0, 100_000));
}

function* textEntries(source: Source): Generator<Entry> {
  let columns: string[] = [];
  for (const [text, line] of linesOf(source.text)) {
    if (/^\s*(#|$)/.test(text)) {
      columns =
        FORMAT_LINE.exec(text)?.[1]
          .toLowerCase()
          .trim()
          .split(/\s*\|\s*/) ?? columns;
      continue;
    }
    if (columns.length === 0)
      throw errorAt(source, `line ${line}`, 'a row stands above the first "# format:" line');
    const cells = text.split('|');
    if (cells.length < columns.length)
      throw errorAt(source, `line ${line}`, `expected ${columns.join('|')}, not ${quote(text)}`);
    // A name, which is the third column of both sections, can itself hold a bar.
    cells.splice(2, 0, cells.splice(2, 1 + cells.length - columns.length).join('|'));
    const cell = (name: string): string | undefined => textOf(cells[columns.indexOf(name)]);
    const asn = columns[0] === 'aut' ? (cell('aut') ?? '') : undefined;
    yield {
      asn,
      organizationId: cell('org_id'),
      name: cell('org_name') ?? cell('aut_name'),
      country: cell('country'),
      line,
    };
  }
}

function* jsonEntries(source: Source): Generator<Entry> {
  for (const [text, line] of linesOf(source.text)) {
    if (text.trim() === '') continue;
    let record: unknown;
    try {
      record = JSON.parse(text);
    } catch {
      throw errorAt(source, `line ${line}`, `not valid JSON: ${quote(text)}`);
    }
    const { type, asn, organizationId, name, country } = isObject(record) ? record : {};
    const kind = textOf(type)?.toLowerCase();
    if (kind !== 'asn' && kind !== 'organization')
      throw errorAt(
        source,
        `line ${line}`,
        `expected a record of type Organization or ASN, not ${quote(text)}`,
      );
    yield {
      asn: kind === 'asn' ? (textOf(asn) ?? '') : undefined,
      organizationId: textOf(organizationId),
      name: textOf(name),
      country: textOf(country),
      line,
    };
  }
}

/** For each AS: its `name`, `organizationId`, `organization` and `country`, as far as they are known. */
export function readAsAttributes(source: Source): Map<string, Attributes> {
  const organizations = new Map<string | undefined, Entry>();
  const systems = new Map<string, Entry>();
  for (const entry of isJsonLines(source) ? jsonEntries(source) : textEntries(source)) {
    const refuse = (cause: string): InputError => errorAt(source, `line ${entry.line}`, cause);
    if (entry.asn === undefined) {
      if (entry.organizationId === undefined) throw refuse('the organization has no id');
      organizations.set(entry.organizationId, entry);
      continue;
    }
    if (!/^\d+$/.test(entry.asn)) throw refuse(`expected an AS number, not ${quote(entry.asn)}`);
    const earlier = systems.get(entry.asn);
    if (earlier && earlier.organizationId !== entry.organizationId)
      throw refuse(`AS ${entry.asn} has another organization at line ${earlier.line}`);
    systems.set(entry.asn, entry);
  }
  if (systems.size === 0) throw new InputError(`${source.name}: the file lists no AS; it may be cut off`);
  return new Map(
    Array.from(systems, ([asn, { name, organizationId }]) => {
      const { name: organization, country } = organizations.get(organizationId) ?? {};
      return [asn, attributesFrom(Object.entries({ name, organizationId, organization, country })) ?? {}];
    }),
  );
}

export function readAsOrganizations(source: Source): Organization[] {
  const organizations = new Map<string, Organization & { validators: string[] }>();
  for (const [asn, { organizationId, organization }] of readAsAttributes(source)) {
    const id = textOf(organizationId);
    if (id === undefined) continue;
    const known = organizations.get(id) ?? { id, name: textOf(organization), validators: [] };
    known.validators.push(asn);
    organizations.set(id, known);
  }
  return [...organizations.values()];
}
