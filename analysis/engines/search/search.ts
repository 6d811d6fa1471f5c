import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, namedBy, range, restrict } from '../../../model/indexed-fbas.js';
import { probabilityOf } from '../../kernel/bdd.js';
import { type Budget, NodeTable, ONE, ZERO } from '../../kernel/node-table.js';
import { elementsOf, family, supersets } from '../../kernel/zdd.js';
import type { Engine, NodeFamily, Problem, QuorumPair } from '../engine.js';
import { afterDeleting } from '../isolation.js';
import { BitSystem } from './bit-system.js';
import { searchMinimalBlockingSets } from './blocking.js';
import { searchDisjointQuorums, searchMinimalQuorums } from './quorums.js';
import { quorumExpanders, searchMinimalSplittingSets } from './splitting.js';

const RANKING_STEPS = 20;

/** The nodes by PageRank over who names whom, highest first. A rough ranking does, as it only orders the search. */
function rankedOrder(fbas: IndexedFbas): number[] {
  const named = fbas.setOf.map((set) => namedBy(fbas, set));
  let scores = named.map(() => 1);
  for (let step = 0; step < RANKING_STEPS; step++) {
    const next = named.map(() => 0.15);
    named.forEach((targets, node) => {
      for (const target of targets) next[target] += (0.85 * scores[node]) / targets.length;
    });
    scores = next;
  }
  return range(named.length).sort((a, b) => scores[b] - scores[a]);
}

/** Each cluster is searched apart, since every minimal quorum lies within one. */
function minimalQuorums(fbas: IndexedFbas, budget: Budget): NodeFamily {
  const clusters = findClusters(fbas).map(({ largestQuorum: nodes }) =>
    rankedOrder(restrict(fbas, nodes)).map((node) => nodes[node]),
  );
  const order = clusters.flat();
  const table = new NodeTable(budget);
  let [all, offset] = [ZERO, order.length];
  for (const nodes of clusters.toReversed()) {
    offset -= nodes.length;
    const system = new BitSystem(restrict(fbas, nodes), budget);
    const join = (node: number, without: number, within: number): number =>
      family(table, offset + node, without, within);
    const own = searchMinimalQuorums(system, system.bitsOf(nodes.keys()), nodes.length, () => ONE, join);
    const append = (f: number): number =>
      f === ZERO ? all : family(table, table.level(f), append(table.low(f)), table.high(f));
    all = append(own);
  }
  return { zdd: table.pack(all), order };
}

function disjointQuorums(
  { fbas, intersectionCheck }: Problem,
  faulty: number[],
  budget: Budget,
): QuorumPair | undefined {
  const { rest, nodes } = afterDeleting(fbas, faulty, rankedOrder(fbas));
  const system = new BitSystem(rest, budget);
  const pair = searchDisjointQuorums(system, system.bitsOf(nodes.keys()), intersectionCheck);
  return pair && [pair[0].map((node) => nodes[node]), pair[1].map((node) => nodes[node])];
}

/** The paper's algorithms, which visit sets one by one. */
export const paperSearch: Engine = (problem, findings, budget) => {
  const { fbas, goals } = problem;
  if (goals.includes('intersection')) findings.intersection(disjointQuorums(problem, [], budget));
  if (goals.includes('quorums')) findings.complete('quorums', minimalQuorums(fbas, budget));
  if (goals.includes('blocking')) {
    const order = rankedOrder(fbas);
    const table = new NodeTable(budget);
    const zdd = table.pack(searchMinimalBlockingSets(new BitSystem(restrict(fbas, order), budget), table));
    const halts = supersets(table, zdd, range(order.length));
    findings.haltProbability(problem.failureProbabilities.map((p) => probabilityOf(table, halts, true, p)));
    findings.complete('blocking', { zdd, order });
  }
  if (goals.includes('splitting')) {
    const quorums = minimalQuorums(fbas, budget);
    const topTier = new Set(elementsOf(quorums.zdd).map((level) => quorums.order[level]));
    const expanders = new Set(quorumExpanders(fbas));
    const tier = (node: number): number => (expanders.has(node) ? 0 : topTier.has(node) ? 1 : 2);
    const order = rankedOrder(fbas).sort((a, b) => tier(a) - tier(b));
    const counts = { expanders: expanders.size, candidates: order.filter((node) => tier(node) < 2).length };
    const table = new NodeTable(budget);
    const root = searchMinimalSplittingSets(
      new BitSystem(restrict(fbas, order), budget),
      table,
      counts,
      problem.intersectionCheck,
    );
    findings.complete('splitting', { zdd: table.pack(root), order }, (faulty) =>
      disjointQuorums(problem, faulty, budget),
    );
  }
};
