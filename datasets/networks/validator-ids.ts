import { type Fbas, undescribedIds } from '../../model/fbas.js';
import { InputError, quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import type { Source } from '../input.js';
import { errorOn, type Located } from './located.js';

const PUBLIC_KEY = /^G[A-Z2-7]{55}$/;
// Loose, since a secret key that was pasted with a slip is still a secret.
const SECRET_KEY = /S[A-Z2-7]{30}/i;
const PLAIN_ID = /^[\p{L}\p{N}_.:@+/-]+=*$/u;

/** The one gate through which text of a quorum set's file gets out: as the id of a validator. */
export class ValidatorIds {
  /** The id of the node that the quorum set is for, also if it was given by name. */
  readonly node: string;
  private readonly described: Set<string>;
  private readonly undescribed: Set<string>;
  private readonly linesOfStrangers = new Set<number>();

  constructor(
    private readonly source: Source,
    node: string,
    private readonly network: Fbas,
  ) {
    const { nodes } = network;
    const named = nodes.some(({ id }) => id === node) ? [] : nodes.filter(({ name }) => name === node);
    if (named.length > 1)
      throw new InputError(`${named.length} nodes are named ${quote(node)}; give the id of one`);
    this.node = named.at(0)?.id ?? node;
    this.described = new Set([this.node, ...nodes.map(({ id }) => id)]);
    this.undescribed = new Set(undescribedIds(network));
  }

  /** The id for an id, or for the name of a node in the network. */
  resolve(text: string, at: Located, secret?: string): string {
    if (this.described.has(text)) return text;
    const named = this.network.nodes.filter(({ name }) => name === text);
    if (named.length > 0 && !this.undescribed.has(text)) {
      if (named.length === 1) return named[0].id;
      throw errorOn(this.source, at, `${named.length} nodes have this name; give the id of one`);
    }
    if (!PUBLIC_KEY.test(text) && (SECRET_KEY.test(text) || (secret && text.includes(secret))))
      throw errorOn(this.source, at, 'this looks like a secret key; a validator is given by its public key');
    if (!PLAIN_ID.test(text) && !this.undescribed.has(text))
      throw errorOn(this.source, at, 'this is neither a key nor a node of the network');
    this.linesOfStrangers.add(at.line);
    return text;
  }

  warnOfStrangers(): void {
    const lines = [...this.linesOfStrangers].sort((a, b) => a - b).map(String);
    if (lines.length === 0) return;
    const place = `${lines.length === 1 ? 'line' : 'lines'} ${listed(lines)}`;
    this.source.warn(`the network does not describe some validators (${place}); such a one is in no quorum`);
  }
}
