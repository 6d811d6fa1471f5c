import { type Adjacency, adjacencyOf, targetsOf } from './adjacency.js';
import {
  addAttributes,
  type Attributes,
  attributesOfLink,
  type GraphAttributes,
  type Link,
  mergeLinks,
  NO_ATTRIBUTES,
} from './attributes.js';
import { Numbering } from './numbering.js';

const isInteger = (id: string): boolean => /^\d{1,15}$/.test(id);

/** Sorts ids as people expect: integers first and by value, the rest by code point. */
export function sortIds(ids: Iterable<string>): string[] {
  const keyed = Array.from(ids, (id) => ({ id, value: isInteger(id) ? Number(id) : Number.MAX_VALUE }));
  return keyed.sort((a, b) => a.value - b.value || (a.id < b.id ? -1 : 1)).map(({ id }) => id);
}

/** @internal The place of an edge among sorted ones, or −1. */
export function edgeIn({ starts, targets }: Adjacency, from: number, to: number): number {
  let [low, high] = [starts[from], starts[from + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (targets[middle] === to) return middle;
    if (targets[middle] < to) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/**
 * Who prefers whom: an edge leads from a node to one that it trusts, such as its provider.
 * Nodes and edges are sorted, so nothing computed from a graph depends on the order of its file.
 */
export class TrustGraph {
  /** @internal */
  readonly adjacency: Adjacency;
  readonly nodes: readonly string[];
  /** @internal */
  readonly numbering: Numbering;
  /** @internal */
  readonly attributes: GraphAttributes;
  /** @internal */
  private reversed?: Adjacency;
  /** @internal */
  private inheritedIdSpace?: number;

  /** @internal The nodes must be sorted, and so must each one's edges. */
  constructor(
    nodes: readonly string[],
    adjacency: Adjacency,
    attributes: GraphAttributes = { nodes: new Map(), links: [] },
  ) {
    // V8 interns the short texts that it parses, and can then compare two ids by their addresses.
    const ids = JSON.parse(JSON.stringify(nodes)) as string[];
    this.numbering = new Numbering(ids);
    this.nodes = Object.freeze(ids);
    this.adjacency = adjacency;
    this.attributes = attributes;
  }

  get edgeCount(): number {
    return this.adjacency.targets.length;
  }

  /** @internal */
  numberOf(id: string): number | undefined {
    return this.numbering.numberOf(id);
  }

  /** The nodes that a node has an edge to. */
  neighbors(id: string): readonly string[] {
    const node = this.numberOf(id);
    return node === undefined ? [] : this.idsAt(this.adjacency, node);
  }

  /** The nodes that have an edge to a node. */
  trustedBy(id: string): readonly string[] {
    const node = this.numberOf(id);
    return node === undefined ? [] : this.idsAt(this.incoming, node);
  }

  attributesOf(id: string): Attributes {
    return Object.freeze(this.attributes.nodes.get(id) ?? NO_ATTRIBUTES);
  }

  linkAttributes(from: string, to: string): Attributes {
    const [start, end] = [this.numberOf(from), this.numberOf(to)];
    const edge = start === undefined || end === undefined ? -1 : edgeIn(this.adjacency, start, end);
    return Object.freeze(attributesOfLink(edge < 0 ? undefined : this.attributes.links[edge]));
  }

  /** @internal The edges turned around. */
  get incoming(): Adjacency {
    this.reversed ??= adjacencyOf(this.nodes.length, (visit) =>
      this.forEachEdge((from, to) => visit(to, from)),
    );
    return this.reversed;
  }

  /** @internal A new list, so that a policy may sort it. */
  idsAt({ starts, targets }: Adjacency, node: number): string[] {
    const { ids } = this.numbering;
    const start = starts[node];
    const list = new Array<string>(starts[node + 1] - start);
    for (let i = 0; i < list.length; i++) list[i] = ids[targets[start + i]];
    return list;
  }

  /** @internal */
  hasEdge(from: number, to: number): boolean {
    return edgeIn(this.adjacency, from, to) >= 0;
  }

  /** @internal */
  forEachEdge(visit: (from: number, to: number, edge: number) => void): void {
    const { starts, targets } = this.adjacency;
    for (let from = 0; from < this.nodes.length; from++) {
      for (let edge = starts[from]; edge < starts[from + 1]; edge++) visit(from, targets[edge], edge);
    }
  }

  /** @internal A copy in which some nodes, which may be new, have these edges alone. It keeps `idSpace`. */
  withLinks(links: ReadonlyMap<string, readonly string[]>): TrustGraph {
    const builder = TrustGraphBuilder.from(this, [...links.keys()]);
    for (const [from, targets] of links) for (const to of targets) builder.addEdge(from, to);
    const graph = builder.build();
    graph.inheritedIdSpace = this.idSpace;
    return graph;
  }

  /** @internal The largest id + 1 if all ids are integers, and the number of nodes otherwise. */
  get idSpace(): number {
    if (this.inheritedIdSpace !== undefined) return this.inheritedIdSpace;
    const last = this.nodes.at(-1) ?? '';
    return isInteger(last) ? Number(last) + 1 : this.nodes.length;
  }
}

/** Collects nodes and edges. Repeated edges count once, and edges from a node to itself not at all. */
export class TrustGraphBuilder {
  private readonly numbering = new Numbering();
  private readonly ends: number[] = [];
  private readonly ofNodes = new Map<string, Attributes>();
  /** For each pair of ends, up to the last one that has any. */
  private readonly links: Link[] = [];

  /** @param unlinked These nodes lose the edges that lead from them. */
  static from(graph: TrustGraph, unlinked: readonly string[] = []): TrustGraphBuilder {
    const copy = new TrustGraphBuilder();
    for (const id of graph.nodes) copy.addNode(id, graph.attributes.nodes.get(id));
    const skipped = new Set(unlinked.map((id) => graph.numberOf(id)));
    graph.forEachEdge(
      (from, to, edge) => skipped.has(from) || copy.link(from, to, graph.attributes.links.at(edge)),
    );
    return copy;
  }

  addNode(id: string, attributes?: Attributes): number {
    if (attributes) addAttributes(this.ofNodes, id, attributes);
    return this.numbering.add(id);
  }

  addEdge(from: string, to: string, mutual = false, attributes?: Link): void {
    const a = this.addNode(from);
    const b = this.addNode(to);
    if (a === b) return;
    this.link(a, b, attributes);
    if (mutual) this.link(b, a, attributes);
  }

  /** @internal */
  dropLinkAttributes(): void {
    this.links.length = 0;
  }

  private link(from: number, to: number, attributes: Link): void {
    if (attributes !== undefined) this.links[this.ends.length / 2] = attributes;
    this.ends.push(from, to);
  }

  build(): TrustGraph {
    const { ends } = this;
    const nodes = sortIds(this.numbering.ids);
    const renumbered = new Int32Array(nodes.length);
    nodes.forEach((id, node) => (renumbered[this.numbering.add(id)] = node));
    const incoming = adjacencyOf(nodes.length, (visit) => {
      for (let i = 0; i < ends.length; i += 2) visit(renumbered[ends[i + 1]], renumbered[ends[i]]);
    });
    // Turning the lists around sorts them, and brings repeats together, in linear time.
    const adjacency = adjacencyOf(nodes.length, (visit) => {
      const lastTarget = new Int32Array(nodes.length).fill(-1);
      for (let to = 0; to < nodes.length; to++) {
        for (const from of targetsOf(incoming, to)) {
          if (lastTarget[from] !== to) visit(from, to);
          lastTarget[from] = to;
        }
      }
    });
    const links = new Array<Link>(this.links.length > 0 ? adjacency.targets.length : 0).fill(undefined);
    this.links.forEach((link, i) => {
      const edge = edgeIn(adjacency, renumbered[ends[2 * i]], renumbered[ends[2 * i + 1]]);
      links[edge] = mergeLinks(links[edge], link);
    });
    const attributes = { nodes: this.ofNodes, links: links.some((link) => link !== undefined) ? links : [] };
    return new TrustGraph(nodes, adjacency, attributes);
  }
}
