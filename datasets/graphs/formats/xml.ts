import type { SAXParser } from 'sax';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { errorAt } from '../../input.js';
import { numberOf } from '../fields.js';
import { DeclaredGraph } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';

const MAX_DEPTH = 1000;

type Attributes = Partial<Record<string, string>>;

interface Element {
  name: string;
  /** For edges within it that do not say. Each graph sets this, nested ones too. */
  isUndirected: boolean;
  /** An edge is added at its end tag, since GraphML gives its weight within it. */
  edge?: { from: string; to: string; mutual: boolean; line: number; weight: string };
  isWeight?: boolean;
}

const valueOf = (attributes: Attributes, key: string): string | undefined =>
  attributes[key]?.trim() || undefined;

/** GraphML and GEXF, which agree on `node` and `edge`. Streamed, since a DOM of a large graph takes gigabytes. */
class XmlReader {
  private readonly draft: DeclaredGraph;
  private readonly open: Element[] = [];
  private readonly weightKeys = new Set<string | undefined>();

  constructor(
    private readonly file: GraphFile,
    private readonly parser: SAXParser,
  ) {
    this.draft = new DeclaredGraph(file);
  }

  read(): TrustGraph {
    const { parser, open, draft } = this;
    let isAtEnd = false;
    parser.onerror = ({ message }): never => {
      throw this.error(
        isAtEnd ? 'the XML is cut off here' : `not valid XML: ${message.split('\n')[0].toLowerCase()}`,
      );
    };
    parser.onopentag = (tag): void => {
      open.push(this.enter(tag.name.replace(/^[^:]*:/, ''), tag.attributes as Attributes));
      if (open.length > MAX_DEPTH)
        throw this.error(`elements nest deeper than the limit of ${MAX_DEPTH} levels`);
    };
    parser.ontext = (text): void => {
      const edge = open.at(-2)?.edge;
      if (edge && open.at(-1)?.isWeight) edge.weight += text;
    };
    parser.onclosetag = (): void => {
      const edge = open.pop()?.edge;
      if (edge) draft.addEdge(edge.from, edge.to, edge.mutual, edge.line, numberOf(edge.weight));
    };
    parser.write(this.file.text);
    isAtEnd = true;
    parser.close();
    return draft.build();
  }

  private enter(name: string, attributes: Attributes): Element {
    const parent = this.open.at(-1);
    if (!parent && name !== 'graphml' && name !== 'gexf')
      throw this.error(`expected GraphML or GEXF, not ${quote(`<${name}>`)}`);
    const element: Element = {
      name,
      isUndirected: parent?.isUndirected ?? this.file.options.directed !== true,
    };
    const required = (key: string): string => {
      const value = valueOf(attributes, key);
      if (value === undefined) throw this.error(`the ${name} has no ${key}`);
      return value;
    };
    if (name === 'graph') this.enterGraph(element, attributes);
    if (name === 'key' && /^weight$/i.test(attributes['attr.name'] ?? '')) this.weightKeys.add(attributes.id);
    if (name === 'data') element.isWeight = this.weightKeys.has(attributes.key);
    if (parent?.name !== 'graph' && parent?.name !== 'nodes' && parent?.name !== 'edges') return element;
    if (name === 'hyperedge') throw this.error('a trust graph cannot have hyperedges');
    if (name === 'node') this.draft.addNode(required('id'));
    if (name === 'edge') {
      const own = (valueOf(attributes, 'directed') ?? valueOf(attributes, 'type'))?.toLowerCase();
      element.edge = {
        from: required('source'),
        to: required('target'),
        mutual: own === undefined ? element.isUndirected : !['true', '1', 'directed'].includes(own),
        line: this.parser.line + 1,
        weight: attributes.weight ?? '',
      };
    }
    return element;
  }

  private enterGraph(element: Element, attributes: Attributes): void {
    const direction = valueOf(attributes, 'edgedefault') ?? valueOf(attributes, 'defaultedgetype');
    if (direction !== undefined) {
      element.isUndirected = !/^(directed|mixed)$/i.test(direction);
    } else if (this.open.length === 1 && this.file.options.directed === undefined) {
      this.file.warn(
        'the graph does not say whether it is directed, so edges that do not say either hold both ways',
      );
    }
  }

  private error(cause: string): Error {
    return errorAt(this.file, `line ${this.parser.line + 1}`, cause);
  }
}

async function read(file: GraphFile): Promise<TrustGraph> {
  const { default: sax } = await import('sax');
  return new XmlReader(file, sax.parser(true)).read();
}

const isXml = ({ head }: GraphFile): boolean => /^\s*<([?!]|html|(\w+:)?(graphml|gexf))/i.test(head);
const isGexf = (file: GraphFile): boolean => isXml(file) && /<(\w+:)?gexf\b/.test(file.head);

/** Other XML counts as GraphML, so that the reader says what it found instead. */
export const graphml: GraphFormat = {
  noun: 'GraphML',
  isMarked: (file) => isXml(file) && !isGexf(file),
  read,
};
export const gexf: GraphFormat = { noun: 'GEXF', isMarked: isGexf, read };
