import type { Fbas, FbasNode, Organization } from '../../model/fbas.js';
import { innerSetsOf, type QuorumSet } from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import { toJson } from '../../support/text.js';
import { errorAt, type Source } from '../input.js';
import { isObject, readId, readList, readObject, textOf } from '../json.js';
import { NetworkBuilder } from './network-builder.js';

// The crawler writes this threshold when it has not seen a node's quorum set.
const UNKNOWN_THRESHOLD = Number.MAX_SAFE_INTEGER;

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

/** A stellarbeat nodes array, one node a line, in pieces so that large networks can be streamed. */
export function* formatStellarbeat({ nodes }: Fbas): Generator<string> {
  yield '[';
  for (const [i, { id, name, quorumSet, attributes }] of nodes.entries()) {
    const known = withInnerSets(quorumSet ?? { threshold: UNKNOWN_THRESHOLD, validators: [] });
    yield `${i === 0 ? '' : ','}\n${toJson({ publicKey: id, name, quorumSet: known, ...attributes })}`;
  }
  yield '\n]\n';
}
