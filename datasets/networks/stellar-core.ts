import type { FbasNode } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import type { Source } from '../input.js';
import { isObject, type JsonObject, readId, readList, readObject } from '../json.js';
import { NetworkBuilder } from './network-builder.js';

function readQuorumSet(
  network: NetworkBuilder,
  { t, v, ...unread }: JsonObject,
  place: string,
  depth: number,
): QuorumSet {
  network.checkDepth(depth, place);
  network.noteUnread(unread);
  const members = readList(network.source, v, `${place}.v`);
  const inner = members.flatMap((each, i) =>
    isObject(each) ? [readQuorumSet(network, each, `${place}.v[${i}]`, depth + 1)] : [],
  );
  return network.quorumSet(
    t,
    members.filter((each) => !isObject(each)),
    inner,
    place,
  );
}

/** The `nodes` of stellar-core's reply to `quorum?transitive=true&fullkeys=true`. */
export function readStellarCoreNodes(source: Source, entries: unknown[]): FbasNode[] {
  const network = new NetworkBuilder(source);
  entries.forEach((entry, i) => {
    const { node, qset, ...attributes } = readObject(source, entry, `entry ${i + 1}`);
    const id = readId(source, node, `entry ${i + 1}, node`);
    const place = `entry ${i + 1} (${quote(id)}), qset`;
    const given = readObject(source, qset ?? {}, place);
    const quorumSet = Object.keys(given).length === 0 ? undefined : readQuorumSet(network, given, place, 1);
    network.add({ id, quorumSet, attributes }, `entry ${i + 1}`);
  });
  return network.finish();
}
