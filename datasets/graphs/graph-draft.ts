import type { Attributes, Link } from '../../model/attributes.js';
import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { quote } from '../../support/errors.js';
import { counted, grouped } from '../../support/text.js';
import { errorAt, type Source } from '../input.js';

/** A line of sizes can declare any number of nodes in a few bytes. */
const MAX_DECLARED_NODES = 5_000_000;
/** More than so many nodes that the file has no room to mention are a mistake, and a slow one. */
const MAX_UNMENTIONED_NODES = 250_000;

/** A line's number, or a place in words. */
type Place = number | string;
const inWords = (place: Place): string => (typeof place === 'number' ? `line ${place}` : place);

export function bothWays(graph: TrustGraph): TrustGraph {
  const copy = TrustGraphBuilder.from(graph);
  graph.forEachEdge((from, to, edge) => {
    if (!graph.hasEdge(to, from))
      copy.addEdge(graph.nodes[to], graph.nodes[from], false, graph.attributes.links.at(edge));
  });
  return copy.build();
}

export function isSymmetric(graph: TrustGraph): boolean {
  let oneWay = 0;
  graph.forEachEdge((from, to) => {
    if (!graph.hasEdge(to, from)) oneWay++;
  });
  return oneWay === 0;
}

/** Collects a file's nodes and edges. A negative weight is distrust: it gives no edge, though its nodes count. */
export class GraphDraft {
  protected readonly graph = new TrustGraphBuilder();
  private distrust?: { first: Place; count: number };
  /** A matrix of 0 and 1 has no weights, though each edge comes with one. */
  private hasOnlyUnitWeights?: boolean;

  constructor(protected readonly source: Source) {}

  addNode(id: string, attributes?: Attributes): void {
    this.graph.addNode(id, attributes);
  }

  /** Adds the nodes 1 to `count`. */
  addNumberedNodes(count: number, place: Place): void {
    if (count > MAX_DECLARED_NODES) {
      const cause = `more nodes are declared than the limit of ${grouped(MAX_DECLARED_NODES)}`;
      throw errorAt(this.source, inWords(place), cause);
    }
    if (count > MAX_UNMENTIONED_NODES + this.source.text.length) {
      const cause = `${grouped(count)} nodes are declared, but the file is so short that over ${grouped(MAX_UNMENTIONED_NODES)} would have no link; correct the number, or add the rest of the file`;
      throw errorAt(this.source, inWords(place), cause);
    }
    for (let node = 1; node <= count; node++) this.addNode(String(node));
  }

  /** Without `attributes`, a weight is the edge's only one. */
  addEdge(from: string, to: string, mutual: boolean, place: Place, weight = NaN, attributes?: Link): void {
    if (weight < 0 && from !== to) {
      this.graph.addNode(from);
      this.graph.addNode(to);
      this.distrust ??= { first: place, count: 0 };
      this.distrust.count++;
    } else {
      const known = attributes ?? (Number.isFinite(weight) ? weight : undefined);
      if (known !== undefined)
        this.hasOnlyUnitWeights =
          (this.hasOnlyUnitWeights ?? true) && attributes === undefined && weight === 1;
      this.graph.addEdge(from, to, mutual, known);
    }
  }

  /** With `labels`, nodes are named by those, unless two would then be one. */
  build(labels?: ReadonlyMap<string, string>): TrustGraph {
    if (this.distrust) {
      const { first, count } = this.distrust;
      this.source.warn(
        `${counted(count, 'negative weight')} read as distrust, which gives no edge (first at ${inWords(first)})`,
      );
    }
    if (this.hasOnlyUnitWeights) this.graph.dropLinkAttributes();
    const graph = this.graph.build();
    return labels?.size ? this.renamed(graph, labels) : graph;
  }

  private renamed(graph: TrustGraph, labels: ReadonlyMap<string, string>): TrustGraph {
    const names = graph.nodes.map((id) => labels.get(id) ?? id);
    const copy = new TrustGraphBuilder();
    for (const [node, name] of names.entries()) {
      if (copy.addNode(name, graph.attributesOf(graph.nodes[node])) === node) continue;
      this.source.warn(`several nodes are called ${quote(name)}, so all go by their numbers instead`);
      return graph;
    }
    graph.forEachEdge((from, to, edge) =>
      copy.addEdge(names[from], names[to], false, graph.attributes.links.at(edge)),
    );
    return copy.build();
  }
}

/** For formats that list their nodes: an edge to a node that is not listed is a mistake. */
export class DeclaredGraph extends GraphDraft {
  private readonly declared = new Set<string>();
  /** Where each node was first used that has not been declared so far. */
  private readonly missing = new Map<string, Place>();

  has(id: string): boolean {
    return this.declared.has(id);
  }

  override addNode(id: string, attributes?: Attributes): void {
    this.declared.add(id);
    this.missing.delete(id);
    super.addNode(id, attributes);
  }

  override addEdge(
    from: string,
    to: string,
    mutual: boolean,
    place: Place,
    weight?: number,
    attributes?: Link,
  ): void {
    for (const id of [from, to])
      if (!this.declared.has(id) && !this.missing.has(id)) this.missing.set(id, place);
    super.addEdge(from, to, mutual, place, weight, attributes);
  }

  override build(labels?: ReadonlyMap<string, string>): TrustGraph {
    for (const [id, place] of this.declared.size > 0 ? this.missing : [])
      throw errorAt(this.source, inWords(place), `the edge names ${quote(id)}, which is not among the nodes`);
    return super.build(labels);
  }
}
