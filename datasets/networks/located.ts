// TOML and JSON as values that know their lines. The file may hold secret keys, so an error gives a line
// and a fixed cause, never a piece of the text, and never keeps a parser's own error.
import type * as Jsonc from 'jsonc-parser';
import type { AST } from 'toml-eslint-parser';
import type { InputError } from '../../support/errors.js';
import { errorAt, type Source } from '../input.js';

export interface Located<T = unknown> {
  line: number;
  /** A scalar, a list of located values, or a table. */
  value: T;
}

export type Table = Map<string, Located>;

export function errorOn(source: Source, { line }: { line: number }, cause: string): InputError {
  return errorAt(source, `line ${line}`, cause);
}

export function isTable(entry: Located): entry is Located<Table> {
  return entry.value instanceof Map;
}

export function itemsOf(source: Source, entry: Located | undefined, what: string): Located[] {
  if (entry === undefined || entry.value === null) return [];
  if (!Array.isArray(entry.value)) throw errorOn(source, entry, `${what} must be a list`);
  return entry.value as Located[];
}

/** The entry at a path, made along with its parents if it is new. A number is a place in a list. */
function reach(root: Located, path: readonly (string | number)[], line: number): Located {
  let entry = root;
  for (const [i, step] of path.entries()) {
    const fresh = { line, value: typeof path[i + 1] === 'number' ? [] : new Map() };
    if (isTable(entry)) {
      const child = entry.value.get(String(step)) ?? fresh;
      entry.value.set(String(step), child);
      entry = child;
    } else {
      const items = entry.value as Located[];
      items[Number(step)] ??= fresh;
      entry = items[Number(step)];
    }
  }
  return entry;
}

function assign(table: Located, { key, value, loc }: AST.TOMLKeyValue): void {
  const path = key.keys.map((part) => (part.type === 'TOMLBare' ? part.name : part.value));
  reach(table, path, loc.start.line).value = fromToml(value).value;
}

function fromToml(node: AST.TOMLContentNode): Located {
  const { line } = node.loc.start;
  if (node.type === 'TOMLValue') return { line, value: node.value };
  if (node.type === 'TOMLArray') return { line, value: node.elements.map(fromToml) };
  const table = { line, value: new Map() };
  for (const pair of node.body) assign(table, pair);
  return table;
}

const TOML_CAUSES: [RegExp, string][] = [
  [/unterminated string/i, 'a quotation mark is not closed'],
  [/unterminated table|unterminated array/i, 'a bracket is not closed'],
  [/multiple times/i, 'a key or a table is given twice'],
  [/comma/i, 'a comma is missing or out of place'],
  [/equal/i, 'expected KEY=VALUE'],
  [/escape/i, 'a backslash is out of place'],
];

export async function locatedToml(source: Source): Promise<Located<Table>> {
  const { parseTOML, ParseError } = await import('toml-eslint-parser');
  const root: Located<Table> = { line: 1, value: new Map() };
  try {
    for (const node of parseTOML(source.text).body[0].body) {
      if (node.type === 'TOMLKeyValue') assign(root, node);
      else {
        const table = reach(root, node.resolvedKey, node.loc.start.line);
        for (const pair of node.body) assign(table, pair);
      }
    }
  } catch (error) {
    if (!(error instanceof ParseError)) throw errorOn(source, root, 'the TOML is nested too deeply');
    const known = TOML_CAUSES.find(([pattern]) => pattern.test(error.message));
    const cause = known?.[1] ?? 'check the quotation marks, commas and brackets';
    throw errorOn(source, { line: error.lineNumber }, `not valid TOML: ${cause}`);
  }
  return root;
}

export async function locatedJson(source: Source): Promise<Located> {
  const { visit, printParseErrorCode } = await import('jsonc-parser');
  const top: Located[] = [];
  const open: Located[] = [{ line: 1, value: top }];
  let key = '';
  let problem: InputError | undefined;
  const add = (value: unknown, lineFromZero: number): Located => {
    const entry = { line: lineFromZero + 1, value };
    const parent = open[open.length - 1];
    if (!isTable(parent)) (parent.value as Located[]).push(entry);
    else if (parent.value.has(key)) problem ??= errorOn(source, entry, 'a key is given twice');
    else parent.value.set(key, entry);
    return entry;
  };
  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, line) => void open.push(add(new Map(), line)),
    onArrayBegin: (_offset, _length, line) => void open.push(add([], line)),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty: (name) => (key = name),
    onLiteralValue: (value, _offset, _length, line) => add(value, line),
    onError: (code, _offset, _length, line) => {
      const cause = printParseErrorCode(code).replace(/\B[A-Z]/g, ' $&');
      problem ??= errorOn(source, { line: line + 1 }, `not valid JSON: ${cause.toLowerCase()}`);
    },
  };
  try {
    visit(source.text, visitor, { allowTrailingComma: true });
  } catch {
    problem ??= errorOn(source, open[open.length - 1], 'the JSON is nested too deeply');
  }
  if (problem) throw problem;
  return top[0];
}
