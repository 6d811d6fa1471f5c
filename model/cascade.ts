import { type Adjacency, adjacencyOf } from './adjacency.js';
import { type IndexedFbas, NO_SET, range } from './indexed-fbas.js';

// Taken from the slack of what is made to fail. It is more than any quorum set can spare.
const FAILED = 2 ** 30;

/**
 * The largest quorum, kept up to date while nodes fail: a node falls once its quorum set cannot be
 * satisfied without the fallen. Failing and undoing cost time in proportion to what changes.
 */
export class Cascade {
  /** The size of the largest quorum among the nodes that have not failed. */
  standing: number;
  /** The work done so far, as a number that is the same on every machine. */
  steps = 0;
  /** For each node, and then each quorum set, those that rely on it. */
  readonly dependents: Adjacency;
  private readonly nodeCount: number;
  // Nodes come first, then quorum sets. Each has a slack of entries that it can lose; below 0 it has fallen.
  private readonly slack: Int32Array;
  // Every fall in order, so that it can be undone; `~node` where the node was made to fail.
  private readonly trail: Int32Array;
  private length = 0;
  /** The slack before any fall, and what falls even if no node fails. */
  private readonly fullSlack: Int32Array;
  private readonly unsatisfiable: number[] = [];

  constructor({ sets, setOf }: IndexedFbas) {
    const n = setOf.length;
    this.standing = this.nodeCount = n;
    this.slack = new Int32Array(n + sets.length);
    this.trail = new Int32Array(n + sets.length);
    this.dependents = adjacencyOf(n + sets.length, (visit) => {
      sets.forEach(({ validators, inner }, set) => {
        for (const node of validators) visit(node, n + set);
        for (const each of inner) visit(n + each, n + set);
      });
      setOf.forEach((set, node) => {
        if (set !== NO_SET) visit(n + set, node);
      });
    });
    sets.forEach(({ threshold, validators, inner }, set) => {
      this.slack[n + set] = Math.max(0, validators.length + inner.length - threshold);
      if (threshold > validators.length + inner.length) this.unsatisfiable.push(n + set);
    });
    setOf.forEach((set, node) => {
      if (set === NO_SET) this.unsatisfiable.push(node);
    });
    this.fullSlack = this.slack.slice();
    this.restart();
  }

  /** Undoes all failures. The `deleted` nodes, each given once, then agree to anything, and do not stand themselves. */
  restart(deleted: readonly number[] = []): void {
    this.slack.set(this.fullSlack);
    for (const node of deleted) this.slack[node] -= FAILED;
    this.standing = this.nodeCount - deleted.length;
    this.length = 0;
    this.failAll(this.unsatisfiable);
    this.length = 0;
  }

  stands(node: number): boolean {
    return this.slack[node] >= 0;
  }

  /** How many more of its entries a quorum set can lose. */
  slackOf(set: number): number {
    return this.slack[this.nodeCount + set];
  }

  largestQuorum(): number[] {
    return range(this.nodeCount).filter((node) => this.stands(node));
  }

  /** What `undo` takes to get back to now. */
  get mark(): number {
    return this.length;
  }

  /** Fails a node, and returns the mark that `undo` takes to get back to just before. */
  fail(node: number): number {
    const mark = this.length;
    this.spread(node);
    return mark;
  }

  /** Fails a node, unless that would fell one that is flagged in `spared`, or all. Returns whether it did. */
  failSparing(node: number, spared: Uint8Array): boolean {
    const mark = this.length;
    if (this.spread(node, spared) && this.standing > 0) return true;
    this.undo(mark);
    return false;
  }

  /** Returns false, with the failure half done, as soon as it reaches a spared node. */
  private spread(node: number, spared?: Uint8Array): boolean {
    const { slack, trail, nodeCount } = this;
    const { starts, targets } = this.dependents;
    const mark = this.length;
    if (slack[node] < 0) return true;
    if (spared?.[node]) return false;
    slack[node] -= FAILED;
    trail[mark] = ~node;
    let length = mark + 1;
    for (let i = mark; i < length; i++) {
      const fallen = i === mark ? node : trail[i];
      if (spared?.[fallen]) {
        this.length = i;
        return false;
      }
      if (fallen < nodeCount) this.standing--;
      const end = starts[fallen + 1];
      this.steps += 2 + end - starts[fallen];
      for (let edge = starts[fallen]; edge < end; edge++) {
        if (--slack[targets[edge]] === -1) trail[length++] = targets[edge];
      }
    }
    this.length = length;
    return true;
  }

  failAll(nodes: Iterable<number>): number {
    const mark = this.length;
    for (const node of nodes) this.fail(node);
    return mark;
  }

  undo(mark: number): void {
    const { slack, trail, nodeCount } = this;
    const { starts, targets } = this.dependents;
    while (this.length > mark) {
      let fallen = trail[--this.length];
      if (fallen < 0) {
        fallen = ~fallen;
        slack[fallen] += FAILED;
      }
      if (fallen < nodeCount) this.standing++;
      for (let edge = starts[fallen]; edge < starts[fallen + 1]; edge++) slack[targets[edge]]++;
    }
  }

  /** Whether no quorum is left if these nodes fail too. */
  isBlocking(nodes: Iterable<number>): boolean {
    const mark = this.failAll(nodes);
    const blocked = this.standing === 0;
    this.undo(mark);
    return blocked;
  }

  /** Who would fall in which round if these nodes failed. Round 0 holds the nodes themselves. */
  rounds(failed: readonly number[]): number[][] {
    const { starts, targets } = this.dependents;
    const slack = this.slack.slice();
    const rounds: number[][] = [];
    let round = [...new Set(failed)].filter((node) => this.stands(node));
    for (const node of round) slack[node] = -1;
    while (round.length > 0) {
      rounds.push(round);
      // Quorum sets break within the round; the nodes that rely on them follow in the next.
      const broken = [...round];
      const next: number[] = [];
      for (const fallen of broken) {
        // By index, since a view for each fallen node would hold up the explorer's next frame.
        for (let edge = starts[fallen]; edge < starts[fallen + 1]; edge++) {
          const each = targets[edge];
          if (--slack[each] === -1) (each < this.nodeCount ? next : broken).push(each);
        }
      }
      // A typed array sorts without calling back for each pair.
      round = Array.from(new Int32Array(next).sort());
    }
    return rounds;
  }

  /** Visits the nodes that the failure at `mark` brought down with it. */
  forEachFallen(mark: number, visit: (node: number) => void): void {
    for (let i = mark + 1; i < this.length; i++) if (this.trail[i] < this.nodeCount) visit(this.trail[i]);
  }

  /** A quorum among the standing nodes that needs each node of `order` that it has: a minimal one, if that lists all. */
  minimalQuorum(order: Iterable<number> = range(this.nodeCount)): number[] {
    const start = this.length;
    // Whatever fells a node that is needed is needed too, which cuts most cascades short.
    const needed = new Uint8Array(this.slack.length);
    for (const node of order) if (!this.failSparing(node, needed)) needed[node] = 1;
    const quorum = this.largestQuorum();
    this.undo(start);
    return quorum;
  }
}
