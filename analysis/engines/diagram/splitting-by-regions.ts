import { type IndexedFbas, namedBy, NO_SET } from '../../../model/indexed-fbas.js';
import { and, anyOf, branch, cofactor, not, or, relabel, upwardClosure } from '../../kernel/bdd.js';
import { NodeTable, ONE, type Packed, ZERO } from '../../kernel/node-table.js';
import { buildConstraints } from './constraints.js';
import {
  chooseFollowers,
  faultyEncoding,
  faultyLevel,
  isMemberLevel,
  isSatisfied,
  memberLevel,
  SMALL_QUORUM_SET,
  withFollowers,
} from './faulty-encoding.js';
import type { CostForecast } from './cost-forecast.js';
import { pairWalk, soloWalk } from './pair-walk.js';
import type { Region } from './regions.js';

const WORTH_CLOSING = 30_000;
// Building a side and pairing it takes at least so many steps for each node of its diagram.
const STEPS_PER_NODE = 6;
const WORTH_COLLECTING = 1 << 20;

export interface SplittingTask {
  fbas: IndexedFbas;
  mayBeFaulty: readonly boolean[];
  /** Small splitting sets, of nodes that may be faulty. */
  known: readonly number[][];
  regions: readonly Region[];
  /** Diagrams with fewer nodes are closed upward. That saves work in each pairing, but is dear for large ones. */
  closeBelow?: number;
}

interface Side extends Region {
  /** "The pivot and the members are a quorum, given the faulty nodes." The pivot itself has no levels. */
  f: number;
  isClosed: boolean;
}

/**
 * The monotone BDD, one level a node, of "these nodes contain a splitting set". It suits networks in which
 * a few pivots break all cycles, since most nodes then cannot be members in most diagrams.
 *
 * Call (i, j) a *witness* for a set F if, with F faulty but for the pivots i and j, there are disjoint quorums
 * that have these pivots and lie in their regions. F contains a splitting set exactly if it has a witness:
 * the two minimal quorums of a split give one, which lasts as more nodes turn faulty, because the pivots
 * keep both sides non-empty. So the result is the union over all pairs of regions, and is monotone as it is.
 *
 * A pair may leave out any F that is accounted for elsewhere, which happens in three ways: F contains a
 * known splitting set; an earlier pair has found it; or it has an earlier witness (see `excludePivot`).
 */
export function splitByRegions(table: NodeTable, task: SplittingTask, forecast: CostForecast): number {
  return new Pairing(table, task, forecast).run();
}

function buildSide(
  { fbas, mayBeFaulty, known, regions, closeBelow = WORTH_CLOSING }: SplittingTask,
  followers: ReadonlySet<number>,
  index: number,
  forecast: CostForecast,
): { bdd: Packed; isClosed: boolean } {
  const { pivot, nodes } = regions[index];
  const table = new NodeTable(forecast);
  const mayBeMember = (node: number): boolean => nodes.has(node) && node !== pivot;
  const others = faultyEncoding(table, mayBeFaulty, mayBeMember);
  const encoding = withFollowers(
    table,
    fbas,
    {
      agrees: (node) => (node === pivot ? ONE : others.agrees(node)),
      isNoMember: (node, rest) => (node === pivot ? ZERO : others.isNoMember(node, rest)),
    },
    (node) => mayBeMember(node) && followers.has(node),
  );
  const inRegion = { ...fbas, setOf: fbas.setOf.map((set, node) => (nodes.has(node) ? set : NO_SET)) };
  const avoided = known.filter((set) => !set.includes(pivot)).map((set) => set.map(faultyLevel));
  // Later regions that are nearly as large have diagrams to match, though often some times smaller.
  const alike = regions.slice(index + 1).filter((later) => later.nodes.size >= 0.8 * nodes.size);
  const watch = forecast.watchGrowth((size) => STEPS_PER_NODE * size * (1 + alike.length / 3));
  const f = buildConstraints(table, inRegion, encoding, watch, not(table, anyOf(table, avoided)));
  const isClosed = nodes.size === 1 || table.size < closeBelow;
  return { bdd: table.pack(isClosed ? upwardClosure(table, f, isMemberLevel)(f) : f), isClosed };
}

class Pairing {
  /** The sides that are still to be paired with each other, earliest first. */
  private sides: Side[];
  private found: number;
  /** What the current side has found. It is far smaller than all that was found, and so cheaper to add to. */
  private foundBySide = ZERO;
  private kept: number;
  private readonly walks;

