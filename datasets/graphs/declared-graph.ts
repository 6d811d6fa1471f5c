import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { quote } from '../../support/errors.js';
import { errorAt, type Source } from '../input.js';

/** For formats that list their nodes: an edge to a node that is not listed is a mistake. */
export class DeclaredGraph {
  private readonly graph = new TrustGraphBuilder();
  private readonly declared = new Set<string>();
  /** Where each node was first used that has not been declared so far. */
  private readonly missing = new Map<string, string>();

  constructor(private readonly source: Source) {}

  addNode(id: string): void {
    this.declared.add(id);
    this.missing.delete(id);
    this.graph.addNode(id);
  }

  addEdge(from: string, to: string, mutual: boolean, place: string): void {
    for (const id of [from, to])
      if (!this.declared.has(id) && !this.missing.has(id)) this.missing.set(id, place);
    this.graph.addEdge(from, to, mutual);
  }

  build(): TrustGraph {
    for (const [id, place] of this.declared.size > 0 ? this.missing : [])
      throw errorAt(this.source, place, `the edge names ${quote(id)}, which is not among the nodes`);
    return this.graph.build();
  }
}
