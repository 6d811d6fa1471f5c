import { type Adjacency, adjacencyOf, targetsOf } from './adjacency.js';

const isInteger = (id: string): boolean => /^\d{1,15}$/.test(id);

/** Sorts ids as people expect: integers first and by value, the rest by code point. */
export function sortIds(ids: Iterable<string>): string[] {
  const keyed = Array.from(ids, (id) => ({ id, value: isInteger(id) ? Number(id) : Number.MAX_VALUE }));
  return keyed.sort((a, b) => a.value - b.value || (a.id < b.id ? -1 : 1)).map(({ id }) => id);
}

/**
 * Who prefers whom: an edge leads from a node to one that it trusts, such as its provider.
 * Nodes and edges are sorted, so nothing computed from a graph depends on the order of its file.
 */
export class TrustGraph {
  /** @internal */
  readonly adjacency: Adjacency;
  readonly nodes: readonly string[];
  private readonly numbers: Map<string, number>;
  private readonly neighborLists: (readonly string[] | undefined)[];

  /** @internal */
  constructor(nodes: string[], adjacency: Adjacency, numbers: Map<string, number>) {
    this.nodes = Object.freeze(nodes);
    this.adjacency = adjacency;
    this.numbers = numbers;
    this.neighborLists = nodes.map(() => undefined);
  }

  get edgeCount(): number {
    return this.adjacency.targets.length;
  }

  /** @internal */
  numberOf(id: string): number | undefined {
    return this.numbers.get(id);
  }

  /** The nodes that a node has an edge to. */
  neighbors(id: string): readonly string[] {
    const node = this.numbers.get(id);
    if (node === undefined) return [];
    // A copy, so that a policy may sort it.
    return (this.neighborLists[node] ??= Array.from(
      targetsOf(this.adjacency, node),
      (to) => this.nodes[to],
    )).slice();
  }

  /** @internal */
  hasEdge(from: number, to: number): boolean {
    const { starts, targets } = this.adjacency;
    let [low, high] = [starts[from], starts[from + 1]];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (targets[middle] === to) return true;
      if (targets[middle] < to) low = middle + 1;
      else high = middle;
    }
    return false;
  }

  /** @internal */
  forEachEdge(visit: (from: number, to: number) => void): void {
    const { starts, targets } = this.adjacency;
    for (let from = 0; from < this.nodes.length; from++) {
      for (let edge = starts[from]; edge < starts[from + 1]; edge++) visit(from, targets[edge]);
    }
  }

  /** @internal The largest id + 1 if all ids are integers, and the number of nodes otherwise. */
  get idSpace(): number {
    const last = this.nodes.at(-1) ?? '';
    return isInteger(last) ? Number(last) + 1 : this.nodes.length;
  }
}

/** Collects nodes and edges. Repeated edges count once, and edges from a node to itself not at all. */
export class TrustGraphBuilder {
  private readonly numbers = new Map<string, number>();
  private readonly ends: number[] = [];

  static from(graph: TrustGraph): TrustGraphBuilder {
    const copy = new TrustGraphBuilder();
    for (const id of graph.nodes) copy.addNode(id);
    graph.forEachEdge((from, to) => copy.ends.push(from, to));
    return copy;
  }

  addNode(id: string): number {
    const known = this.numbers.get(id);
    if (known !== undefined) return known;
    this.numbers.set(id, this.numbers.size);
    return this.numbers.size - 1;
  }

  addEdge(from: string, to: string, mutual = false): void {
    const a = this.addNode(from);
    const b = this.addNode(to);
    if (a === b) return;
    this.ends.push(a, b);
    if (mutual) this.ends.push(b, a);
  }

  build(): TrustGraph {
    const { ends } = this;
    const nodes = sortIds(this.numbers.keys());
    const numbers = new Map(nodes.map((id, node) => [id, node]));
    const renumbered = Int32Array.from(this.numbers.keys(), (id) => numbers.get(id) ?? 0);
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
    return new TrustGraph(nodes, adjacency, numbers);
  }
}
