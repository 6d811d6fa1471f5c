import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { anyOf, or } from '../../kernel/bdd.js';
import { NodeTable } from '../../kernel/node-table.js';
import { sift } from '../../kernel/sift.js';
import { minimalSolutions } from '../../kernel/zdd.js';
import { type Allowance, type Engine, type Findings, LARGE, type Separate } from '../engine.js';
import { afterDeleting, smallSplittingSets, splitAlone } from '../isolation.js';
import { buildConstraints } from './constraints.js';
import { faultyEncoding } from './faulty-encoding.js';
import { buildQuorumDiagram, findDisjointQuorums } from './liveness.js';
import { initialOrder } from './order.js';
import { BYTES_PER_NODE, tooLarge, watchGrowth } from './outlook.js';
import { findRegions, type Region } from './regions.js';
import { splitByRegions } from './splitting-by-regions.js';
import { containsSplittingSet } from './splitting-walk.js';

// Regions are paired one by one, which loses to a single walk if more of their nodes than this are pivots.
const MOST_PIVOTS = 0.4;
const WORTH_SIFTING = 1000;
// On uneven networks, the work on splitting sets takes at least this many nodes for each of the quorum diagram.
const LEAST_BLOW_UP = 50;

/** The quorum diagram is far cheaper than the one with faulty nodes, and a good order for it suits both. */
function orderForSplitting(fbas: IndexedFbas, findings: Findings, allowance: Allowance): number[] {
  // A diagram no larger than that of one threshold is even, and has nothing to gain.
  const isUneven = (size: number): boolean => size > Math.max(WORTH_SIFTING, fbas.ids.length ** 2);
  const watch = watchGrowth('splitting, ordering nodes', findings, allowance);
  const { table, order, constraints } = buildQuorumDiagram(
    fbas,
    initialOrder(fbas),
    allowance,
    (done, total, size) => {
      if (isUneven(size) && size * LEAST_BLOW_UP * BYTES_PER_NODE > allowance.bytes) throw tooLarge();
      watch(done, total, size);
    },
  );
  return isUneven(table.size)
    ? sift(table.pack(constraints), order.length, allowance).order.map((level) => order[level])
    : order;
}

function fewRegions(fbas: IndexedFbas, mayBeFaulty: readonly boolean[]): Region[] | undefined {
  const n = fbas.ids.length;
  const regions = n <= LARGE ? findRegions(fbas, mayBeFaulty, Math.floor(MOST_PIVOTS * n)) : undefined;
  const sizes = regions?.map(({ nodes }) => nodes.size).filter((size) => size > 1) ?? [];
  return sizes.length <= MOST_PIVOTS * Math.max(0, ...sizes) ? regions : undefined;
}

/** The monotone BDD of "these nodes contain a splitting set", among the nodes that may be faulty. */
function findSplits(
  table: NodeTable,
  fbas: IndexedFbas,
  mayBeFaulty: readonly boolean[],
  findings: Findings,
  allowance: Allowance,
): number {
  const regions = fewRegions(fbas, mayBeFaulty);
  if (regions) {
    const known = smallSplittingSets(fbas, mayBeFaulty);
    const watch = (): ReturnType<typeof watchGrowth> => watchGrowth('splitting', findings, allowance);
    return splitByRegions(table, { fbas, mayBeFaulty, known, regions, watch });
  }
  const constraints = buildConstraints(
    table,
    fbas,
    faultyEncoding(table, mayBeFaulty),
    watchGrowth('splitting', findings, allowance),
  );
  findings.progress('splitting: pairing quorums');
  return containsSplittingSet(table, constraints, mayBeFaulty);
}

export const safetyByDiagram: Engine = ({ fbas }, findings, allowance) => {
  const order = orderForSplitting(fbas, findings, allowance);
  const ordered = restrict(fbas, order);
  // A node that splits on its own is in no other minimal splitting set, and so needs no "faulty" level.
  const alone = splitAlone(ordered);
  const mayBeFaulty = order.map((_, node) => !alone.has(node));
  const table = new NodeTable(allowance);
  const larger = table.collect(findSplits(table, ordered, mayBeFaulty, findings, allowance));
  const singles = Array.from(alone, (node) => [node]);
  const splits = or(table, larger, anyOf(table, singles));
  findings.progress('splitting: finding the minimal sets');
  const separate: Separate = (faulty) => {
    const { rest, nodes } = afterDeleting(fbas, faulty, order);
    const pair = findDisjointQuorums(rest, range(nodes.length), allowance);
    return pair && [pair[0].map((node) => nodes[node]), pair[1].map((node) => nodes[node])];
  };
  findings.complete('splitting', { zdd: table.pack(minimalSolutions(table, splits)), order }, separate);
};
