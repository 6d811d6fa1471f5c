// The cells of a scorecard.
import type { Policy } from '../../../policies/policy.js';
import { checkNumber, type Params } from '../../../support/parameters.js';
import { keyOf } from '../../../support/saved.js';
import { type AttackOptions, captureCells } from '../scenarios/capture.js';
import { inOrderOfTime } from '../scenarios/dated-graphs.js';
import type { EvolutionCell } from '../scenarios/evolve-cells.js';
import type { GraphCell, PlainOptions, PolicyCell, Source } from '../study-cell.js';
import { type GraphEntry, spreadOver } from './graphs.js';
import type { Trial, TrialFailure } from './result.js';
import type { SybilCell } from './sybil.js';

// In tiny cells, of which a Slurm task takes 200.
const WEIGHT = { graph: 20, task: 200 };

export interface Candidate {
  label: string;
  params: Params;
  work: { policy: Source<Policy>; options: PlainOptions };
  isRepeatable: boolean;
}

/** A cell, and what its result belongs to. One without a trial only holds the fresh starts of the carried trial. */
export interface Planned {
  cell: PolicyCell;
  candidate: Candidate;
  trial?: TrialFailure['trial'];
  /** The names of its graphs, in the order in which it takes them. */
  graphs: string[];
}

export interface PlanOptions extends AttackOptions {
  /** On how many of the graphs the attacks are tried. The default is 3: the first, the middle and the last. */
  attackGraphs?: number;
}

function onGraph(
  candidate: Candidate,
  { graph, name }: GraphEntry,
  what: string,
): Omit<GraphCell, 'kind' | 'key'> {
  const { work, label, isRepeatable } = candidate;
  return {
    ...work,
    graph,
    label: `${label} on ${name}${what}`,
    group: name,
    weight: WEIGHT.graph,
    isRepeatable,
  };
}

function graphCell(
  kind: GraphCell['kind'],
  common: Omit<GraphCell, 'kind' | 'key'>,
  more?: object,
): GraphCell {
  return { ...common, ...more, kind, key: keyOf([kind, common.policy, common.graph, common.options, more]) };
}

function freshCell(candidate: Candidate, entry: GraphEntry): GraphCell {
  return graphCell('fresh-trial', onGraph(candidate, entry, ''));
}

/** Its fresh starts are the first steps of the fresh trial's cells. Whichever comes to a graph first does the work. */
function carriedCell(candidate: Candidate, graphs: readonly GraphEntry[]): Planned {
  const bySource = new Map(graphs.map((entry) => [entry.source, entry]));
  const order = inOrderOfTime([...bySource.keys()]).flatMap(({ graph }) => bySource.get(graph) ?? []);
  const { work, label, isRepeatable } = candidate;
  const series = order.map((entry) => {
    const { graph, date } = entry;
    return { graph, date, key: freshCell(candidate, entry).key };
  });
  const key = keyOf(['carried-trial', series]);
  const cell: PolicyCell & Pick<EvolutionCell, 'series'> = {
    kind: 'carried-trial',
    key,
    policy: work.policy,
    options: { ...work.options, smallestOnly: true, skipsRoundChecks: true },
    series,
    label: `${label}, carried over`,
    group: key,
    size: series.length,
    weight: WEIGHT.task,
    isRepeatable,
  };
  return { cell, candidate, trial: 'carried', graphs: order.map(({ name }) => name) };
}

function refuteCell(candidate: Candidate): Planned {
  const { work, label, isRepeatable } = candidate;
  const key = keyOf(['refute-trial', work]);
  const about = { label: `${label} on small graphs`, group: key, weight: WEIGHT.task, isRepeatable };
  return { cell: { ...work, ...about, kind: 'refute-trial', key }, candidate, trial: 'refute', graphs: [] };
}

/** The long cells come first, and then the graphs from the last, which is mostly the largest. So jobs end together. */
export function planCells(
  candidates: readonly Candidate[],
  graphs: readonly GraphEntry[],
  trials: readonly Trial[],
  options: PlanOptions,
): Planned[] {
  const { byzantine, sybils, attackGraphs = 3 } = options;
  checkNumber('the number of graphs to attack', attackGraphs, { integer: true, min: 1 });
  if (trials.includes('sybil'))
    checkNumber('the number of Sybils', sybils ?? 0, { integer: true, min: 0, max: 10_000 });
  const tuning = graphs.filter(({ heldOut }) => !heldOut);
  const attacked = spreadOver(tuning, attackGraphs);
  const cellsOn = (entry: GraphEntry, candidate: Candidate): Planned[] => {
    const planned: Planned[] = [];
    const add = (trial: Planned['trial'], cell: PolicyCell): void =>
      void planned.push({ cell, candidate, trial, graphs: [entry.name] });
    if (trials.includes('fresh')) add('fresh', freshCell(candidate, entry));
    else if (trials.includes('carried')) add(undefined, { ...freshCell(candidate, entry), size: 0 });
    if (entry === tuning[0]) add('looks-at', graphCell('looks-at', onGraph(candidate, entry, ', watched')));
    if (!attacked.includes(entry)) return planned;
    const attack: Pick<SybilCell, 'byzantine' | 'sybils'> = { byzantine, sybils };
    if (trials.includes('sybil'))
      add('sybil', graphCell('sybil-trial', onGraph(candidate, entry, ', Sybils'), attack));
    if (trials.includes('capture'))
      for (const cell of captureCells(onGraph(candidate, entry, ', capture'), options)) add('capture', cell);
    return planned;
  };
  return [
    ...(trials.includes('carried') ? candidates.map((each) => carriedCell(each, graphs)) : []),
    ...(trials.includes('refute') ? candidates.map(refuteCell) : []),
    ...graphs.toReversed().flatMap((entry) => candidates.flatMap((candidate) => cellsOn(entry, candidate))),
  ];
}
