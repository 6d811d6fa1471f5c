import type { FbasNode } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import { grouped } from '../../support/text.js';
import { errorAt, type Source } from '../input.js';
import { isObject, type JsonObject, readId, readList, readObject, textOf } from '../json.js';
import { NetworkBuilder } from './network-builder.js';

// Sets are shared, so a few lines can stand for more entries than any machine could write out.
const MAX_EXPANDED_ENTRIES = 50_000_000;

interface Resolved {
  quorumSet: QuorumSet;
  entries: number;
  depth: number;
}

/** python-fbas lists quorum sets by id, and a member is a validator or the id of another set. */
export function readPythonFbasNodes(source: Source, file: JsonObject): FbasNode[] {
  const network = new NetworkBuilder(source);
  const described = new Map(
    Object.entries(readObject(source, file.qsets, 'qsets')).map(([id, set]) => [id.trim(), set]),
  );
  const resolved = new Map<string, Resolved>();

  const resolve = (id: string, path: string[]): Resolved => {
    const known = resolved.get(id);
    if (known) return known;
    const place = `quorum set ${quote(id)}`;
    if (path.includes(id)) {
      throw errorAt(
        source,
        place,
        `cyclic quorum sets: ${[...path.slice(path.indexOf(id)), id].map(quote).join(' → ')}`,
      );
    }
    network.checkDepth(path.length + 1, place);
    const { threshold, members, ...unread } = readObject(source, described.get(id), place);
    network.noteUnread(unread);
    const ids = readList(source, members, `${place}, members`).map((member) => readId(source, member, place));
    const inner = ids
      .filter((member) => described.has(member))
      .map((member) => resolve(member, [...path, id]));
    const entries = inner.reduce((sum, each) => sum + each.entries, ids.length);
    const depth = inner.reduce((most, each) => Math.max(most, each.depth), 0) + 1;
    network.checkDepth(depth, place);
    const validators = ids.filter((member) => !described.has(member));
    const result = {
      quorumSet: network.quorumSet(
        threshold,
        validators,
        inner.map((each) => each.quorumSet),
        place,
      ),
      entries,
      depth,
    };
    resolved.set(id, result);
    return result;
  };

  let expanded = 0;
  readList(source, file.validators, 'validators').forEach((entry, i) => {
    const place = `validator ${i + 1}`;
    const { id: given, qset, attrs } = readObject(source, entry, place);
    const id = readId(source, given, place);
    if (described.has(id))
      throw errorAt(source, place, `${quote(id)} is the id of both a validator and a quorum set`);
    const setId = qset === undefined || qset === null ? undefined : readId(source, qset, `${place}, qset`);
    if (setId !== undefined && !described.has(setId))
      throw errorAt(source, place, `its quorum set ${quote(setId)} is not in qsets`);
    const attributes = isObject(attrs) ? attrs : {};
    const { quorumSet, entries } =
      setId === undefined ? { quorumSet: undefined, entries: 0 } : resolve(setId, []);
    expanded += entries;
    if (expanded > MAX_EXPANDED_ENTRIES) {
      throw errorAt(
        source,
        place,
        `written out, the quorum sets exceed the limit of ${grouped(MAX_EXPANDED_ENTRIES)} entries`,
      );
    }
    network.add({ id, name: textOf(attributes.name), quorumSet, attributes }, place);
  });
  return network.finish();
}
