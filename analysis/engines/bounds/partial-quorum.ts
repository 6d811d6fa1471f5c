import { type Adjacency, adjacencyOf } from '../../../model/adjacency.js';
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, NO_SET } from '../../../model/indexed-fbas.js';

export interface Mark {
  chosen: number;
  fallen: number;
}

/**
 * A quorum in the making. Nodes and quorum sets are alike here, as vertices that need so many of their
 * entries; a node's one entry is its quorum set. Each is chosen, ruled out in the cascade, or still open.
 */
export class PartialQuorum {
  readonly cascade: Cascade;
  readonly nodeCount: number;
  readonly entries: Adjacency;
  readonly isChosen: Uint8Array;
  /** How many more of its entries each vertex needs. */
  readonly lack: Int32Array;
  readonly chosen: number[] = [];
  /** How many of the chosen are nodes. */
  size = 0;

  constructor(readonly fbas: IndexedFbas) {
    const { sets, setOf } = fbas;
    const n = setOf.length;
    this.nodeCount = n;
    this.cascade = new Cascade(fbas);
    this.isChosen = new Uint8Array(n + sets.length);
    this.lack = Int32Array.from([
      ...setOf.map(() => 1),
      ...sets.map(({ threshold }) => Math.min(threshold, 2 ** 30)),
    ]);
    this.entries = adjacencyOf(n + sets.length, (visit) => {
      setOf.forEach((set, node) => {
        if (set !== NO_SET) visit(node, n + set);
      });
      sets.forEach(({ validators, inner }, set) => {
        for (const node of validators) visit(n + set, node);
        for (const each of inner) visit(n + set, n + each);
      });
    });
  }

  isOpen(vertex: number): boolean {
    return this.isChosen[vertex] === 0 && this.cascade.stands(vertex);
  }

  nodes(): number[] {
    return this.chosen.filter((vertex) => vertex < this.nodeCount);
  }

  mark(): Mark {
    return { chosen: this.chosen.length, fallen: this.cascade.mark };
  }

  undo(mark: Mark): void {
    while (this.chosen.length > mark.chosen) this.count(this.chosen.pop() ?? 0, -1);
    this.cascade.undo(mark.fallen);
  }

  choose(vertex: number): void {
    this.chosen.push(vertex);
    this.count(vertex, 1);
  }

  /** Rules out an open vertex. Returns false, and changes nothing, if the chosen cannot do without it. */
  ruleOut(vertex: number): boolean {
    return this.cascade.failSparing(vertex, this.isChosen);
  }

  /** Chooses all that the chosen cannot spare, and returns those of them that still lack something. */
  close(): number[] {
    const { cascade, chosen, lack, nodeCount } = this;
    const { starts, targets } = this.entries;
    // The list grows while it is walked.
    for (const vertex of chosen) {
      if (lack[vertex] <= 0 || (vertex >= nodeCount && cascade.slackOf(vertex - nodeCount) > 0)) continue;
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        if (this.isOpen(targets[edge])) this.choose(targets[edge]);
      }
    }
    cascade.steps += 2 * chosen.length;
    return chosen.filter((vertex) => lack[vertex] > 0);
  }

  private count(vertex: number, change: 1 | -1): void {
    const { starts, targets } = this.cascade.dependents;
    this.isChosen[vertex] += change;
    if (vertex < this.nodeCount) this.size += change;
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) this.lack[targets[edge]] -= change;
    this.cascade.steps += starts[vertex + 1] - starts[vertex];
  }
}
