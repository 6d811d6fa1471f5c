// The sets of other nodes whose deletion leaves two disjoint quorums, one of which contains node 0.
import { Cascade } from '../../../model/cascade.js';
import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { and, anyOf, branch, disjointSolutions, or, upwardClosure } from '../../kernel/bdd.js';
import { type Budget, NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { minimalSolutions } from '../../kernel/zdd.js';
import type { Engine, QuorumPair } from '../engine.js';
import { afterDeleting, isolate, smallSlice } from '../isolation.js';
import { buildConstraints } from './constraints.js';
import { faultyEncoding } from './faulty-encoding.js';
import { buildQuorumDiagram } from './liveness.js';
import { CostForecast } from './cost-forecast.js';
import { orderForSplitting } from './safety.js';
import { containsSplittingSet } from './splitting-walk.js';

/** Small slices that set a node apart, with the viewpoint on one of the two sides. Its side comes first. */
function* simpleSplits(
  fbas: IndexedFbas,
  largest: number,
  budget: Budget,
): Generator<{ faulty: number[]; pair: QuorumPair }> {
  for (const node of range(fbas.ids.length)) {
    const faulty = smallSlice(fbas, node);
    if (!faulty || faulty.length > largest || faulty.includes(0)) continue;
    budget.spend(10 * fbas.ids.length);
    const pair = isolate(fbas, node, faulty);
    if (pair && node === 0) yield { faulty, pair };
    else if (pair?.[1].includes(0)) yield { faulty, pair: [pair[1], pair[0]] };
  }
}

/** `order` starts with the viewpoint. */
function separate(
  fbas: IndexedFbas,
  faulty: number[],
  order: number[],
  budget: Budget,
): QuorumPair | undefined {
  const { rest, nodes } = afterDeleting(fbas, faulty, order);
  const { table, constraints } = buildQuorumDiagram(rest, range(nodes.length), budget);
  const closed = (demand: number): number => {
    const quorums = and(table, constraints, demand);
    return upwardClosure(table, quorums, () => true)(quorums);
  };
  const nonEmpty = range(nodes.length).reduceRight((below, level) => branch(table, level, below, ONE), ZERO);
  const sides = disjointSolutions(table, closed(branch(table, 0, ZERO, ONE)), closed(nonEmpty));
  const quorumIn = (side: number[]): number[] =>
    new Cascade(restrict(rest, side)).largestQuorum().map((node) => nodes[side[node]]);
  return sides && [quorumIn(sides[0]), quorumIn(sides[1])];
}

/** A quick example, so that a diagram that does not finish still leaves a bound. */
export const viewpointBounds: Engine = ({ fbas }, findings, allowance) => {
  const cascade = new Cascade(fbas);
  for (const { largestQuorum } of findClusters(fbas)) {
    const mark = cascade.failAll(largestQuorum);
    if (cascade.stands(0)) return findings.intersection([cascade.largestQuorum(), [...largestQuorum]]);
    cascade.undo(mark);
  }
  for (const { faulty, pair } of simpleSplits(fbas, Infinity, allowance))
    findings.example('splitting', faulty, pair);
};

export const viewpointByDiagram: Engine = ({ fbas }, findings, allowance) => {
  const forecast = new CostForecast(allowance);
  const order = [...new Set([0, ...orderForSplitting(fbas, forecast)])];
  const ordered = restrict(fbas, order);
  // A node that splits on its own is in no other minimal set, and so needs no "faulty" level.
  const simple = Array.from(simpleSplits(ordered, 1, allowance), ({ faulty }) => faulty);
  const mayBeFaulty = order.map((_, node) => node > 0 && !simple.some(([other]) => other === node));
  const table = new NodeTable(forecast);
  const watch = forecast.watchGrowth((size) => size);
  const constraints = buildConstraints(table, ordered, faultyEncoding(table, mayBeFaulty), watch);
  const larger = forecast.during(0, (tally) =>
    containsSplittingSet(table, constraints, mayBeFaulty, tally, true),
  );
  const sets = minimalSolutions(table, or(table, larger, anyOf(table, simple)));
  findings.complete('splitting', { zdd: table.pack(sets), order }, (faulty) =>
    separate(fbas, faulty, order, allowance),
  );
};
