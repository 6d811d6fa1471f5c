import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { errorAt } from '../../input.js';
import { attributesFrom, type Value, valueOf } from '../attribute-values.js';
import { numberOf } from '../fields.js';
import { bothWays, DeclaredGraph } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { Tokens } from '../tokens.js';

const GAP = /\s+|#.*/y;
const TOKEN = /"[^"]*"|[^\s"[\]]+/y;
const ENTITIES = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

function unescape(entity: string, name: string): string {
  if (!name.startsWith('#')) return ENTITIES.get(name) ?? entity;
  const code = Number(`0${name.slice(1)}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : entity;
}

function takeKey(tokens: Tokens): string {
  if (!/^[a-z_]/i.test(tokens.current)) throw tokens.unexpected('a key');
  return tokens.take().toLowerCase();
}

/** The text of a value. A list is skipped, and has none. */
function takeValue(tokens: Tokens, depth: number): string {
  if (tokens.current === '[') {
    takeList(tokens, depth + 1);
    return '';
  }
  if (['', ']', '"'].includes(tokens.current)) throw tokens.unexpected('a value');
  const token = tokens.take();
  if (!token.startsWith('"')) return token;
  return token
    .slice(1, -1)
    .replace(/&(#?\w+);/g, unescape)
    .normalize()
    .trim();
}

/** The texts of a list by their keys in lower case. `typed` gets the values, of nested lists too, under their own. */
function takeList(
  tokens: Tokens,
  depth: number,
  typed?: Map<string, Value>,
  prefix = '',
): Map<string, string> {
  const values = new Map<string, string>();
  tokens.checkDepth(depth);
  tokens.expect('[');
  while (!tokens.accept(']')) {
    const name = prefix + tokens.current;
    const key = takeKey(tokens);
    if (tokens.current === '[') {
      takeList(tokens, depth + 1, typed, `${name}.`);
      continue;
    }
    const isQuoted = tokens.current.startsWith('"');
    const text = takeValue(tokens, depth);
    values.set(key, text);
    typed?.set(name, isQuoted ? text : valueOf(text));
  }
  return values;
}

function takeGraph(file: GraphFile, tokens: Tokens): TrustGraph {
  const draft = new DeclaredGraph(file);
  const labels = new Map<string, string>();
  let isDirected = false;
  tokens.expect('[');
  while (!tokens.accept(']')) {
    const { line } = tokens;
    const refuse = (cause: string): Error => errorAt(file, `line ${line}`, cause);
    const key = takeKey(tokens);
    if (key !== 'node' && key !== 'edge') {
      const value = takeValue(tokens, 1);
      if (key !== 'directed') continue;
      if (value !== '0' && value !== '1') throw refuse(`directed is 0 or 1, not ${quote(value)}`);
      isDirected = value === '1';
      continue;
    }
    const typed = new Map<string, Value>();
    const values = takeList(tokens, 2, typed);
    const own = key === 'edge' ? /^(source|target)$/i : /^(id|label)$/i;
    const attributes = attributesFrom([...typed].filter(([name]) => !own.test(name)));
    const required = (name: string): string => {
      const value = values.get(name);
      if (!value) throw refuse(`the ${key} has no ${name}`);
      return value;
    };
    if (key === 'edge') {
      const weight = numberOf(values.get('weight') ?? values.get('value'));
      draft.addEdge(required('source'), required('target'), false, line, weight, attributes);
      continue;
    }
    const id = required('id');
    if (draft.has(id)) throw refuse(`a second node has the id ${quote(id)}`);
    draft.addNode(id, attributes);
    // igraph writes a node's name under that key.
    const label = values.get('label') ?? values.get('name');
    if (label) labels.set(id, label);
  }
  const graph = draft.build(labels);
  return isDirected ? graph : bothWays(graph);
}

function read(file: GraphFile): TrustGraph {
  const tokens = new Tokens(file, 'GML', GAP, TOKEN);
  while (takeKey(tokens) !== 'graph') takeValue(tokens, 0);
  const graph = takeGraph(file, tokens);
  while (tokens.current !== '') {
    if (takeKey(tokens) === 'graph')
      throw tokens.error('a second graph starts here; save each in a file of its own');
    takeValue(tokens, 0);
  }
  return graph;
}

/** Undirected unless it says `directed 1`. A node's label is its name. */
export const gml: GraphFormat = {
  noun: 'a GML graph',
  // DOT has `graph [` too, but within braces.
  isMarked: ({ sample }) => /^(\w+[ \t]+("[^"]*"|[\d.]+)\s+)*graph\s*\[/i.test(sample.join('\n')),
  read,
};
