import { targetsOf } from '../../model/adjacency.js';
import { type Attributes, linkAttributesIn } from '../../model/attributes.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { escapeControls } from '../../support/text.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

type Keys = Map<string, { id: string; type: string }>;

/** Two-way links are written as an edge each way, since NetworkX reads no graph that mixes the two kinds. */
export function* edgesOf(graph: TrustGraph): Generator<{ source: string; target: string }> {
  for (const [from, source] of graph.nodes.entries())
    for (const to of targetsOf(graph.adjacency, from)) yield { source, target: graph.nodes[to] };
}

function escape(value: unknown): string {
  return escapeControls(
    String(value).replace(/[&<>"\n\t\r]/g, (character) => `&#${character.charCodeAt(0)};`),
  );
}

/** An attribute has one type, so one whose values differ in kind is declared as text. */
function keysOf(all: Iterable<Attributes>, prefix: string, warn: (name: string) => void): Keys {
  const keys: Keys = new Map();
  const mixed = new Set<string>();
  for (const attributes of all) {
    for (const [name, value] of Object.entries(attributes)) {
      const type = typeof value === 'number' ? 'double' : typeof value;
      const key = keys.get(name) ?? { id: `${prefix}${keys.size}`, type };
      if (key.type !== type) mixed.add(name);
      keys.set(name, mixed.has(name) ? { ...key, type: 'string' } : key);
    }
  }
  for (const name of mixed) warn(name);
  return keys;
}

function element(name: string, head: string, content: string): string {
  return content === '' ? `<${name} ${head}/>\n` : `<${name} ${head}>${content}</${name}>\n`;
}

function* elements(
  graph: TrustGraph,
  between: string,
  contentOf: (attributes: Attributes, owner: 'node' | 'edge') => string,
): Generator<string> {
  for (const id of graph.nodes)
    yield element('node', `id="${escape(id)}"`, contentOf(graph.attributesOf(id), 'node'));
  yield between;
  for (const { source, target } of edgesOf(graph)) {
    const content = contentOf(graph.linkAttributes(source, target), 'edge');
    yield element('edge', `source="${escape(source)}" target="${escape(target)}"`, content);
  }
}

function* graphml(graph: TrustGraph, keys: Record<'node' | 'edge', Keys>): Generator<string> {
  yield `${DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`;
  for (const [owner, own] of Object.entries(keys)) {
    for (const [name, { id, type }] of own)
      yield `<key id="${id}" for="${owner}" attr.name="${escape(name)}" attr.type="${type}"/>\n`;
  }
  yield '<graph edgedefault="directed">\n';
  yield* elements(graph, '', (attributes, owner) =>
    Object.entries(attributes)
      .map(([name, value]) => `<data key="${String(keys[owner].get(name)?.id)}">${escape(value)}</data>`)
      .join(''),
  );
  yield '</graph></graphml>\n';
}

function* gexf(graph: TrustGraph, keys: Record<'node' | 'edge', Keys>): Generator<string> {
  // NetworkX 2 does not know GEXF 1.3.
  yield `${DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph defaultedgetype="directed">`;
  for (const [owner, own] of Object.entries(keys)) {
    const declared = Array.from(
      own,
      ([name, { id, type }]) => `<attribute id="${id}" title="${escape(name)}" type="${type}"/>`,
    );
    if (own.size > 0) yield element('attributes', `class="${owner}"`, declared.join(''));
  }
  yield '<nodes>\n';
  yield* elements(graph, '</nodes><edges>\n', (attributes, owner) => {
    const values = Object.entries(attributes).map(
      ([name, value]) => `<attvalue for="${String(keys[owner].get(name)?.id)}" value="${escape(value)}"/>`,
    );
    return values.length > 0 ? `<attvalues>${values.join('')}</attvalues>` : '';
  });
  yield '</edges></graph></gexf>\n';
}

/** @param onMixed Told of each attribute whose values are all written as texts, though some are none. */
export function formatXml(
  graph: TrustGraph,
  ending: '.graphml' | '.gexf',
  onMixed: (name: string) => void,
): Iterable<string> {
  const keys = {
    node: keysOf(graph.attributes.nodes.values(), 'n', onMixed),
    edge: keysOf(linkAttributesIn(graph.attributes), 'e', onMixed),
  };
  return ending === '.gexf' ? gexf(graph, keys) : graphml(graph, keys);
}
