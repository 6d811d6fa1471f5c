// How buffers appear in figures and tables, the same in comparisons, scenarios and sweeps.
import type { Range } from '../../analysis/result.js';
import type { Buffers } from '../../simulations/studies/buffers.js';
import type { GraphRecord } from '../../simulations/simulator/graph-input.js';
import type { SimulationRecord } from '../../simulations/simulator/simulate.js';
import type { StudySettings } from '../../simulations/studies/study.js';
import type { Row } from '../../support/csv.js';
import { counted, grouped, listed } from '../../support/text.js';
import type { Article } from '../article.js';
import {
  digitsOf,
  ESTIMATE_NOTE,
  estimateCells,
  estimateText,
  estimationCells,
  isUsable,
} from '../sentences/estimates.js';
import type { Panel } from '../figures/measure-scales.js';
import {
  estimatesOf,
  groupBy,
  type Observation,
  rangeText,
  type Run,
  summarize,
} from '../figures/observations.js';
import { chanceText, inputRecords, runText } from '../sentences/wording.js';

export const PANELS = {
  topTier: { name: 'Top tier', unit: 'Nodes', absent: 'unknown' },
  blocking: { name: 'Smallest blocking set', unit: 'Nodes' },
  splitting: { name: 'Smallest splitting set', unit: 'Nodes', absent: 'no such set' },
  halt: { name: 'Chance of a halt', unit: 'Probability', isLogarithmic: true, format: chanceText },
} satisfies Partial<Record<keyof Buffers, Panel>>;

export type Measure = keyof typeof PANELS;

export const BOUNDS_NOTE = '* marks proven bounds, where a limit left the result partial.';

export function measured(buffers: Buffers, measure: Measure): Run {
  if (measure === 'topTier') return { value: buffers.topTier ?? buffers.topTierBounds };
  return { value: buffers[measure], estimate: measure === 'halt' ? buffers.haltEstimate : undefined };
}

export function haltNotes(runs: readonly Buffers[]): string[] {
  const rough = runs.filter(({ haltEstimate }) => haltEstimate?.rough).length;
  const notes = [
    runs.some(({ haltEstimate }) => isUsable(haltEstimate)) && ESTIMATE_NOTE,
    rough > 0 &&
      `In ${rough} of ${counted(runs.length, 'network')}, the chance of a halt was too rough to estimate, so its bounds are given.`,
  ];
  return notes.filter((note) => typeof note === 'string');
}

function showsBounds(buffers: Buffers): boolean {
  return (Object.keys(PANELS) as Measure[]).some((measure) => {
    const { value, estimate } = measured(buffers, measure);
    return !summarize([value]).exact && !isUsable(estimate);
  });
}

/** What the marks in a table of these runs mean. */
export function marksNotes(runs: readonly Buffers[]): string[] {
  return [...(runs.some(showsBounds) ? [BOUNDS_NOTE] : []), ...haltNotes(runs)];
}

/** The caption of a table that has `haltText` in a column. */
export function captionOf(lead: string, runs: readonly Buffers[], failureProbability: number): string {
  return [lead, `Nodes fail with p = ${failureProbability}.`, ...marksNotes(runs)].join(' ');
}

/** The filter can turn a broken network into a safe one, or take away all of its quorums, so it is never silent. */
export function leftOutNote(runs: readonly Buffers[], which = 'are a quorum on their own'): string[] {
  const countOf = ({ oneNodeQuorumsLeftOut = 0 }: Buffers): number => oneNodeQuorumsLeftOut;
  const affected = runs.filter((run) => countOf(run) > 0);
  if (affected.length === 0) return [];
  const emptied = affected.filter(({ intersection }) => intersection === 'no-quorum');
  // Such a node shares nothing with a second one, nor with a quorum that is left without it.
  const broken = affected.length - emptied.filter((run) => countOf(run) === 1).length;
  const sentences = [
    `Nodes that ${which} were left out before the analysis, as in the paper. ${affected.length} of ${counted(runs.length, 'simulated network')} had such nodes (${rangeText(affected.map(countOf), grouped)}${affected.length > 1 ? ' each' : ''}).`,
    emptied.length > 0 && `No quorum was left in ${emptied.length}.`,
    broken > 0 && `With them, intersection is broken in ${broken}.`,
  ];
  return [sentences.filter(Boolean).join(' ')];
}

export function unsettledNote(count: number): string[] {
  return count > 0
    ? [
        `${counted(count, 'network')} did not settle, and ${count === 1 ? 'was' : 'were'} measured as of the last round.`,
      ]
    : [];
}

export function observe(
  buffers: Buffers,
  measures: readonly Measure[],
  series: string,
  x: string | number,
): Observation[] {
  return measures.map((measure) => ({
    panel: PANELS[measure].name,
    series,
    x,
    ...measured(buffers, measure),
  }));
}

export function intersectionText(runs: readonly Pick<Buffers, 'intersection'>[]): string {
  const outcomes = groupBy(runs, ({ intersection }) => intersection);
  return outcomes
    .map((same) => (outcomes.length > 1 ? `${same[0].intersection} in ${same.length}` : same[0].intersection))
    .join(', ');
}

