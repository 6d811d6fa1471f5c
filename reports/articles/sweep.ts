import type { SweepResult, SweepRow } from '../../simulations/sweep/collect.js';
import type { ParameterValue } from '../../support/parameters.js';
import { listed } from '../../support/text.js';
import { type Article, type Block, type Figure, tableOf } from '../article.js';
import { effortText } from '../sentences/estimates.js';
import type { MeasuresLayout } from '../figures/measure-scales.js';
import { measuresFigure } from '../figures/measures.js';
import { groupBy } from '../figures/observations.js';
import { inputRecords } from '../sentences/wording.js';
import {
  buffersColumns,
  captionOf,
  intersectionText,
  leftOutNote,
  marksNotes,
  type Measure,
  measured,
  observe,
  panelOf,
  PANELS,
  unsettledNote,
} from './buffers.js';
import { oneSeedNote } from './run-notes.js';
import { paramNames, paramOf, statusText } from './sweep-table.js';

interface Axis {
  name: string;
  /** Nothing, for a parameter that the row's policy does not have. */
  of: (row: SweepRow) => ParameterValue | undefined;
  values: ParameterValue[];
}

const MOST_SERIES = 6;
const MOST_NAMES = 24;
const MOST_TABLE_ROWS = 60;

const buffersIn = (rows: readonly SweepRow[]): NonNullable<SweepRow['measured']>['buffers'][] =>
  rows.flatMap((row) => row.measured?.buffers ?? []);

/** A cell without a result must not pass for one like the others. */
function intersectionIn(rows: readonly SweepRow[]): string {
  const runs = buffersIn(rows);
  if (runs.length === rows.length) return intersectionText(runs);
  const outcomes = groupBy(runs, ({ intersection }) => intersection).map(
    (same) => `${same[0].intersection} in ${same.length}`,
  );
  return [...outcomes, `no result in ${rows.length - runs.length}`].join(', ');
}

function varyingAxes(rows: readonly SweepRow[]): Axis[] {
  const isDated =
    groupBy(rows, ({ graph }) => graph).length === new Set(rows.map(({ date }) => date)).size &&
    rows.every(({ date }) => date);
  const axes: [string, Axis['of']][] = [
    isDated ? ['date', ({ date }) => date] : ['graph', ({ graph }) => graph],
    ['policy', ({ policy }) => policy],
    ['ranking', ({ ranking }) => ranking],
    ['threshold', ({ threshold }) => threshold ?? 'default'],
    ...paramNames(rows).map((name): [string, Axis['of']] => [name, (row) => paramOf(row, name)]),
  ];
  return axes
    .map(([name, of]) => ({
      name,
      of,
      values: [...new Set(rows.map(of))].filter((value) => value !== undefined),
    }))
    .filter(({ values }) => values.length > 1);
}

function layoutOf({ name, values }: Axis): {
  x: MeasuresLayout['x'];
  place: (value: ParameterValue) => string | number;
} {
  const title = /^[a-z]+$/.test(name) ? name[0].toUpperCase() + name.slice(1) : name;
  if (name === 'date') return { x: { title, type: 'days' }, place: String };
  if (name === 'threshold')
    return {
      x: {
        title: values.includes('default') ? 'Threshold (0.667 stands for the default)' : title,
        type: 'number',
      },
      place: (value) => (value === 'default' ? 0.667 : Number(value)),
    };
  const numbers = values.filter((value) => typeof value === 'number');
  // Values that span orders of magnitude, such as tolerances, would pile up at one end of a linear axis.
  const isLinear =
    numbers.length === values.length &&
    !numbers.some((value) => value > 0 && 1000 * value <= Math.max(...numbers));
  return isLinear
    ? { x: { title, type: numbers.every(Number.isInteger) ? 'whole' : 'number' }, place: Number }
    : { x: { title, type: 'names' }, place: String };
}

/** The measures along one axis. A second gives the series, and the rest are held at their first values, so only seeds are averaged. */
function figureAlong(
  axis: Axis,
  others: readonly Axis[],
  rows: readonly SweepRow[],
  measures: readonly Measure[],
  number: number,
  failureProbability: number,
): Figure[] {
  const candidates = others.filter(({ values }) => values.length <= MOST_SERIES);
  const series = candidates.find(({ name }) => name === 'policy') ?? candidates.at(0);
  const held = others.filter((other) => other !== series);
  const { x, place } = layoutOf(axis);
  const shown = new Set(x.type === 'names' ? axis.values.slice(0, MOST_NAMES) : axis.values);
  // A parameter that a policy lacks cannot set its rows apart, so they are shown whatever it is held at.
  const observations = rows.flatMap((row) => {
    const value = axis.of(row);
    if (
      !row.measured ||
      value === undefined ||
      !shown.has(value) ||
      held.some(({ of, values }) => (of(row) ?? values[0]) !== values[0])
    )
      return [];
    const name = series && String(series.of(row) ?? 'not used');
    return observe(
      row.measured.buffers,
      measures,
      series && !['policy', 'graph', 'date'].includes(series.name)
        ? `${series.name} ${name ?? ''}`
        : (name ?? 'All cells'),
      place(value),
    );
  });
  if (observations.length === 0) return [];
  const constant = (['graph', 'policy'] as const).flatMap((key) =>
    rows.every((row) => row[key] === rows[0][key]) ? [`${key} ${rows[0][key]}`] : [],
  );
  const fixed = [...constant, ...held.map(({ name, values }) => `${name} ${String(values[0])}`)].join(', ');
  const lost = rows.filter(({ measured }) => !measured).length;
  const labels = {
    name: `by-${/^[\w-]+$/.test(axis.name) ? axis.name : number}`,
    title: `Top tier and buffers by ${axis.name}`,
    subtitle:
      (fixed ? `With ${fixed}.` : 'All cells.') +
      (measures.includes('halt') ? ` Nodes fail with p = ${failureProbability}.` : '') +
      (lost > 0 ? ` No result in ${lost} of the sweep's ${rows.length} cells.` : ''),
    caption: `A splitting set of 0 means that quorum intersection is lacking. A gap is a cell without that value.${shown.size < axis.values.length ? ` Only the first ${MOST_NAMES} of ${axis.values.length} are drawn.` : ''}`,
  };
  const panels = measures.map((measure) => panelOf(measure, buffersIn(rows)));
  return [measuresFigure(observations, { x, panels }, labels)];
}

