import { targetsOf } from '../../../model/adjacency.js';
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import type { Engine, Findings } from '../engine.js';
import { Membership } from './membership.js';
import { PartialQuorum } from './partial-quorum.js';
import { Work } from './work.js';

const LONGEST_CHAIN = 24;
const FIRST_SEARCH_STEPS = 50_000;
const GROWTH = 4;

/** Sorts nodes into members of the top tier and outsiders. Outsiders are taken away, which changes no minimal quorum. */
class TopTierSearch {
  private readonly nodes: number[];
  private readonly partial: PartialQuorum;
  private readonly cascade: Cascade;
  private readonly membership: Membership;
  private readonly isSorted: Uint8Array;
  private readonly random = new Random(0, 'top tier');

  constructor(
    fbas: IndexedFbas,
    private readonly findings: Findings,
    private readonly work: Work,
  ) {
    this.nodes = range(fbas.ids.length);
    this.partial = new PartialQuorum(fbas);
    this.cascade = this.partial.cascade;
    this.membership = new Membership(this.partial, work);
    this.isSorted = new Uint8Array(this.nodes.length);
    this.reportOutsiders();
  }

  isOpen(node: number): boolean {
    return this.isSorted[node] === 0;
  }

  open(): number[] {
    return this.nodes.filter((node) => this.isOpen(node));
  }

  /** Tries to shrink the network to a minimal quorum that holds a node. Whichever comes out, its members count. */
  guess(node: number): void {
    const { cascade, random } = this;
    const start = cascade.mark;
    const spared = new Uint8Array(this.partial.lack.length);
    this.tightenChain(node, spared);
    const order = random.shuffled(this.nodes);
    for (const other of order) if (!cascade.failSparing(other, spared)) spared[other] = 1;
    // Open nodes go last, so that the quorum keeps many.
    const quorum = cascade.minimalQuorum([...order.filter((each) => !this.isOpen(each)), ...order]);
    cascade.undo(start);
    this.reportMembers(quorum);
    this.work.spend(60 * order.length);
    this.work.collect(cascade);
  }

  search(node: number, steps: number): void {
    for (const strategy of ['near', 'wanted'] as const) {
      const quorum = this.work.within(steps, () => this.membership.decide(node, strategy));
      if (quorum === undefined) continue;
      if (quorum) {
        const inside = new Set(quorum);
        const mark = this.cascade.failAll(this.nodes.filter((each) => !inside.has(each)));
        this.reportMembers(this.cascade.minimalQuorum(quorum));
        this.cascade.undo(mark);
      } else {
        this.cascade.fail(node);
        this.reportOutsiders();
      }
      return;
    }
  }

  /** Leaves one that relies on the node with nothing to spare, and one that relies on that, and so on. */
  private tightenChain(node: number, spared: Uint8Array): void {
    const { cascade, random } = this;
    let link = node;
    spared[link] = 1;
    for (let left = random.below(LONGEST_CHAIN); left > 0; left--) {
      const users = targetsOf(cascade.dependents, link).filter(
        (user) => cascade.stands(user) && !spared[user],
      );
      if (users.length === 0) return;
      link = users[random.below(users.length)];
      spared[link] = 1;
      for (const entry of random.shuffled(targetsOf(this.partial.entries, link))) {
        if (entry < this.nodes.length) cascade.failSparing(entry, spared);
        else for (const each of this.nodesIn(entry)) cascade.failSparing(each, spared);
      }
    }
  }

  private nodesIn(vertex: number): Int32Array {
    return targetsOf(this.partial.entries, vertex).filter((entry) => entry < this.nodes.length);
  }

  private reportMembers(quorum: readonly number[]): void {
    const members = quorum.filter((node) => this.isOpen(node));
    for (const node of members) this.isSorted[node] = 1;
    if (members.length > 0) this.findings.partOfTopTier(members, []);
  }

  private reportOutsiders(): void {
    const outsiders = this.open().filter((node) => !this.cascade.stands(node));
    for (const node of outsiders) this.isSorted[node] = 1;
    if (outsiders.length > 0) this.findings.partOfTopTier([], outsiders);
  }
}

/** Proves of each node that it is in the top tier, by a minimal quorum, or that it is not, by exhaustive search. */
export const topTierBounds: Engine = ({ fbas }, findings, allowance) => {
  const work = new Work(allowance);
  const tier = new TopTierSearch(fbas, findings, work);
  let lastSuccess = 0;
  const isStalled = (): boolean =>
    work.done - lastSuccess > work.patient || work.done > Math.max(work.patient, work.generous / 4);
  const attempt = (node: number, task: () => void): void => {
    if (!tier.isOpen(node) || isStalled()) return;
    task();
    if (!tier.isOpen(node)) lastSuccess = work.done;
  };
  for (let steps = FIRST_SEARCH_STEPS; !isStalled(); steps = Math.min(GROWTH * steps, work.modest)) {
    const open = tier.open();
    if (open.length === 0) return;
    for (const node of open) {
      attempt(node, () => {
        const end = work.done + steps;
        while (tier.isOpen(node) && work.done < end) tier.guess(node);
      });
    }
    for (const node of open) attempt(node, () => tier.search(node, steps));
  }
};
