import type { Fbas, FbasNode, Organization } from '../../model/fbas.js';
import { innerSetsOf, type QuorumSet } from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import { isObject, type JsonObject, textOf } from '../../support/json-values.js';
import { toJson } from '../../support/text.js';
import { errorAt, type Source } from '../input.js';
import { readId, readList, readObject } from '../json.js';
import { NetworkBuilder } from './network-builder.js';
import { ORIGIN_KEY } from './origin.js';

// The crawler writes this threshold when it has not seen a node's quorum set.
const UNKNOWN_THRESHOLD = Number.MAX_SAFE_INTEGER;
const PLACE = 'geoData.';
const TEXTS = ['name', 'isp', 'organizationId', 'homeDomain', `${PLACE}countryName`];

function readQuorumSet(network: NetworkBuilder, value: unknown, place: string, depth: number): QuorumSet {
  const { source } = network;
  network.checkDepth(depth, place);
  const { threshold, validators, innerQuorumSets, ...unread } = readObject(source, value, place);
  network.noteUnread(unread);
  const inner = readList(source, innerQuorumSets, `${place}.innerQuorumSets`).map((each, i) =>
    readQuorumSet(network, each, `${place}.innerQuorumSets[${i}]`, depth + 1),
  );
  return network.quorumSet(threshold, readList(source, validators, `${place}.validators`), inner, place);
}

export function readStellarbeatNodes(source: Source, entries: unknown[]): FbasNode[] {
  const network = new NetworkBuilder(source);
  entries.forEach((entry, i) => {
    const { publicKey, quorumSet: given, name, ...attributes } = readObject(source, entry, `entry ${i + 1}`);
    if (ORIGIN_KEY in attributes) delete attributes.fbasLab;
    const id = readId(source, publicKey, `entry ${i + 1}, publicKey`);
    const isAbsent =
      given === undefined || given === null || (isObject(given) && Object.keys(given).length === 0);
    const quorumSet = isAbsent
      ? undefined
      : readQuorumSet(network, given, `entry ${i + 1} (${quote(id)}), quorumSet`, 1);
    const isUnknown = quorumSet?.threshold === UNKNOWN_THRESHOLD;
    network.add(
      { id, name: textOf(name), quorumSet: isUnknown ? undefined : quorumSet, attributes },
      `entry ${i + 1}`,
    );
  });
  return network.finish();
}

export function readOrganizations(source: Source, entries: unknown[]): Organization[] {
  return entries.map((entry, i) => {
    const place = `organization ${i + 1}`;
    const { id, name, validators, publicKey } = readObject(source, entry, place);
    if (publicKey !== undefined)
      throw errorAt(source, `entry ${i + 1}`, 'this is a node, not an organization');
    return {
      id: readId(source, id ?? name, place),
      name: textOf(name),
      validators: readList(source, validators, `${place}, validators`).map((each) =>
        readId(source, each, place),
      ),
    };
  });
}

function withInnerSets(quorumSet: QuorumSet): QuorumSet {
  const { threshold, validators } = quorumSet;
  return { threshold, validators, innerQuorumSets: innerSetsOf(quorumSet).map(withInnerSets) };
}

/** Whether the format gives this field another meaning, or other tools would refuse the file for its type. */
export function isReserved(name: string, value: unknown): boolean {
  if (name === 'active') return typeof value !== 'boolean';
  return name === 'geoData' ? !isObject(value) : ['publicKey', 'quorumSet', ORIGIN_KEY].includes(name);
}

/** Attributes as other tools expect them: some as texts, and a place nested under `geoData`. */
function fieldsOf(attributes: JsonObject): JsonObject {
  const entries = Object.entries(attributes)
    .filter(([name, value]) => !isReserved(name, value))
    .map(([name, value]): [string, unknown] => [
      name,
      TEXTS.includes(name) ? (textOf(value) ?? value) : value,
    ]);
  const place = entries.filter(([name]) => name.startsWith(PLACE));
  const fields = Object.fromEntries(entries.filter((entry) => !place.includes(entry)));
  if (place.length > 0)
    fields.geoData = Object.fromEntries(place.map(([name, value]) => [name.slice(PLACE.length), value]));
  return fields;
}

/** A stellarbeat nodes array, one node a line, in pieces so that large networks can be streamed. */
export function* formatStellarbeat({ nodes, origin }: Fbas): Generator<string> {
  yield '[';
  for (const [i, { id, name, quorumSet, attributes }] of nodes.entries()) {
    const known = withInnerSets(quorumSet ?? { threshold: UNKNOWN_THRESHOLD, validators: [] });
    const more = { ...(attributes && fieldsOf(attributes)), [ORIGIN_KEY]: i === 0 ? origin : undefined };
    yield `${i === 0 ? '' : ','}\n${toJson({ publicKey: id, name, quorumSet: known, ...more })}`;
  }
  yield '\n]\n';
}
