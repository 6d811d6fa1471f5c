import type { Fbas, Organization } from '../../model/fbas.js';
import { InputError, quote } from '../../support/errors.js';
import { isAsOrganizations, readAsOrganizations } from '../as-organizations.js';
import { type ReadOptions, readSource, type Source } from '../input.js';
import { isList, isObject, looksLikeJson, parseJson, readList, textOf } from '../json.js';
import { refuseCoreConfig } from '../secrets.js';
import { refuseValidatorList } from '../validator-lists.js';
import { readOrigin } from './origin.js';
import { readPythonFbasNodes } from './python-fbas.js';
import { readStellarCoreNodes } from './stellar-core.js';
import { readOrganizations, readStellarbeatNodes } from './stellarbeat.js';

const FORMATS = 'a network in the JSON of stellarbeat, Radar, stellar-core or python-fbas';
const USE_SIMULATE = 'to turn a graph into a network, run: fbas-lab simulate POLICY --graph FILE';

export class OrganizationsAsNodes extends InputError {}

/** Tells the format from the content. */
export function parseNetwork(source: Source): Fbas {
  const refuse = (cause: string): InputError => new InputError(`${source.name}: ${cause}`);
  if (isAsOrganizations(source))
    throw new OrganizationsAsNodes(
      `${source.name}: this is CAIDA's as2org; pass it with --organizations, beside a network`,
    );
  if (!looksLikeJson(source)) {
    refuseCoreConfig(source);
    const start = quote(source.text.trimStart().slice(0, 30));
    throw new InputError(`${source.name}, line 1: expected ${FORMATS}, not ${start}; ${USE_SIMULATE}`);
  }
  refuseValidatorList(source);
  const json = parseJson(source);
  const wrapper = isObject(json) ? json : { nodes: json };
  if ('qsets' in wrapper) return { nodes: readPythonFbasNodes(source, wrapper) };
  if ('formatVersion' in wrapper)
    throw refuse('this is a saved result, not a network; `fbas-lab report` draws it');
  if ('edges' in wrapper || 'links' in wrapper)
    throw refuse(`this is a graph, not a network; ${USE_SIMULATE}`);
  const entries = wrapper.nodes;
  if (!isList(entries)) throw refuse(`expected ${FORMATS}, but the object has no list of "nodes"`);
  const some = (key: string): boolean => entries.some((entry) => isObject(entry) && key in entry);
  if (!some('publicKey')) {
    if (some('node')) return { nodes: readStellarCoreNodes(source, entries) };
    if (some('validators'))
      throw new OrganizationsAsNodes(
        `${source.name}: this lists organizations, not nodes; pass it with --organizations, beside a nodes file`,
      );
  }
  const organizations = readOrganizations(source, readList(source, wrapper.organizations, 'organizations'));
  const origin = readOrigin(source, entries[0]);
  return {
    nodes: readStellarbeatNodes(source, entries),
    organizations,
    time: textOf(wrapper.time),
    ...(origin && { origin }),
  };
}

/** Reads a network from a file, or from standard input for `-`, in any format that the tool knows. */
export async function readNetwork(path: string, options: ReadOptions = {}): Promise<Fbas> {
  return parseNetwork(await readSource(path, options));
}

export async function readOrganizationsFile(
  path: string,
  options: ReadOptions = {},
): Promise<Organization[]> {
  const source = await readSource(path, options);
  if (isAsOrganizations(source)) return readAsOrganizations(source);
  refuseValidatorList(source);
  const json = parseJson(source);
  const entries = isObject(json) ? json.organizations : json;
  if (!isList(entries))
    throw new InputError(
      `${source.name}: expected a list of organizations, each with id, name and validators`,
    );
  return readOrganizations(source, entries);
}
