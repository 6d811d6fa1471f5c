import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { InputError, quote } from '../support/errors.js';
import { isList, isObject, type JsonObject } from '../support/json-values.js';
import { errorAt, placeOf, type Source } from './input.js';
import { refuseCoreConfig } from './secrets.js';

export { isList, isObject, type JsonObject, textOf } from '../support/json-values.js';

const REPLY_START =
  /^\s*(HTTP\/\d|Content-(Length|Type):|\d{4}-\d\d-\d\dT[\d:.]+ [^\n[]{0,20}\[\w+ [A-Z]+ *\])/i;

/** `stellar-core http-command` prints HTTP headers or lines of its log before the JSON. */
export function looksLikeReply({ text }: Source): boolean {
  return REPLY_START.test(text);
}

export function looksLikeJson(source: Source): boolean {
  return /^\s*[[{]/.test(source.text) || looksLikeReply(source);
}

/** Blanks out what surrounds the JSON of a reply, so that errors still name the right place. */
function withoutWrapping(source: Source): Source {
  if (!looksLikeReply(source)) return source;
  const opening = /^(?:\d{4}-[^\n\]]*\])?[ \t]?\{/m.exec(source.text);
  if (!opening)
    throw new InputError(`${source.name}: this is output of stellar-core or a server, but it holds no JSON`);
  const start = opening.index + opening[0].length - 1;
  const before = source.text.slice(0, start).replace(/[^\n]/g, ' ');
  const rest = source.text.slice(start).replace(/^\d{4}-\d\d-\d\dT.*/gm, '');
  return { ...source, text: before + rest };
}

/** JSON.parse often does not say where a text goes wrong, so a second parser looks for the place. */
function syntaxError(source: Source): InputError {
  const { visit, printParseErrorCode } = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  const { text } = source;
  const end = text.trimEnd().length;
  let [offset, cause] = [0, 'the JSON is nested too deeply'];
  const onError = (code: Jsonc.ParseErrorCode, at: number, length: number): never => {
    const problem = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const isCutOff =
      at + length >= end && !/[\]}]$/.test(text.slice(at, end)) && problem !== 'end of file expected';
    offset = isCutOff ? end : at;
    cause = isCutOff
      ? 'the JSON is cut off here'
      : `not valid JSON: ${problem} at ${quote(text.slice(at, at + 20))}`;
    throw new SyntaxError(cause);
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch {
    // Either the first error was found or the parser ran out of stack.
  }
  return errorAt(source, placeOf(text, offset), cause);
}

export function parseJson(source: Source): unknown {
  const json = withoutWrapping(source);
  try {
    return JSON.parse(json.text);
  } catch {
    refuseCoreConfig(source);
    throw syntaxError(json);
  }
}

/** An id may be written as a number, or with stray spaces. */
export function readId(source: Source, value: unknown, place: string): string {
  if (typeof value === 'string' && value.trim() !== '') return value.trim();
  if (Number.isSafeInteger(value)) return String(value);
  if (value === undefined) throw errorAt(source, place, 'the id is missing');
  const hint = typeof value === 'number' ? 'write it in quotes' : 'an id is a text or a whole number';
  throw errorAt(source, place, `${quote(value)} is not an id; ${hint}`);
}

export function readList(source: Source, value: unknown, place: string): unknown[] {
  if (value === undefined || value === null) return [];
  if (!isList(value)) throw errorAt(source, place, `expected a list, not ${quote(value)}`);
  return value;
}

export function readObject(source: Source, value: unknown, place: string): JsonObject {
  if (!isObject(value)) throw errorAt(source, place, `expected an object, not ${quote(value)}`);
  return value;
}

/** A whole number that is written as a string, as that number. Any other value stays as it is. */
export function asNumber(value: unknown): unknown {
  return typeof value === 'string' && /^\s*\+?\d+(\.0+)?\s*$/.test(value) ? Number(value) : value;
}
