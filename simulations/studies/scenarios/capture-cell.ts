import { resolveNodes } from '../../../analysis/prepare/names.js';
import { type Fbas, isOneNodeQuorum } from '../../../model/fbas.js';
import { splitOffPeriphery } from '../../../model/periphery.js';
import { loadPolicy } from '../../../policies/loading/load-policy.js';
import { within } from '../../../support/control.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import type { Environment } from '../../simulator/environment.js';
import { namingGraph, type SimulationRecord } from '../../simulator/simulate.js';
import {
  asFailureOnGraph,
  checkPolicy,
  type GraphCell,
  graphIn,
  optionsIn,
  policyIn,
} from '../study-cell.js';
import type { StudyOptions } from '../study.js';
import { Stage } from './stage.js';

/** Attackers by their ids, or by their places in the ranking, where 1 is the best. */
export type Attackers = { ids: string[] } | { ranks: number[] };

/** Some attackers, each on its own. A step is one attack. */
export interface CaptureCell extends GraphCell {
  kind: 'capture';
  attackers: Attackers;
  sybils: number;
}

export interface CapturePoint {
  attacker: string;
  /** Its place in the ranking before the attack. Nodes of equal score are in the order of their ids. */
  rank: number;
  /** Honest nodes that are in a quorum without the attacker before, and in none without it and its Sybils after. */
  hostages: number;
  /** Honest nodes that are in a quorum without the attacker before. Only these can become hostages. */
  independent: number;
  /** All nodes of the graph, without the Sybils. */
  nodes: number;
  /** Whether the network settled after the attack. */
  settled: boolean;
}

export interface Capture {
  point: CapturePoint;
  /** The run before the attack. */
  simulation: SimulationRecord;
}

/** The best-ranked node first. */
export function byRank({ nodes, rank }: Environment): string[] {
  const scored = nodes.map((id) => ({ id, score: rank(id) }));
  return scored.sort((a, b) => b.score - a.score).map(({ id }) => id);
}

/** Ranks beyond the number of nodes are left out. */
export function findAttackers(
  environment: Environment,
  attackers: Attackers,
): { id: string; rank: number }[] {
  const order = byRank(environment);
  if ('ranks' in attackers)
    return attackers.ranks
      .filter((rank) => rank <= order.length)
      .map((rank) => ({ id: order[rank - 1], rank }));
  const ids = resolveNodes({ nodes: order.map((id) => ({ id })) }, attackers.ids);
  return ids.map((id) => ({ id, rank: order.indexOf(id) + 1 }));
}

/** For each node, a 1 if it is in a quorum that has none of these nodes. */
function inQuorumWithout({ nodes }: Fbas, ids: readonly string[], options: StudyOptions): Uint8Array {
  const gone = new Set(ids);
  const left = nodes.map((node) =>
    gone.has(node.id) || (!options.keepOneNodeQuorums && isOneNodeQuorum(node)) ? { id: node.id } : node,
  );
  return splitOffPeriphery({ nodes: left }).isInQuorum;
}

/** The attacker links only to its Sybils. Each of them links back, and to the next. */
function linksOf(attacker: string, sybils: readonly string[]): Map<string, readonly string[]> {
  const links = new Map([[attacker, sybils]]);
  sybils.forEach((id, i) => links.set(id, [attacker, sybils[(i + 1) % sybils.length]]));
  return links;
}

async function capture(
  before: Stage,
  { id: attacker, rank }: { id: string; rank: number },
  count: number,
  options: StudyOptions,
): Promise<CapturePoint> {
  const sybils = before.newIds('sybil', count);
  const graph = before.environment.graph.withLinks(linksOf(attacker, sybils));
  const after = await Stage.settle([before.policy.policy], options, graph);
  const wasFree = inQuorumWithout(before.fbas, [attacker], options);
  const isFree = inQuorumWithout(after.fbas, [attacker, ...sybils], options);
  const { nodes } = before.environment;
  const independent = nodes.filter((_, node) => wasFree[node]);
  const hostages = independent.filter((id) => !isFree[graph.numberOf(id) as number]).length;
  const { settled } = after.record;
  return { attacker, rank, hostages, independent: independent.length, nodes: nodes.length, settled };
}

export const computeCapture: Compute<CaptureCell> = async (cell, context) => {
  const options = optionsIn(cell, context);
  try {
    const policy = await loadPolicy(policyIn(cell.policy));
    await checkPolicy(cell.policy);
    const control = within(cell.label, namingGraph(cell.graph?.source, context), { done: 0, total: 1 });
    const before = await Stage.settle([policy], { ...options, ...control }, await graphIn(cell, context));
    const attackers = findAttackers(before.environment, cell.attackers);
    for (const [done, attacker] of attackers.entries()) {
      await step(cell, done, context, async (outer): Promise<Capture> => {
        const inner = within(`${cell.label}, by ${attacker.id}`, outer, { done, total: attackers.length });
        const point = await capture(before, attacker, cell.sybils, {
          ...options,
          ...namingGraph(cell.graph?.source, inner),
        });
        return { point, simulation: before.record };
      });
    }
    return { status: 'ok', steps: attackers.length };
  } catch (error) {
    return asFailureOnGraph(error);
  }
};
