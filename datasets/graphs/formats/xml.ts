import type { SAXParser } from 'sax';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { errorAt } from '../../input.js';
import { warnOfUnread } from '../attribute-values.js';
import { numberOf } from '../fields.js';
import { DeclaredGraph } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { type Declaration, Declarations } from './xml-attributes.js';

const MAX_DEPTH = 1000;

type Attributes = Partial<Record<string, string>>;

interface Element {
  name: string;
  /** For edges within it that do not say. Each graph sets this, nested ones too. */
  isUndirected: boolean;
  /** Nodes and edges get their attributes at their end tags, since those stand within them. */
  node?: string;
  edge?: { from: string; to: string; mutual: boolean; line: number };
  values?: Declaration[];
  /** What the text within it is the value of. */
  filled?: Declaration;
  /** Of a `key` or an `attribute`. */
  declared?: Declaration;
  /** Of GEXF's `attributes`: whose they are. */
  owner?: string;
}

const valueOf = (attributes: Attributes, key: string): string | undefined =>
  attributes[key]?.trim() || undefined;

/** GraphML and GEXF, which agree on `node` and `edge`. Streamed, since a DOM of a large graph takes gigabytes. */
class XmlReader {
  private readonly draft: DeclaredGraph;
  private readonly open: Element[] = [];
  private readonly declarations = new Declarations();
  private readonly unread = new Set<string>();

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
    parser.ontext = parser.oncdata = (text): void => {
      const filled = open.at(-1)?.filled;
      if (filled) filled.text += text;
    };
    parser.onclosetag = (): void => this.leave();
    parser.write(this.file.text);
    isAtEnd = true;
    parser.close();
    warnOfUnread(this.file, this.unread);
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
    this.enterValue(element, attributes);
    if (parent?.name !== 'graph' && parent?.name !== 'nodes' && parent?.name !== 'edges') return element;
    if (name === 'hyperedge') throw this.error('a trust graph cannot have hyperedges');
    if (name === 'node') element.node = required('id');
    // GEXF has these two in the tag itself.
    const { label = '', weight = '' } = attributes;
    element.values = [];
    if (label !== '' && label !== element.node)
      element.values.push({ name: 'label', type: 'string', text: label });
    if (weight !== '') element.values.push({ name: 'weight', text: weight });
    if (name === 'edge') {
      const own = (valueOf(attributes, 'directed') ?? valueOf(attributes, 'type'))?.toLowerCase();
      element.edge = {
        from: required('source'),
        to: required('target'),
        mutual: own === undefined ? element.isUndirected : !['true', '1', 'directed'].includes(own),
        line: this.parser.line + 1,
      };
    }
    return element;
  }

  /** Declarations of attributes, and their values. */
  private enterValue(element: Element, attributes: Attributes): void {
    const { name } = element;
    const parent = this.open.at(-1);
    if (parent?.filled) this.unread.add(parent.filled.name);
    if (name === 'attributes') element.owner = attributes.class;
    if (name === 'default') element.filled = parent?.declared;
    if (name === 'key' || name === 'attribute') {
      const { id = '', title = attributes['attr.name'] ?? id, type = attributes['attr.type'] } = attributes;
      element.declared = { name: title, type, text: '' };
      this.declarations.declare(id, element.declared, attributes.for ?? parent?.owner);
    }
    const holder = name === 'data' ? parent : name === 'attvalue' ? this.open.at(-2) : undefined;
    if (!holder?.values) return;
    const id = attributes.key ?? attributes.for ?? attributes.id ?? '';
    element.filled = {
      ...this.declarations.find(holder.edge ? 'edge' : 'node', id),
      text: attributes.value ?? '',
    };
    holder.values.push(element.filled);
  }

  private leave(): void {
    const { node, edge, values = [] } = this.open.pop() ?? {};
    if (node !== undefined) this.draft.addNode(node, this.declarations.attributesOf('node', values));
    if (!edge) return;
    const attributes = this.declarations.attributesOf('edge', values);
    const weight = Object.entries(attributes ?? {}).find(([name]) => /^weight$/i.test(name))?.[1];
    this.draft.addEdge(edge.from, edge.to, edge.mutual, edge.line, numberOf(String(weight)), attributes);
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
