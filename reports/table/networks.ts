// The rows and columns that the tables of simulated networks have in common.
import { MEASURES, valuesOf } from '../../measures/all.js';
import type { Measure, Source } from '../../measures/measure.js';
import { type Buffers, fromBuffers } from '../../measures/stored.js';
import type { GraphRecord } from '../../simulations/simulator/graph-input.js';
import { distinct } from '../../support/groups.js';
import { listed } from '../../support/text.js';
import { type Column, type Setting, settingsOf, type StudyRow, type StudyTable } from './study-table.js';

export const isGenerated = ({ name, sha256 }: GraphRecord): boolean =>
  sha256 === undefined && name !== 'standard input';

/** A study's graph as its figures name it. A generated one must not pass for real data. */
export function graphText([graph]: readonly GraphRecord[]): string {
  return isGenerated(graph) ? `the generated graph ${graph.name}` : graph.name;
}

/** The day of a file that has CAIDA's name, such as 19980101.as-rel.txt.bz2. */
export function caidaDay(file: string): string | undefined {
  return /^(\d{4})(\d\d)(\d\d)\.as-rel/.exec(file)?.slice(1).join('-');
}

export function dateSettings(date?: string): Record<string, Setting | undefined> {
  return { date, year: date === undefined ? undefined : Number(date.slice(0, 4)) };
}

/** Shorter names for a column's settings, except where two would get the same. */
export function shortNames(
  settings: readonly string[],
  shorten: (setting: string) => string | undefined,
): Column['shownAs'] {
  const names = distinct(settings).map((setting) => [setting, shorten(setting) ?? setting] as const);
  const bearers = new Map<string, number>();
  for (const [, name] of names) bearers.set(name, (bearers.get(name) ?? 0) + 1);
  return new Map(names.filter(([, name]) => bearers.get(name) === 1));
}

export function networkRow<From extends { buffers: Buffers } & Source>(
  settings: Record<string, Setting | undefined>,
  from: From,
): StudyRow<From> {
  const { buffers, everyone, run, rollout } = from;
  return {
    settings: settingsOf(settings),
    intersection: buffers.intersection,
    values: { ...fromBuffers(buffers), ...valuesOf({ everyone, run, rollout }) },
    from,
  };
}

const FILTER_NOTE = 'The core is measured without one-node quorums.';

export function filterContext(runs: readonly (Buffers | undefined)[]): string[] {
  return runs.some((buffers) => buffers?.oneNodeQuorumsLeftOut) ? [FILTER_NOTE] : [];
}

/** A sentence of a table's context. The note on the filter must not seem to hold for measures that it spares. */
export function filterNoteFor(measures: readonly Measure[], sentence: string): string {
  const spared = measures.filter(({ keepsOneNodeQuorums }) => keepsOneNodeQuorums);
  if (sentence !== FILTER_NOTE || spared.length === 0) return sentence;
  if (spared.length === measures.length)
    return 'One-node quorums count here. Only intersection is judged without them.';
  return `${FILTER_NOTE} They count in ${listed(spared.map(({ label }) => `“${label}”`))}.`;
}

/** A table whose columns are the settings of its first row. */
export function tableFrom<From>(
  rows: StudyRow<From>[],
  context: string[],
  titles: Partial<Record<string, string>> = {},
  measures: Measure[] = MEASURES,
): StudyTable<From> {
  const columns = [...(rows.at(0)?.settings.keys() ?? [])].map((name) => ({ name, title: titles[name] }));
  return { columns, measures, rows, context };
}

const IN_GROUPS = /^(top-tier|smallest-(blocking|splitting)|mean-(quorum|blocking|splitting))$/;

/** The table of a study that merged nodes by group, with the units that its sizes then have. */
export function mergedBy<From>(table: StudyTable<From>, mergeBy?: string): StudyTable<From> {
  if (mergeBy === undefined) return table;
  const inGroups = (measure: Measure): Measure => {
    const label = `${measure.label} by ${mergeBy}`;
    // Whole groups lie, while nodes still fail one by one.
    if (measure.name === 'fork') return { ...measure, label };
    return IN_GROUPS.test(measure.name) ? { ...measure, label, unit: 'groups' } : measure;
  };
  return {
    ...table,
    measures: table.measures.map(inGroups),
    context: [
      ...table.context,
      `The top tier and the sets count groups, by ${mergeBy}. A node without a group counts as one.`,
    ],
  };
}
