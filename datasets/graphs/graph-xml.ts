import sax from 'sax';
import type { TrustGraph } from '../../model/trust-graph.js';
import { quote } from '../../support/errors.js';
import { errorAt, type Source } from '../input.js';
import { DeclaredGraph } from './declared-graph.js';

const MAX_DEPTH = 1000;

/** GraphML and GEXF, which agree on `node` and `edge`. Streamed, since a DOM of a large graph takes gigabytes. */
export function parseGraphXml(source: Source, isDirectionGiven: boolean): TrustGraph {
  const parser = sax.parser(true);
  const graph = new DeclaredGraph(source);
  const place = (): string => `line ${parser.line + 1}`;
  const open: string[] = [];
  let isUndirected = true;
  let isAtEnd = false;

  parser.onerror = ({ message }): never => {
    throw errorAt(
      source,
      place(),
      isAtEnd ? 'the XML is cut off here' : `not valid XML: ${message.split('\n')[0].toLowerCase()}`,
    );
  };
  parser.onclosetag = (): void => void open.pop();
  parser.onopentag = (tag): void => {
    const name = tag.name.replace(/^[^:]*:/, '');
    const parent = open.at(-1);
    const attribute = (key: string): string | undefined =>
      (tag.attributes as Partial<Record<string, string>>)[key]?.trim() || undefined;
    const required = (key: string): string => {
      const value = attribute(key);
      if (value === undefined) throw errorAt(source, place(), `the ${name} has no ${key}`);
      return value;
    };
    if (parent === undefined && name !== 'graphml' && name !== 'gexf')
      throw errorAt(source, place(), `expected GraphML or GEXF, not ${quote(`<${name}>`)}`);
    if (open.push(name) > MAX_DEPTH)
      throw errorAt(source, place(), `elements nest deeper than the limit of ${MAX_DEPTH} levels`);
    if (name === 'graph' && open.length === 2) {
      const direction = (attribute('edgedefault') ?? attribute('defaultedgetype'))?.toLowerCase();
      isUndirected = direction !== 'directed' && direction !== 'mixed';
      if (direction === undefined && !isDirectionGiven)
        source.warn(
          'the graph does not say whether it is directed, so edges that do not say either hold both ways',
        );
    }
    if (parent !== 'graph' && parent !== 'nodes' && parent !== 'edges') return;
    if (name === 'hyperedge') throw errorAt(source, place(), 'a trust graph cannot have hyperedges');
    if (name === 'node') graph.addNode(required('id'));
    if (name === 'edge') {
      const own = (attribute('directed') ?? attribute('type'))?.toLowerCase();
      graph.addEdge(
        required('source'),
        required('target'),
        own === undefined ? isUndirected : !['true', '1', 'directed'].includes(own),
        place(),
      );
    }
  };
  parser.write(source.text);
  isAtEnd = true;
  parser.close();
  return graph.build();
}
