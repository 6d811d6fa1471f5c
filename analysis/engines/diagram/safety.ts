import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { anyOf, or } from '../../kernel/bdd.js';
import { NodeTable } from '../../kernel/node-table.js';
import { sift } from '../../kernel/sift.js';
import { minimalSolutions } from '../../kernel/zdd.js';
import { type Allowance, type Engine, type Findings, LARGE, type Separate } from '../engine.js';
import { afterDeleting, smallSplittingSets, splitAlone } from '../isolation.js';
import { buildConstraints } from './constraints.js';
import { faultyEncoding } from './faulty-encoding.js';
import { buildQuorumDiagram, findDisjointQuorums, isUneven } from './liveness.js';
import { initialOrder } from './order.js';
import { BYTES_PER_NODE, CostForecast, tooLarge } from './cost-forecast.js';
import { findRegions, type Region } from './regions.js';
import { splitByRegions } from './splitting-by-regions.js';
import { containsSplittingSet } from './splitting-walk.js';

// Regions are paired one by one, which loses to a single walk if more of their nodes than this are pivots.
const MOST_PIVOTS = 0.5;
// On uneven networks, the work on splitting sets takes at least this many nodes for each of the quorum diagram.
const LEAST_BLOW_UP = 50;
// The least steps that follow from each node of an uneven quorum diagram, and of the one with faulty nodes.
const STEPS_PER_QUORUM_NODE = 80;
const STEPS_PER_FAULTY_NODE = 2;
const PLAIN_REGIONS = 4;

/** How many times dearer than those of a plain hierarchy the splitting sets are at least, from 1 to 4. */
function costFactorOf(fbas: IndexedFbas): number {
  const n = fbas.ids.length;
  if (n > LARGE) return 1;
  const alone = splitAlone(fbas);
  const regions =
    findRegions(
      fbas,
      range(n).map((node) => !alone.has(node)),
      n,
    ) ?? [];
  const large = regions.filter(({ nodes }) => nodes.size >= n / 2);
  const kinds = new Set(large.map(({ pivot }) => fbas.setOf[pivot])).size;
  // Each two large regions are paired.
  return Math.min(Math.max(1, kinds / PLAIN_REGIONS), 2) ** 2;
}

/** The quorum diagram is far cheaper than the one with faulty nodes, and a good order for it suits both. */
export function orderForSplitting(fbas: IndexedFbas, forecast: CostForecast): number[] {
  const watch = forecast.watchGrowth(
    (size) => (isUneven(fbas, size) ? STEPS_PER_QUORUM_NODE * costFactorOf(fbas) * size : size),
    fbas.ids.length ** 2,
  );
  const { table, order, constraints } = buildQuorumDiagram(
    fbas,
    initialOrder(fbas),
    forecast,
    (done, total, size) => {
      if (isUneven(fbas, size) && size * LEAST_BLOW_UP * BYTES_PER_NODE > forecast.bytes) throw tooLarge();
      watch(done, total, size);
    },
  );
  if (!isUneven(fbas, table.size)) return order;
  return sift(table.pack(constraints), order.length, forecast).order.map((level) => order[level]);
}

function fewRegions(fbas: IndexedFbas, mayBeFaulty: readonly boolean[]): Region[] | undefined {
  const n = fbas.ids.length;
  const regions = n <= LARGE ? findRegions(fbas, mayBeFaulty, Math.floor(MOST_PIVOTS * n)) : undefined;
  if (!regions) return undefined;
  const cyclic = regions.filter(({ nodes }) => nodes.size > 1);
  const largest = Math.max(0, ...cyclic.map(({ nodes }) => nodes.size));
  // Pivots that share a quorum set, as in an organization, have sides that one diagram holds at little more cost.
  const areDistinct = new Set(cyclic.map(({ pivot }) => fbas.setOf[pivot])).size === cyclic.length;
  return areDistinct && cyclic.length <= MOST_PIVOTS * largest ? regions : undefined;
}

/** The monotone BDD of "these nodes contain a splitting set", among the nodes that may be faulty. */
function findSplits(
  table: NodeTable,
  fbas: IndexedFbas,
  mayBeFaulty: readonly boolean[],
  regions: readonly Region[] | undefined,
  forecast: CostForecast,
): number {
  if (regions) {
    const known = smallSplittingSets(fbas, mayBeFaulty);
    return splitByRegions(table, { fbas, mayBeFaulty, known, regions }, forecast);
  }
  const watch = forecast.watchGrowth((size) => STEPS_PER_FAULTY_NODE * size);
  const constraints = buildConstraints(table, fbas, faultyEncoding(table, mayBeFaulty), watch);
  // The walk closes much of the diagram as it goes, which shows how far it is. Far from a core, it may close little.
  const toClose = fbas.ids.length <= LARGE ? table.size / 2 : 0;
  return forecast.during(toClose, (tally) => containsSplittingSet(table, constraints, mayBeFaulty, tally));
}

function findSplittingSets(
  fbas: IndexedFbas,
  mayUseRegions: boolean,
  findings: Findings,
  allowance: Allowance,
): void {
  const forecast = new CostForecast(allowance);
  const order = orderForSplitting(fbas, forecast);
  const ordered = restrict(fbas, order);
  // A node that splits on its own is in no other minimal splitting set, and so needs no "faulty" level.
  const alone = splitAlone(ordered);
  const mayBeFaulty = order.map((_, node) => !alone.has(node));
  const regions = mayUseRegions ? fewRegions(ordered, mayBeFaulty) : undefined;
  if (regions) findings.needsFallback();
  const table = new NodeTable(forecast);
  const larger = table.collect(findSplits(table, ordered, mayBeFaulty, regions, forecast));
  const singles = Array.from(alone, (node) => [node]);
  const splits = or(table, larger, anyOf(table, singles));
  const sets = forecast.during(larger, (tally) => minimalSolutions(table, splits, false, tally));
  const separate: Separate = (faulty) => {
    const { rest, nodes } = afterDeleting(fbas, faulty, order);
    const pair = findDisjointQuorums(rest, range(nodes.length), allowance);
    return pair && [pair[0].map((node) => nodes[node]), pair[1].map((node) => nodes[node])];
  };
  findings.complete('splitting', { zdd: table.pack(sets), order }, separate);
}

export const safetyByDiagram: Engine = ({ fbas }, findings, allowance) =>
  findSplittingSets(fbas, true, findings, allowance);

/** Regions mostly win where they are chosen, but nothing cheap tells when they do not. */
export const safetyInOneWalk: Engine = ({ fbas }, findings, allowance) =>
  findSplittingSets(fbas, false, findings, allowance);
