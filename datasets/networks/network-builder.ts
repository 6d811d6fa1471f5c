import { isDeepStrictEqual } from 'node:util';
import type { FbasNode } from '../../model/fbas.js';
import {
  asksTooMuch,
  innerSetsOf,
  isSameQuorumSet,
  isThreshold,
  MAX_NESTING,
  type QuorumSet,
} from '../../model/quorum-set.js';
import { InputError, quote } from '../../support/errors.js';
import { counted } from '../../support/text.js';
import { errorAt, type Source } from '../input.js';
import { asNumber, type JsonObject, readId } from '../json.js';

function isSameNode(a: FbasNode, b: FbasNode): boolean {
  const [x, y] = [a.quorumSet, b.quorumSet];
  try {
    return (
      (x === y || (!!x && !!y && isSameQuorumSet(x, y))) &&
      a.name === b.name &&
      isDeepStrictEqual(a.attributes, b.attributes)
    );
  } catch {
    // Attributes that nest too deeply to compare.
    return false;
  }
}

/** The checks that all network formats share, and the one warning that sums up their oddities. */
export class NetworkBuilder {
  private readonly nodes = new Map<string, { node: FbasNode; place: string }>();
  private readonly named = new Set<string>();
  private repeatedNodes = 0;
  private repeatedValidators = 0;
  private strayLists = 0;
  private strayKey?: string;

  constructor(readonly source: Source) {}

  checkDepth(depth: number, place: string): void {
    if (depth <= MAX_NESTING) return;
    const start = place.length > 120 ? `${place.slice(0, 120)}…` : place;
    throw errorAt(this.source, start, `quorum sets nest deeper than the limit of ${MAX_NESTING} levels`);
  }

  /** Takes the fields of a quorum set that no reader knows. Under a misspelled key, entries would be lost without a word. */
  noteUnread(fields: JsonObject): void {
    for (const [key, value] of Object.entries(fields)) {
      if (!Array.isArray(value) || value.length === 0) continue;
      this.strayLists++;
      this.strayKey ??= key;
    }
  }

  quorumSet(
    threshold: unknown,
    members: readonly unknown[],
    innerQuorumSets: QuorumSet[],
    place: string,
  ): QuorumSet {
    if (threshold === undefined || threshold === null)
      throw errorAt(this.source, place, 'the threshold is missing');
    const value = asNumber(threshold);
    if (!isThreshold(value)) {
      throw errorAt(
        this.source,
        place,
        `the threshold must be a whole number of at least 0, not ${quote(threshold)}`,
      );
    }
    const validators = new Set<string>();
    for (const member of members) validators.add(readId(this.source, member, place));
    if (validators.size < members.length) this.repeatedValidators++;
    for (const id of validators) this.named.add(id);
    return { threshold: value, validators: [...validators], innerQuorumSets };
  }

  add(node: FbasNode, place: string): void {
    const earlier = this.nodes.get(node.id);
    if (earlier === undefined) this.nodes.set(node.id, { node, place });
    else if (isSameNode(earlier.node, node)) this.repeatedNodes++;
    else
      throw errorAt(
        this.source,
        place,
        `node ${quote(node.id)} is described twice, differently; see also ${earlier.place}`,
      );
  }

  finish(): FbasNode[] {
    if (this.nodes.size === 0) throw new InputError(`${this.source.name}: the network has no nodes`);
    const nodes = Array.from(this.nodes.values(), ({ node }) => node);
    if (nodes.every(({ quorumSet }) => !quorumSet)) {
      throw new InputError(
        `${this.source.name}: no node has a quorum set, so there is nothing to analyze; stellar-core leaves them out with compact=true`,
      );
    }
    const count = (test: (set?: QuorumSet) => boolean): number =>
      nodes.filter(({ quorumSet }) => test(quorumSet)).length;
    const isUnmet = (set: QuorumSet): boolean =>
      set.threshold > set.validators.length + innerSetsOf(set).length;
    const oddities: [number, string, string][] = [
      [count((set) => !set), 'node', 'without a known quorum set (in no quorum)'],
      [count((set) => !!set && isUnmet(set)), 'node', 'with a threshold that cannot be met (in no quorum)'],
      [
        [...this.named].filter((id) => !this.nodes.has(id)).length,
        'validator',
        'named but not described (in no quorum)',
      ],
      [
        count((set) => !!set && !isUnmet(set) && asksTooMuch(set)),
        'node',
        'with an inner set that cannot be met',
      ],
      [
        this.strayLists,
        'list',
        `in a quorum set under an unknown key such as ${quote(this.strayKey)} (not read)`,
      ],
      [this.repeatedNodes, 'identical repeat', 'of a node (dropped)'],
      [this.repeatedValidators, 'quorum set', 'naming a validator twice (counted once)'],
    ];
    const found = oddities.filter(([n]) => n > 0).map(([n, noun, what]) => `${counted(n, noun)} ${what}`);
    if (found.length > 0) this.source.warn(found.join('; '));
    return nodes;
  }
}