export function measureText(runs: readonly Buffers[], measure: Exclude<Measure, 'halt'>): string {
  return rangeText(
    runs.map((buffers) => measured(buffers, measure).value),
    String,
    measure === 'topTier' ? 'unknown' : 'none',
  );
}

/** Prints a chance as 0 or 1 if no run has come to that value by rounding. */
function chanceFormat(runs: readonly Buffers[]): (chance: number) => string {
  const isCertain = ({ isHaltCertain, intersection, blocking }: Buffers): boolean =>
    isHaltCertain === true || intersection === 'no-quorum' || blocking?.atMost === 0;
  return (chance) => {
    const having = runs.filter(({ halt }) => halt?.atLeast === chance || halt?.atMost === chance);
    const isPlain = Number.isInteger(chance) && having.length > 0 && having.every(isCertain);
    return isPlain ? String(chance) : chanceText(chance);
  };
}

/** A measure's panel for a figure of these runs. */
export function panelOf(measure: Measure, runs: readonly Buffers[]): Panel {
  return measure === 'halt' ? { ...PANELS.halt, format: chanceFormat(runs) } : PANELS[measure];
}

/** The chance of a halt. Over several runs, the brackets span all their intervals. */
export function haltText(runs: readonly Buffers[]): string {
  const ranges = estimatesOf(runs.map((buffers) => measured(buffers, 'halt')));
  if (!ranges)
    return rangeText(
      runs.map(({ halt }) => halt),
      chanceFormat(runs),
      '–',
    );
  const ordered = (key: 'value' | 'low' | 'high'): Range[] => ranges.toSorted((a, b) => a[key] - b[key]);
  const ends = (first: 'value' | 'low', last: 'value' | 'high'): string[] => [
    digitsOf(ordered(first)[0], 'chance')[first],
    digitsOf(ordered(last)[ranges.length - 1], 'chance')[last],
  ];
  if (new Set(ranges.map((range) => estimateText(range, 'chance'))).size === 1)
    return estimateText(ranges[0], 'chance');
  return `≈${[...new Set(ends('value', 'value'))].join('–')} (${ends('low', 'high').join(' to ')})`;
}

/** Columns for `tableOf`, where an item stands for one or several runs. */
export function buffersColumns<T>(runsOf: (item: T) => Buffers[]): Record<string, (item: T) => string> {
  return {
    Intersection: (item) => intersectionText(runsOf(item)),
    'Top tier': (item) => measureText(runsOf(item), 'topTier'),
    'Smallest blocking set': (item) => measureText(runsOf(item), 'blocking'),
    'Smallest splitting set': (item) => measureText(runsOf(item), 'splitting'),
    'Chance of a halt': (item) => haltText(runsOf(item)),
  };
}

/** For a CSV file. An exact value has equal bounds. */
export function buffersRow(buffers: Partial<Buffers> = {}): Row {
  return {
    one_node_quorums_left_out: buffers.oneNodeQuorumsLeftOut,
    quorum_intersection: buffers.intersection,
    top_tier_size: buffers.topTier,
    smallest_blocking_at_least: buffers.blocking?.atLeast,
    smallest_blocking_at_most: buffers.blocking?.atMost,
    smallest_splitting_at_least: buffers.splitting?.atLeast,
    smallest_splitting_at_most: buffers.splitting?.atMost,
    symmetric_blocking: buffers.symmetric?.blocking,
    symmetric_splitting: buffers.symmetric?.splitting,
    halt_probability_at_least: buffers.halt?.atLeast,
    halt_probability_at_most: buffers.halt?.atMost,
  };
}

/** The further columns for what is not exact. They come last, so that the others keep their places. */
export function inexactRow(buffers: Partial<Buffers> = {}): Row {
  return {
    top_tier_at_least: buffers.topTier ?? buffers.topTierBounds?.atLeast,
    top_tier_at_most: buffers.topTier ?? buffers.topTierBounds?.atMost,
    ...estimateCells('halt', buffers.haltEstimate),
    ...estimationCells(buffers.estimation),
  };
}

const isGenerated = ({ name, sha256 }: GraphRecord): boolean =>
  sha256 === undefined && name !== 'standard input';

/** A study's graph as its figures name it. A generated one must not pass for real data. */
export function graphText([graph]: readonly GraphRecord[]): string {
  return isGenerated(graph) ? `the generated graph ${graph.name}` : graph.name;
}

export function studyRecord(
  { version, inputs, settings }: { version: string; inputs: GraphRecord[]; settings: StudySettings },
  runs: readonly SimulationRecord[],
): Article['record'] {
  const filter = settings.ignoreOneNodeQuorums
    ? 'One-node quorums are left out'
    : 'One-node quorums are kept';
  const { seeds } = settings;
  const drawn =
    seeds.length > 1 && isGenerated(inputs[0]) ? `; the graph is that of seed ${seeds[0]} in all runs` : '';
  return [
    ['Computed by', `fbas-lab ${version}`],
    ['Seeds', listed(seeds.map(String), 20) + drawn],
    ...[...new Set(runs.map(runText))].map((run): [string, string] => ['Run', run]),
    [
      'Analysis',
      `${filter}. Splitting sets are those of the core. Each analysis had ${settings.timeLimit} s.`,
    ],
    ...inputRecords(inputs),
  ];
}
