import { Cascade } from '../../../model/cascade.js';
import type { PartialQuorum } from './partial-quorum.js';
import type { Work } from './work.js';

/** What to branch on first: those that rely on the node, where most proofs lie, or what the quorum lacks most. */
export type Strategy = 'near' | 'wanted';

/**
 * Decides by exhaustive search whether a node is in a minimal quorum. It is if and only if some quorum
 * holds it and collapses wholly without it.
 */
export class Membership {
  private readonly intact: Cascade;
  private readonly mayFall: Uint8Array;
  private readonly lost: Int32Array;
  private readonly worth: Float64Array;
  private falling: number[] = [];
  private strategy: Strategy = 'near';

  constructor(
    private readonly partial: PartialQuorum,
    private readonly work: Work,
  ) {
    this.intact = new Cascade(partial.fbas);
    this.mayFall = new Uint8Array(partial.lack.length);
    this.lost = new Int32Array(partial.lack.length);
    this.worth = new Float64Array(partial.lack.length);
  }

  /** A quorum in which every quorum holds the node, or false if there is none. */
  decide(node: number, strategy: Strategy): number[] | false {
    this.strategy = strategy;
    return this.extendWith(node, node);
  }

  private extendWith(vertex: number, subject: number): number[] | false {
    const mark = this.partial.mark();
    this.partial.choose(vertex);
    try {
      return this.extend(subject);
    } finally {
      this.partial.undo(mark);
    }
  }

  private extend(subject: number): number[] | false {
    const { partial } = this;
    for (;;) {
      this.work.collect(partial.cascade);
      const wanting = partial.close();
      if (wanting.length === 0) return this.collapsesWithout(subject) && partial.nodes();
      const before = partial.cascade.mark;
      if (!this.keepToThoseThatMayFall(subject)) return false;
      if (partial.cascade.mark !== before) continue;
      const vertex = (this.strategy === 'near' ? this.nearest() : undefined) ?? this.mostWanted(wanting);
      const quorum = this.extendWith(vertex, subject);
      if (quorum) return quorum;
      if (!partial.ruleOut(vertex)) return false;
    }
  }

  /** It takes a cascade of its own, since the chosen nodes may satisfy a quorum set that was ruled out. */
  private collapsesWithout(subject: number): boolean {
    const { intact, partial } = this;
    const mark = intact.fail(subject);
    for (let node = 0; node < partial.nodeCount; node++) if (!partial.isChosen[node]) intact.fail(node);
    const collapses = intact.standing === 0;
    intact.undo(mark);
    this.work.collect(intact);
    return collapses;
  }

  /**
   * Follows the widest cascade that losing the subject could start: a vertex may fall once an entry may,
   * unless its other chosen entries hold it up. A node beyond its reach cannot be in the quorum.
   */
  private keepToThoseThatMayFall(subject: number): boolean {
    const { partial, mayFall, lost } = this;
    const { cascade, lack, isChosen, nodeCount } = partial;
    const { starts, targets } = cascade.dependents;
    mayFall.fill(0);
    lost.fill(0);
    mayFall[subject] = 1;
    const falling = [subject];
    this.falling = falling;
    for (const vertex of falling) {
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        const user = targets[edge];
        lost[user] += isChosen[vertex];
        if (mayFall[user] || lack[user] + lost[user] <= 0 || !cascade.stands(user)) continue;
        mayFall[user] = 1;
        falling.push(user);
      }
      cascade.steps += 4 + starts[vertex + 1] - starts[vertex];
    }
    cascade.steps += nodeCount;
    for (let node = 0; node < nodeCount; node++) if (!mayFall[node] && !partial.ruleOut(node)) return false;
    return true;
  }

  /** The first open vertex on which the course of that cascade depends. */
  private nearest(): number | undefined {
    const { partial } = this;
    const { starts, targets } = partial.entries;
    for (const vertex of this.falling) {
      if (partial.isOpen(vertex)) return vertex;
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        if (partial.isOpen(targets[edge])) return targets[edge];
      }
    }
    return undefined;
  }

  private mostWanted(wanting: readonly number[]): number {
    const { partial, worth } = this;
    const { starts, targets } = partial.entries;
    worth.fill(0);
    let best = -1;
    for (const vertex of wanting) {
      const lack = partial.lack[vertex];
      const weight = lack / (lack + partial.cascade.slackOf(vertex - partial.nodeCount));
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        const entry = targets[edge];
        if (!partial.isOpen(entry)) continue;
        worth[entry] += weight;
        if (best < 0 || worth[entry] > worth[best]) best = entry;
      }
      partial.cascade.steps += 2 * (starts[vertex + 1] - starts[vertex]);
    }
    return best;
  }
}
