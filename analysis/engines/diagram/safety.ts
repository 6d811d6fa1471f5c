import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { branch, or } from '../../kernel/bdd.js';
import { NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { sift } from '../../kernel/sift.js';
import { minimalSolutions } from '../../kernel/zdd.js';
import type { Allowance, Engine, Findings, Separate } from '../engine.js';
import { afterDeleting, isolate, smallSlice } from '../isolation.js';
import { buildConstraints } from './constraints.js';
import { buildQuorumDiagram, findDisjointQuorums } from './liveness.js';
import { initialOrder } from './order.js';
import { BYTES_PER_NODE, tooLarge, watchGrowth } from './outlook.js';
import { containsSplittingSet, faultyEncoding } from './splitting-walk.js';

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

/** Nodes that split on their own are in no other minimal splitting set, and so need no "faulty" level. */
function splitAlone(fbas: IndexedFbas): Set<number> {
  const found = new Set<number>();
  for (const node of range(fbas.ids.length)) {
    const slice = smallSlice(fbas, node);
    if (slice?.length === 1 && !found.has(slice[0]) && isolate(fbas, node, slice)) found.add(slice[0]);
  }
  return found;
}

export const safetyByDiagram: Engine = ({ fbas }, findings, allowance) => {
  const order = orderForSplitting(fbas, findings, allowance);
  const ordered = restrict(fbas, order);
  const alone = splitAlone(ordered);
  const mayBeFaulty = order.map((_, node) => !alone.has(node));
  const table = new NodeTable(allowance);
  const constraints = buildConstraints(
    table,
    ordered,
    faultyEncoding(table, mayBeFaulty),
    watchGrowth('splitting', findings, allowance),
  );
  findings.progress('splitting: pairing quorums');
  const larger = table.collect(containsSplittingSet(table, constraints, mayBeFaulty));
  const splits = [...alone].reduce((f, node) => or(table, f, branch(table, node, ZERO, ONE)), larger);
  findings.progress('splitting: finding the minimal sets');
  const separate: Separate = (faulty) => {
    const { rest, nodes } = afterDeleting(fbas, faulty, order);
    const pair = findDisjointQuorums(rest, range(nodes.length), allowance);
    return pair && [pair[0].map((node) => nodes[node]), pair[1].map((node) => nodes[node])];
  };
  findings.complete('splitting', { zdd: table.pack(minimalSolutions(table, splits)), order }, separate);
};
