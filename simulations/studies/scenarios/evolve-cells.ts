// The carried-over network is one cell, with a step for each graph. Each fresh start is a cell of its own,
// which other jobs can do ahead. Where none has, the first cell does it, on the graph that it has parsed anyway.
import { basename } from 'node:path';
import type { Fbas } from '../../../model/fbas.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { loadPolicy } from '../../../policies/loading/load-policy.js';
import { type Control, within } from '../../../support/control.js';
import { InputError } from '../../../support/errors.js';
import type { CellContext, Compute, Outcome } from '../../runner/cell.js';
import { networkChecksum } from '../../runner/checksums.js';
import { deleteSteps, savedSteps, step } from '../../runner/store.js';
import { type GraphRecord, recordGivenGraph, recordGraph } from '../../simulator/graph-input.js';
import { resolveSettings } from '../../simulator/settings.js';
import {
  asFailureOnGraph,
  checkPolicy,
  optionsIn,
  type PolicyCell,
  policyIn,
  readSource,
  type Source,
} from '../study-cell.js';
import { Evolution, type FreshStart, type Move } from './evolution.js';
import type { EvolveStep } from './evolve.js';

export interface FreshStartCell extends PolicyCell {
  kind: 'fresh-start';
  graph: Source<TrustGraph>;
}

interface SeriesEntry {
  graph: Source<TrustGraph>;
  date?: string;
  /** Of the cell whose first step is the fresh start on this graph. */
  key: string;
}

export interface EvolutionCell extends PolicyCell {
  kind: 'evolution';
  series: SeriesEntry[];
}

/** A step of an evolution cell. */
export type Visit =
  | { move: Move; input: GraphRecord; network?: string; more?: unknown }
  | { unreadable: { file: string; message: string } };

export function isPartial({ carried, fresh, checks }: EvolveStep): boolean {
  return (
    carried.buffers.partial ||
    fresh.buffers.partial ||
    checks.some(({ intersection }) => intersection === 'unknown')
  );
}

async function evolutionOf(cell: PolicyCell, context: CellContext): Promise<Evolution> {
  const options = optionsIn(cell, context);
  // Loaded twice, so that a fresh start does not wipe what a policy file remembers of the network's past.
  const carried = await resolveSettings([await loadPolicy(policyIn(cell.policy))], options);
  const fresh = await resolveSettings([await loadPolicy(policyIn(cell.policy))], options);
  await checkPolicy(cell.policy);
  return new Evolution({ carried, fresh }, options);
}

async function recordOf({ source, sha256, given }: Source, graph: TrustGraph): Promise<GraphRecord> {
  const name = basename(source);
  if (given) return { ...recordGivenGraph(graph), name };
  return sha256 === undefined ? recordGraph(source) : { name, sha256 };
}

/** Only a saved run of a user's policy can fail to repeat. */
function checksumOf(evolution: Evolution, { policy }: PolicyCell): string | undefined {
  return policy.sha256 && networkChecksum(evolution.network);
}

export const computeFreshStart: Compute<FreshStartCell> = async (cell, context) => {
  try {
    const { analysis } = await step(cell, 0, context, async (control) => {
      const name = basename(cell.graph.source);
      // The evolution reads it too, and gives its warnings.
      const graph = await readSource(cell.graph, cell.options);
      const evolution = await evolutionOf(cell, context);
      return evolution.freshStart(graph, name, within(cell.label, control, { done: 0, total: 1 }));
    });
    return { status: analysis.buffers.partial ? 'partial' : 'ok', steps: 1 };
  } catch (error) {
    // The evolution will meet the same fault, and report it in its place.
    return asFailureOnGraph(error);
  }
};

/** How the scorecard's carried trial differs from the scenario. */
interface Variant {
  /** In place of a fresh-start cell's step. */
  freshStart?: (entry: SeriesEntry, graph: TrustGraph, context: CellContext) => Promise<FreshStart>;
  /** What it gives for the carried-over network is saved with each move. */
  measureMore?: (network: Fbas, move: Move, control: Control) => Promise<unknown>;
}

export async function computeEvolution(
  cell: Omit<EvolutionCell, 'kind'> & PolicyCell,
  context: CellContext,
  variant: Variant = {},
): Promise<Outcome> {
  const evolution = await evolutionOf(cell, context);
  const visits = savedSteps(context.store, cell).map(({ value }) => value as Visit);
  const total = cell.series.length;
  for (const [done, visit] of visits.entries()) {
    if ('unreadable' in visit) continue;
    const control = within(`repeating the turns on ${visit.move.step.graph}`, context, { done, total });
    await evolution.repeat(await readSource(cell.series[done].graph, cell.options), visit.move, control);
    if (checksumOf(evolution, cell) === visit.network) continue;
    context.onWarning?.(
      `the policy now gives another network on ${visit.move.step.graph} than before, so the run starts again (a policy that needs chance must take it from random())`,
    );
    for (const start of cell.series) deleteSteps(context.store, start, 1);
    deleteSteps(context.store, cell, total);
    return computeEvolution(cell, context, variant);
  }
  // Steps after a damaged one cannot be taken over without their turns.
  deleteSteps(context.store, cell, total, visits.length);

  for (const start of cell.series.slice(visits.length)) {
    context.signal?.throwIfAborted();
    const name = basename(start.graph.source);
    const done = visits.length;
    const visit = await step(cell, done, context, async (outer): Promise<Visit> => {
      const control = within(name, outer, { done, total });
      let graph: TrustGraph;
      try {
        graph = await readSource(start.graph, { ...cell.options, onWarning: control.onWarning });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { unreadable: { file: name, message: error.message } };
      }
      const here = { ...context, ...control };
      const fresh = variant.freshStart
        ? await variant.freshStart(start, graph, here)
        : await step(start, 0, here, (inner) => evolution.freshStart(graph, name, inner));
      const move = await evolution.moveTo(graph, name, start.date, fresh, control);
      const network = checksumOf(evolution, cell);
      const input = await recordOf(start.graph, graph);
      return { move, network, input, more: await variant.measureMore?.(evolution.network, move, control) };
    });
    visits.push(visit);
  }
  const isWhole = visits.every((visit) => 'move' in visit && !isPartial(visit.move.step));
  return { status: isWhole ? 'ok' : 'partial', steps: total };
}