function settingText(value: SweepResult['analysis'][keyof SweepResult['analysis']]): string {
  return typeof value === 'object' && !Array.isArray(value) ? `(${effortText(value)})` : String(value);
}

export function sweepArticle(result: SweepResult): Article {
  const { rows, analysis } = result;
  const varying = varyingAxes(rows);
  const axes =
    varying.length > 0
      ? varying
      : [{ name: 'policy', of: ({ policy }: SweepRow) => policy, values: [rows[0].policy] }];
  const all = buffersIn(rows);
  const measures = (Object.keys(PANELS) as Measure[]).filter((measure) =>
    all.some((buffers) => measured(buffers, measure).value !== undefined),
  );
  const figures =
    measures.length === 0
      ? []
      : axes.flatMap((axis, i) =>
          figureAlong(
            axis,
            axes.filter((other) => other !== axis),
            rows,
            measures,
            i,
            analysis.failureProbability,
          ),
        );
  const cases = groupBy(rows, (row) => axes.map(({ of }) => of(row)));
  const cell = (text: (some: SweepRow[]) => string, isAsked: boolean) => (some: SweepRow[]) =>
    isAsked && buffersIn(some).length > 0 ? text(some) : '–';
  const asked = (label: string): boolean =>
    !['blocking', 'splitting'].some(
      (goal) => label.includes(goal) && analysis.only?.every((each) => each !== goal),
    );
  const table = tableOf(
    'cases',
    captionOf('Each case, with ranges over its seeds.', all, analysis.failureProbability),
    cases,
    {
      ...Object.fromEntries(
        axes.map(({ name, of }) => [name, ([row]: SweepRow[]) => String(of(row) ?? '–')]),
      ),
      Status: (some) => [...new Set(some.map(({ status }) => status))].join(', '),
      ...Object.fromEntries(
        Object.entries(buffersColumns(buffersIn)).map(([label, text]) => [label, cell(text, asked(label))]),
      ),
      Intersection: cell(intersectionIn, true),
    },
    axes.length + 2,
  );
  const problems = groupBy(
    [...rows.filter(({ message }) => message), ...rows.filter(({ warning }) => warning)],
    ({ status, policy }) => [status, policy],
  ).slice(0, 5);
  const seeds = [...new Set(rows.map(({ seed }) => seed))];
  const seeded = rows.filter(({ measured }) => measured?.dependsOnSeed).map(({ policy }) => policy);
  const within = analysis.largestCluster ? ', within each network’s largest cluster only' : '';
  const blocks: Block[] = [...figures, ...(cases.length <= MOST_TABLE_ROWS ? [table] : [])];
  return {
    title: result.title,
    subtitle: `Every cell is a row of results.csv. Nodes fail with p = ${analysis.failureProbability}.`,
    findings: [
      statusText(result),
      ...(all.length > 0 ? [`Quorum intersection${within}: ${intersectionIn(rows)}.`] : []),
      ...leftOutNote(all),
      ...unsettledNote(rows.filter(({ status }) => status === 'unsettled').length),
      ...oneSeedNote(seeds, seeded, 'For more, put “seeds: 1..5” in the experiment file.'),
      ...marksNotes(all),
      ...problems.map(([{ policy, status, message, warning = '' }]) =>
        message ? `${policy}, ${status}: ${message}` : `Warning: ${warning}`,
      ),
    ],
    sections: blocks.length > 0 ? [{ title: 'Results', blocks }] : [],
    record: [
      ['Computed by', `fbas-lab ${result.version}`],
      ['Seeds', listed(seeds.map(String), 20)],
      ...varying.map(({ name, values }): [string, string] => [
        `Varied: ${name}`,
        listed(values.map(String), 20),
      ]),
      [
        'Analysis',
        Object.entries(analysis)
          .map(([key, value]) => `${key}=${settingText(value)}`)
          .join(', '),
      ],
      ...inputRecords(result.inputs),
    ],
  };
}
