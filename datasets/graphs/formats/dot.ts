// The DOT parsers on npm build a tree of the whole file, which takes gigabytes for a large graph.
import type { Attributes } from '../../../model/attributes.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { grouped } from '../../../support/text.js';
import { attributesFrom, valueOf } from '../attribute-values.js';
import { numberOf } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { Tokens } from '../tokens.js';

const GAP = /\s+|(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)/y;
const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*"|-[->]|-?[\w.\u0080-\uffff]+/y;
const START = /^(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[^\s{"]+)?\s*\{/i;
/** `{a b} -> {c d}` is four edges, so a small file can stand for very many. */
const MAX_EDGES = 30_000_000;

const typed = (texts?: Map<string, string>): Attributes | undefined =>
  texts && attributesFrom(Array.from(texts, ([name, text]) => [name, valueOf(text)]));

class DotReader {
  private readonly tokens: Tokens;
  private readonly draft: GraphDraft;
  /** The members of each named subgraph, which may be opened more than once. */
  private readonly subgraphs = new Map<string, Set<string>>();
  /** From `node [...]` and `edge [...]`. They hold for what is new from there to the end of the block. */
  private defaults: { node?: Attributes; edge?: Attributes } = {};
  private readonly seen = new Set<string>();
  private sign = '--';
  private edges = 0;
  private hasWarnedOfDir = false;

  constructor(private readonly file: GraphFile) {
    this.tokens = new Tokens(file, 'DOT', GAP, TOKEN);
    this.draft = new GraphDraft(file);
  }

  read(): TrustGraph {
    const { tokens } = this;
    this.acceptKeyword('strict');
    if (this.acceptKeyword('digraph')) this.sign = '->';
    else if (!this.acceptKeyword('graph')) throw tokens.unexpected('graph or digraph');
    if (tokens.current !== '{') this.takeId();
    this.takeBlock(1);
    tokens.accept(';');
    if (tokens.current !== '') throw tokens.unexpected('the end of the file, after one graph');
    return this.draft.build();
  }

  private acceptKeyword(keyword: string): boolean {
    const { tokens } = this;
    return tokens.current.toLowerCase() === keyword && tokens.accept(tokens.current);
  }

  private takeId(): string {
    const { tokens } = this;
    if (tokens.current === '<') return tokens.takeAngled();
    if (/^-?[\w.\u0080-\uffff]/.test(tokens.current)) return tokens.take();
    let id = '';
    do {
      if (!/^"[^]/.test(tokens.current)) throw tokens.unexpected('a name');
      id += tokens.take().slice(1, -1).replaceAll('\\\n', '').replaceAll('\\"', '"');
    } while (tokens.accept('+'));
    return id;
  }

  /** Reads the statements within braces, and adds the nodes that they name to `members`. */
  private takeBlock(depth: number, members?: Set<string>): void {
    const { tokens } = this;
    tokens.checkDepth(depth);
    tokens.expect('{');
    const outer = this.defaults;
    while (!tokens.accept('}')) {
      if (tokens.accept(';')) continue;
      const owner = (['graph', 'node', 'edge'] as const).find((keyword) => this.acceptKeyword(keyword));
      if (owner === undefined) this.takeStatement(depth, members);
      else if (owner === 'graph') this.takeAttributes();
      else
        this.defaults = {
          ...this.defaults,
          [owner]: { ...this.defaults[owner], ...typed(this.takeAttributes()) },
        };
    }
    this.defaults = outer;
  }

  private takeStatement(depth: number, members?: Set<string>): void {
    const { tokens } = this;
    const { line } = tokens;
    const ends = [this.takeEnd(depth)];
    while (tokens.accept(this.sign)) ends.push(this.takeEnd(depth));
    if (tokens.current === '--' || tokens.current === '->')
      throw tokens.error('a digraph has edges with ->, and a graph with --');
    const own = typed(this.takeAttributes());
    if (ends.length === 1 && own) for (const node of ends[0]) this.draft.addNode(node, own);
    const attributes = this.defaults.edge ? { ...this.defaults.edge, ...own } : own;
    const weight = numberOf(String(attributes?.weight));
    for (const [i, end] of ends.entries()) {
      if (members) for (const node of end) members.add(node);
      if (i === 0) continue;
      this.edges += ends[i - 1].length * end.length;
      if (this.edges > MAX_EDGES) throw tokens.error(`more edges than the limit of ${grouped(MAX_EDGES)}`);
      for (const from of ends[i - 1])
        for (const to of end) this.draft.addEdge(from, to, this.sign === '--', line, weight, attributes);
    }
  }

  /** The nodes at one end of an edge. A setting such as `rankdir=LR` starts alike, and has none. */
  private takeEnd(depth: number): string[] {
    const { tokens } = this;
    if (this.acceptKeyword('subgraph') || tokens.current === '{') return this.takeSubgraph(depth);
    const nodes: string[] = [];
    do {
      const id = this.takeId().trim();
      if (tokens.accept('=')) {
        this.takeId();
        return nodes;
      }
      if (id === '') throw tokens.error('a node has an empty name');
      // Ports say only where on a node an edge is drawn.
      while (tokens.accept(':')) this.takeId();
      this.draft.addNode(id, this.seen.has(id) ? undefined : this.defaults.node);
      this.seen.add(id);
      nodes.push(id);
    } while (tokens.accept(','));
    return nodes;
  }

  private takeSubgraph(depth: number): string[] {
    const name = this.tokens.current === '{' ? undefined : this.takeId();
    const members = (name === undefined ? undefined : this.subgraphs.get(name)) ?? new Set<string>();
    if (name !== undefined) this.subgraphs.set(name, members);
    if (this.tokens.current === '{') this.takeBlock(depth + 1, members);
    return [...members];
  }

  private takeAttributes(): Map<string, string> | undefined {
    const { tokens } = this;
    if (tokens.current !== '[') return undefined;
    const { line } = tokens;
    const attributes = new Map<string, string>();
    while (tokens.accept('[')) {
      while (!tokens.accept(']')) {
        const key = this.takeId();
        attributes.set(key, tokens.accept('=') ? this.takeId() : 'true');
        if (!tokens.accept(',')) tokens.accept(';');
      }
    }
    const usual = this.sign === '->' ? 'forward' : 'none';
    if ((attributes.get('dir') ?? usual) !== usual && !this.hasWarnedOfDir) {
      this.hasWarnedOfDir = true;
      this.file.warn(`line ${line}: dir changes only how an edge is drawn, and was ignored`);
    }
    return attributes;
  }
}

/** Graphviz's language. A node goes by its id, not by its label. */
export const dot: GraphFormat = {
  noun: 'a DOT graph',
  isMarked: ({ head }) =>
    START.test(head.replace(/^[ \t]*(\/\/|#).*|\/\*[^]*?(\*\/|$(?![^]))/gm, '').trimStart()),
  read: (file) => new DotReader(file).read(),
};
