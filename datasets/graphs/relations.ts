// What the codes of AS relations mean. Tools disagree on the numbers, so the user says which they are.
import { InputError, quote } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import type { GraphOptions } from './options.js';

const MEANINGS = ['provider', 'customer', 'peer'] as const;

/** What a row's first node is to its second. */
export type Meaning = (typeof MEANINGS)[number];

/** The codes are in lower case. */
export type Coding = ReadonlyMap<string, Meaning>;

export const WORDS: Coding = new Map([
  ['p2c', 'provider'],
  ['c2p', 'customer'],
  ['p2p', 'peer'],
  ['peer', 'peer'],
  ['s2s', 'peer'],
]);

export const CAIDA_CODING: Coding = new Map([...WORDS, ['-1', 'provider'], ['0', 'peer']]);

export const HOW_TO_EXPLAIN =
  'say what the first node is to the second with --relations CODE=MEANING,…, where a meaning is provider, customer or peer';

/** A number counts by its value, since NumPy writes 1 as 1.0e+00. */
export function codeIn(cell = ''): string {
  return /^[+-]?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(cell)
    ? String(Number(cell.replace(',', '.')))
    : cell.toLowerCase();
}

function pairsOf(text: string): [code: string, meaning: string][] {
  return text.split(',').map((entry) => {
    const parts = entry.split('=').map((part) => part.trim());
    if (parts.length !== 2 || parts.includes(''))
      throw new InputError(`expected none, or codes as in 1=provider,0=peer, not ${quote(entry)}`);
    return [parts[0], parts[1]];
  });
}

/** The coding that the user gives. The words that explain themselves are part of every one. */
export function parseRelations(relations: GraphOptions['relations']): Coding | 'none' | undefined {
  if (relations === undefined || relations === 'none') return relations;
  const coding = new Map<string, Meaning>();
  for (const [code, meaning] of typeof relations === 'string'
    ? pairsOf(relations)
    : Object.entries(relations)) {
    if (coding.has(codeIn(code))) throw new InputError(`the code ${quote(code)} is explained twice`);
    coding.set(codeIn(code), choose('relation', meaning.toLowerCase(), MEANINGS));
  }
  return new Map([...WORDS, ...coding]);
}

/** A customer trusts its provider, and peers trust each other. */
export function edgeOf(first: string, second: string, meaning: Meaning): [string, string, mutual: boolean] {
  return meaning === 'provider' ? [second, first, false] : [first, second, meaning === 'peer'];
}

export function unexplained(cell: string, coding: Coding): string {
  const codes = [...coding].filter(([code]) => !WORDS.has(code)).map((entry) => entry.join('='));
  const known = [...codes, 'a word such as P2C, C2P and P2P'].join(' or ');
  return `the relation must be ${known}, not ${quote(cell)}; ${HOW_TO_EXPLAIN}, or pass --relations none for plain edges`;
}