  constructor(
    private readonly table: NodeTable,
    private readonly task: SplittingTask,
    private readonly forecast: CostForecast,
  ) {
    const { fbas, mayBeFaulty, known, regions } = task;
    const followers = chooseFollowers(fbas);
    this.sides = regions.map((region, index) => {
      const { bdd, isClosed } = buildSide(task, followers, index, forecast);
      return { ...region, f: table.unpack(bdd), isClosed };
    });
    this.found = anyOf(table, known);
    this.kept = table.size;
    this.walks = {
      solo: soloWalk(table, mayBeFaulty),
      neither: pairWalk(table, mayBeFaulty, 'neither'),
      second: pairWalk(table, mayBeFaulty, 'second'),
      both: pairWalk(table, mayBeFaulty, 'both'),
    };
  }

  run(): number {
    const { table, forecast } = this;
    while (this.sides.length > 1 && this.found !== ONE) {
      const [first, ...later] = this.sides;
      forecast.during(later.length, (tally) => {
        // Small regions first. That keeps the union small for longest, and the forecast hopeful.
        for (const second of later.toReversed()) {
          tally.done++;
          this.account(first, second);
          this.tidy();
        }
      });
      this.found = or(table, this.found, this.foundBySide);
      this.foundBySide = ZERO;
      this.sides = later.filter(({ f }) => f !== ZERO);
      this.excludePivot(first);
    }
    return this.found;
  }

  private account(first: Side, second: Side): void {
    const { table } = this;
    let splits = this.pair(first, second);
    if (second.isClosed && splits !== ZERO) {
      // What is found here, later pairs can skip. That often leaves nothing of a small side. The closure
      // only lets them skip more, and changes no result: a set is never skipped by its earliest witness.
      splits = or(table, splits, anyOf(table, this.task.known));
      splits = upwardClosure(table, splits, () => true)(splits);
      second.f = and(table, second.f, not(table, relabel(table, splits, faultyLevel)));
    }
    this.foundBySide = or(table, this.foundBySide, splits);
  }

  private pair(first: Side, second: Side): number {
    const { table, walks } = this;
    if (first.f === ZERO || second.f === ZERO) return ZERO;
    const withoutPivots = (f: number): number =>
      cofactor(
        table,
        f,
        [first.pivot, second.pivot].flatMap((pivot) => [faultyLevel(pivot), memberLevel(pivot)]),
      );
    const a = withoutPivots(first.f);
    const b = withoutPivots(second.f);
    // A side of one node has no members to compete for.
    if (second.nodes.size === 1) return and(table, walks.solo(a), walks.solo(b));
    if (second.isClosed) return first.isClosed ? walks.both(a, b) : walks.second(a, b);
    return first.isClosed ? walks.second(b, a) : walks.neither(a, b);
  }

  /**
   * If a later side in this region satisfies its pivot, and that is not faulty, the pivot can join the side,
   * since the other side is later too and does not have it. That is an earlier witness, so the case can go.
   */
  private excludePivot({ pivot, nodes }: Region): void {
    const { table } = this;
    const { fbas, mayBeFaulty } = this.task;
    if (namedBy(fbas, fbas.setOf[pivot]).length > SMALL_QUORUM_SET) return;
    const isFaulty = mayBeFaulty[pivot] ? branch(table, faultyLevel(pivot), ZERO, ONE) : ZERO;
    for (const side of this.sides) {
      if (side.isClosed || !nodes.has(side.pivot)) continue;
      const encoding = faultyEncoding(table, mayBeFaulty, (node) => side.nodes.has(node));
      const canJoin = isSatisfied(table, fbas, pivot, (node) =>
        node === side.pivot ? ONE : encoding.agrees(node),
      );
      side.f = and(table, side.f, or(table, isFaulty, not(table, canJoin)));
    }
  }

  private tidy(): void {
    const { table, sides } = this;
    if (table.size < 2 * this.kept + WORTH_COLLECTING) return;
    const [found, foundBySide, ...roots] = table.collectAll([
      this.found,
      this.foundBySide,
      ...sides.map(({ f }) => f),
    ]);
    this.found = found;
    this.foundBySide = foundBySide;
    for (const [index, side] of sides.entries()) side.f = roots[index];
    this.kept = table.size;
  }
}
