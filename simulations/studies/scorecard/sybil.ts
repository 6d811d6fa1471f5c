import type { Fbas } from '../../../model/fbas.js';
import { validatorsOf } from '../../../model/quorum-set.js';
import { within } from '../../../support/control.js';
import { RunError } from '../../../support/errors.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { namingGraph } from '../../simulator/simulate.js';
import type { Buffers } from '../buffers.js';
import { Baseline, measureChange } from '../scenarios/baseline.js';
import { byRank, findAttackers } from '../scenarios/capture-cell.js';
import { clusterOf } from '../scenarios/cluster-of.js';
import { Stage } from '../scenarios/stage.js';
import { namesAny, sybilAttack } from '../scenarios/sybil.js';
import {
  asFailureOnGraph,
  checkPolicy,
  type GraphCell,
  graphIn,
  optionsIn,
  policyIn,
} from '../study-cell.js';
import type { StudyOptions } from '../study.js';
import type { SybilPoint } from './result.js';
import { isOpen, measureCore, partsOf } from './structure.js';

/** A step is the attack of one node. */
export interface SybilCell extends GraphCell {
  kind: 'sybil-trial';
  /** By default, the best-ranked, the middle and the worst-ranked member of the main cluster's top tier. */
  byzantine?: readonly string[];
  /** By default, twice that top tier. */
  sybils?: number;
}

export type SybilStep = Omit<SybilPoint, 'graph'>;

function membersToTry(stage: Stage, topTier: readonly string[]): string[] {
  const members = new Set(topTier);
  const ranked = byRank(stage.environment).filter((id) => members.has(id));
  return [...new Set([0, ranked.length >> 1, ranked.length - 1].map((place) => ranked[place]))];
}

async function attack(
  stage: Stage,
  start: { main: Fbas; before: Buffers; count: number },
  { id: attacker, rank }: { id: string; rank: number },
  options: StudyOptions,
): Promise<SybilStep> {
  const { sybils, fixed } = sybilAttack(stage, [attacker], start.count);
  const { unsettled } = stage;
  const { signal, onProgress, onWarning } = options;
  const fbas = await stage.after({ signal, onProgress, onWarning, fixed });
  const liars = new Set(fixed.keys());
  const fakes = new Set(sybils);
  const { fbas: filtered, counts } = new Baseline(stage.fbas, options).filter(fbas, liars);
  const members = start.main.nodes.map(({ id }) => id);
  const cluster = clusterOf(filtered, members, liars);
  const { buffers } = await measureChange({ fbas: cluster, counts }, options, {
    byzantine: [...liars],
    smallestOnly: true,
  });
  const honestSets = new Set(
    cluster.nodes.flatMap(({ id, quorumSet }) => (liars.has(id) ? [] : (quorumSet ?? []))),
  );
  const named = new Set([...honestSets].flatMap((set) => validatorsOf(set).filter((id) => fakes.has(id))));
  return {
    attacker,
    rank,
    sybils: start.count,
    namedBy: fbas.nodes.filter(({ id, quorumSet }) => !liars.has(id) && namesAny(quorumSet, fakes)).length,
    sybilsInCluster: named.size,
    before: start.before,
    // The top tier and the chance of a halt are not shown for an attack.
    buffers: { ...buffers, partial: isOpen({ ...buffers, topTier: 0, halt: undefined }) },
    settled: stage.record.settled && stage.unsettled === unsettled,
  };
}

/** The attack of `scenario sybil`, with one number of Sybils. It aims at the main cluster, so a fork does not stop it. */
export const computeSybil: Compute<SybilCell> = async (cell, context) => {
  try {
    const control = within(cell.label, namingGraph(cell.graph?.source, context), { done: 0, total: 1 });
    const options = { ...optionsIn(cell, context), ...control };
    const stage = await Stage.settle([policyIn(cell.policy)], options, await graphIn(cell, context));
    await checkPolicy(cell.policy);
    const { main } = partsOf(stage.fbas, options);
    if (main.nodes.length === 0) throw new RunError('there is no quorum to attack');
    const { buffers: before, topTier } = await measureCore(main, options);
    if (topTier.members.length === 0)
      throw new RunError('no member of the top tier was found within the limits; raise --time-limit');
    const ids = cell.byzantine?.length ? [...cell.byzantine] : membersToTry(stage, topTier.members);
    const start = { main, before, count: cell.sybils ?? 2 * (before.topTier ?? main.nodes.length) };
    const points: SybilStep[] = [];
    for (const attacker of findAttackers(stage.environment, { ids })) {
      const point = await step(cell, points.length, context, ({ onWarning }) =>
        attack(stage, start, attacker, namingGraph(cell.graph?.source, { ...options, onWarning })),
      );
      points.push(point);
    }
    const isPartial = before.partial || points.some(({ buffers }) => buffers.partial);
    return { status: isPartial ? 'partial' : 'ok', steps: points.length };
  } catch (error) {
    return asFailureOnGraph(error);
  }
};
