// A mix of two networks gives each node its old or its new quorum set. Two networks stand for all mixes.
import { Cascade } from '../../../model/cascade.js';
import type { Fbas, FbasNode } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { innerSetsOf, isSameQuorumSet, type QuorumSet, satisfies } from '../../../model/quorum-set.js';
import { sortIds } from '../../../model/trust-graph.js';
import { coreOf } from '../core.js';

/** A node with two quorum sets to choose from. Without one, it is in no quorum. */
interface Choice {
  before?: QuorumSet;
  after?: QuorumSet;
}

// Switching nodes one at a time names fewer of them, but takes quadratic time.
const MOST_SWITCHED_SINGLY = 100;

export function isSame(a?: QuorumSet, b?: QuorumSet): boolean {
  return a && b ? isSameQuorumSet(a, b) : a === b;
}

/** "1 of" or "2 of" both. Where only the threshold differs, the result needs no further level. */
function joined(threshold: 1 | 2, { before, after }: Choice): QuorumSet | undefined {
  if (!before || !after) return threshold === 1 ? (before ?? after) : undefined;
  const hasSameEntries =
    innerSetsOf(before).length === innerSetsOf(after).length &&
    isSameQuorumSet({ ...before, threshold: after.threshold }, after);
  if (!hasSameEntries) return { threshold, validators: [], innerQuorumSets: [before, after] };
  const [laxer, stricter] = before.threshold < after.threshold ? [before, after] : [after, before];
  return threshold === 1 ? laxer : stricter;
}

function isSatisfied(nodes: ReadonlySet<string>, quorumSet?: QuorumSet): boolean {
  return quorumSet !== undefined && satisfies(nodes, quorumSet);
}

export class Mixes {
  private readonly choices = new Map<string, Choice>();
  /** A node is in only one of two disjoint quorums. So what splits some mix splits this, with "1 of {old, new}". */
  readonly either: Fbas;
  /** The core of that, which holds the minimal quorums of every mix. */
  readonly core: Fbas;

  /** A node that only one network has runs throughout. */
  constructor(older: Fbas, newer: Fbas) {
    const nodes = new Map<string, FbasNode>();
    for (const { id, quorumSet } of older.nodes) nodes.set(id, { id, quorumSet });
    for (const { id, quorumSet } of newer.nodes) {
      const earlier = nodes.get(id);
      if (!earlier) nodes.set(id, { id, quorumSet });
      else if (!isSame(earlier.quorumSet, quorumSet)) {
        const choice = { before: earlier.quorumSet, after: quorumSet };
        this.choices.set(id, choice);
        nodes.set(id, { id, quorumSet: joined(1, choice) });
      }
    }
    this.either = { nodes: [...nodes.values()] };
    this.core = coreOf(this.either);
  }

  /** A node falls only once. So what blocks some mix blocks this, the core with "2 of {old, new}". */
  get both(): Fbas {
    return this.coreWith((choice) => joined(2, choice));
  }

  /** Those of these nodes that have two quorum sets. */
  changing({ nodes }: Fbas = this.core): string[] {
    return sortIds(nodes.map(({ id }) => id).filter((id) => this.choices.has(id)));
  }

  /** The core in the mix in which these nodes have their new quorum set. */
  mix(switched: readonly string[]): Fbas {
    const isNew = new Set(switched);
    return this.coreWith(({ before, after }, id) => (isNew.has(id) ? after : before));
  }

  /** Who must have switched for these to be quorums, once the faulty nodes are deleted. */
  switchedToSplit(faulty: readonly string[], quorums: readonly string[][]): string[] {
    const switched = quorums.flatMap((quorum) => {
      const agreeing = new Set([...quorum, ...faulty]);
      return quorum.filter(
        (id) => this.choices.has(id) && !isSatisfied(agreeing, this.choices.get(id)?.before),
      );
    });
    return sortIds(switched);
  }

  /** A mix that is left without a quorum by these nodes, which must block `both`. */
  switchedToHalt(failed: readonly string[]): string[] {
    const switched: string[] = [];
    let standing = new Set(this.core.nodes.map(({ id }) => id));
    for (const id of failed) standing.delete(id);
    for (;;) {
      const nodes = this.mix(switched).nodes.filter(({ id }) => standing.has(id));
      standing = new Set(new Cascade(indexFbas({ nodes })).largestQuorum().map((node) => nodes[node].id));
      const falling = this.changing().filter(
        (id) => standing.has(id) && !isSatisfied(standing, this.choices.get(id)?.after),
      );
      if (falling.length === 0) return sortIds(switched);
      for (const id of standing.size > MOST_SWITCHED_SINGLY ? falling : [falling[0]]) switched.push(id);
    }
  }

  private coreWith(choose: (choice: Choice, id: string) => QuorumSet | undefined): Fbas {
    const nodes = this.core.nodes.map((node) => {
      const choice = this.choices.get(node.id);
      return choice ? { id: node.id, quorumSet: choose(choice, node.id) } : node;
    });
    return { nodes };
  }
}
