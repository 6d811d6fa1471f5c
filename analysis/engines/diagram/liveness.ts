import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { and, branch, disjointSolutions, probabilityOf, upwardClosure } from '../../kernel/bdd.js';
import { type Budget, NodeTable, ONE, type Tally, ZERO } from '../../kernel/node-table.js';
import { minimalSolutions } from '../../kernel/zdd.js';
import type { Engine, QuorumPair } from '../engine.js';
import { buildConstraints, type Checkpoint, memberEncoding } from './constraints.js';
import { initialOrder } from './order.js';
import { CostForecast } from './cost-forecast.js';

// On uneven networks, closing the diagram and taking its minimal solutions takes at least so many steps a node.
const STEPS_PER_NODE = 20;
const ALWAYS_EVEN = 1000;

/** A diagram no larger than that of one threshold is even. It needs little work, and no better order. */
export function isUneven({ ids }: IndexedFbas, size: number): boolean {
  return size > Math.max(ALWAYS_EVEN, ids.length ** 2);
}

export interface QuorumDiagram {
  table: NodeTable;
  order: number[];
  /** The BDD of "every member's quorum set is satisfied". */
  constraints: number;
}

export function buildQuorumDiagram(
  fbas: IndexedFbas,
  order: number[],
  budget: Budget,
  checkpoint?: Checkpoint,
): QuorumDiagram {
  const table = new NodeTable(budget);
  return {
    table,
    order,
    constraints: buildConstraints(table, restrict(fbas, order), memberEncoding(table), checkpoint),
  };
}

export function watchQuorums(fbas: IndexedFbas, forecast: CostForecast): Checkpoint {
  const stepsAfter = (size: number): number => (isUneven(fbas, size) ? STEPS_PER_NODE * size : size);
  return forecast.watchGrowth(stepsAfter, fbas.ids.length ** 2);
}

/** The monotone BDD of "these nodes contain a quorum". */
export function containsQuorum({ table, order, constraints }: QuorumDiagram, tally?: Tally): number {
  const nonEmpty = range(order.length).reduceRight((rest, level) => branch(table, level, rest, ONE), ZERO);
  const quorums = and(table, constraints, nonEmpty);
  return table.collect(upwardClosure(table, quorums, () => true, tally)(quorums));
}

function disjointQuorums(
  fbas: IndexedFbas,
  { table, order }: QuorumDiagram,
  f: number,
): QuorumPair | undefined {
  const sides = disjointSolutions(table, f);
  const quorumIn = (levels: number[]): number[] => {
    const nodes = levels.map((level) => order[level]);
    return new Cascade(restrict(fbas, nodes)).minimalQuorum().map((node) => nodes[node]);
  };
  return sides && [quorumIn(sides[0]), quorumIn(sides[1])];
}

export function findDisjointQuorums(
  fbas: IndexedFbas,
  order: number[],
  budget: Budget,
): QuorumPair | undefined {
  const diagram = buildQuorumDiagram(fbas, order, budget);
  return disjointQuorums(fbas, diagram, containsQuorum(diagram));
}

/** Intersection, minimal quorums, minimal blocking sets and the chance of a halt, all from one BDD. */
export const livenessByDiagram: Engine = ({ fbas, goals, failureProbabilities }, findings, allowance) => {
  const forecast = new CostForecast(allowance);
  const watch = watchQuorums(fbas, forecast);
  const diagram = buildQuorumDiagram(fbas, initialOrder(fbas), forecast, watch);
  const { table, order } = diagram;
  let f = forecast.during(table.size, (tally) => containsQuorum(diagram, tally));
  if (goals.includes('blocking'))
    findings.haltProbability(failureProbabilities.map((p) => probabilityOf(table, f, false, p)));
  for (const name of ['quorums', 'blocking'] as const) {
    if (!goals.includes(name)) continue;
    const sets = forecast.during(table.size, (tally) =>
      minimalSolutions(table, f, name === 'blocking', tally),
    );
    findings.complete(name, { zdd: table.pack(sets), order });
    f = table.collect(f);
  }
  if (!goals.includes('intersection')) return;
  findings.intersection(disjointQuorums(fbas, diagram, f));
};
