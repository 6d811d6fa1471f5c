import type { Compute } from '../../runner/cell.js';
import { computeEvolution, type EvolutionCell, type Visit } from '../scenarios/evolve-cells.js';
import { asFailureOnGraph, optionsIn } from '../study-cell.js';
import type { CarriedRun, Structure } from './result.js';
import { isOpen, partsOf, withMainCluster } from './structure.js';

/** The evolution of `scenario evolve`, with the measures of a fresh trial beside each step. */
export const computeCarried: Compute<EvolutionCell> = async (cell, context) => {
  try {
    return await computeEvolution(cell, context, (network, { leftOut }, control) => {
      const options = { ...optionsIn(cell, context), ...control };
      return withMainCluster(partsOf(network, options, leftOut), options);
    });
  } catch (error) {
    return asFailureOnGraph(error);
  }
};

export function carriedRun(graph: string, { move, more }: Extract<Visit, { move: unknown }>): CarriedRun {
  const { carried, fresh, checks } = move.step;
  const broken = checks.slice(0, -1).filter(({ intersection }) => intersection === 'broken');
  return {
    graph,
    simulation: carried.run,
    buffers: { ...carried.buffers, partial: isOpen(carried.buffers) },
    disjointQuorums: carried.disjointQuorums,
    ...(more as Structure),
    turnover: carried.turnover,
    rollout: carried.rollout,
    fresh: { ...fresh.buffers, partial: isOpen(fresh.buffers) },
    brokenRounds: broken.map(({ round }) => round),
  };
}
