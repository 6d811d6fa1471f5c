import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { namingGraph } from '../../simulator/simulate.js';
import { computeEvolution, type EvolutionCell, type Visit } from '../scenarios/evolve-cells.js';
import { asFailureOnGraph, optionsIn } from '../study-cell.js';
import { studySettings } from '../study.js';
import { runFresh } from './fresh.js';
import type { CarriedRun, Structure } from './result.js';
import { isOpen, partsOf, withMainCluster } from './structure.js';

/** The evolution of `scenario evolve`, with the measures of a fresh trial beside each step. */
export const computeCarried: Compute<EvolutionCell> = async (cell, context) => {
  try {
    const options = optionsIn(cell, context);
    const [seed] = studySettings(options).seeds;
    return await computeEvolution(cell, context, {
      async freshStart(entry, graph, here) {
        const fresh = await step(entry, 0, here, (control) =>
          runFresh(cell.policy, graph, { ...options, ...namingGraph(entry.graph.source, control), seed }),
        );
        return fresh.start;
      },
      measureMore(network, { leftOut }, control) {
        return withMainCluster(partsOf(network, options, leftOut), { ...options, ...control });
      },
    });
  } catch (error) {
    return asFailureOnGraph(error);
  }
};

export function carriedRun(graph: string, { move, more }: Extract<Visit, { move: unknown }>): CarriedRun {
  const { carried, fresh } = move.step;
  return {
    graph,
    simulation: carried.run,
    buffers: { ...carried.buffers, partial: isOpen(carried.buffers) },
    disjointQuorums: carried.disjointQuorums,
    ...(more as Structure),
    turnover: carried.turnover,
    rollout: carried.rollout,
    fresh: fresh.buffers,
  };
}
