import { shownIn } from '../../measures/all.js';
import type { Measure } from '../../measures/measure.js';
import type { SweepResult } from '../../simulations/sweep/collect.js';
import { InputError } from '../../support/errors.js';
import { distinct, groupBy } from '../../support/groups.js';
import { counted, listed } from '../../support/text.js';
import { type Article, type Figure, type Table, tableOf } from '../article.js';
import { axesOf, type PlotChoice, select } from '../plot/choice.js';
import { plotFigure } from '../plot/figure.js';
import { axisOf } from '../plot/marks.js';
import { plotTable } from '../plot/points.js';
import { effortText } from '../sentences/estimates.js';
import { inputRecords } from '../sentences/wording.js';
import { captionOf, intersectionText, marksNotes, measureColumns, measureText } from '../table/cells.js';
import { sweepTable } from '../table/studies.js';
import {
  type Column,
  groupRows,
  measuresWithValues,
  settingsIn,
  settingText,
  type StudyRow,
  type StudyTable,
} from '../table/study-table.js';
import { leftOutNote, unsettledNote } from './buffers.js';
import { oneSeedNote } from './run-notes.js';
import { statusText } from './sweep-table.js';

const MOST = { series: 6, facets: 8, names: 100, tableRows: 60 };

/** The other axes give the series and the facets. What finds no room there is a spread, which the figure names. */
function choiceAlong(x: Column, axes: readonly Column[], rows: readonly StudyRow[]): Omit<PlotChoice, 'y'> {
  const others = axes.filter((axis) => axis !== x);
  const few = others.filter((axis) => groupRows(rows, [axis]).length <= MOST.series);
  const series = few.find(({ name }) => name === 'policy') ?? few.at(-1);
  const facet: string[] = [];
  const over: string[] = [];
  let panels = 1;
  for (const axis of others.filter((each) => each !== series).reverse()) {
    const count = groupRows(rows, [axis]).length;
    const fits = panels * count <= MOST.facets;
    (fits ? facet : over).push(axis.name);
    if (fits) panels *= count;
  }
  return { x: x.name, series: series?.name, facet, over };
}

/** The figures and tables that the experiment lists. */
export function listedBlocks(result: SweepResult, table = sweepTable(result)): (Figure | Table)[] {
  const checked = <T>(place: string, make: () => T): T => {
    try {
      return make();
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
    }
  };
  const { figures = [], tables = [] } = result;
  return [
    ...figures.map(({ name, ...choice }) =>
      checked(`the figure ${name}`, () => plotFigure(table, choice, name)),
    ),
    ...tables.map(({ name, ...choice }) =>
      checked(`the table ${name}`, () => plotTable(select(table, choice), name)),
    ),
  ];
}

function resultFindings(table: StudyTable, measures: readonly Measure[], within: string): string[] {
  const { rows, columns } = table;
  if (rows.every(({ intersection }) => intersection === 'failed')) return [];
  const [policy] = columns.filter(({ name }) => name === 'policy');
  const policies = groupRows(rows, [policy]);
  const ofPolicies = policies.map((own) => {
    const safe = own.filter(({ intersection }) => intersection === 'holds');
    const sizes = measures
      .filter(({ better }) => better)
      .map((each) => `${each.label.toLowerCase()} ${measureText(each, safe)}`);
    const name = settingText(policy, own[0].settings.get('policy'));
    const where = safe.length > 0 && sizes.length > 0 ? ` Where it holds: ${sizes.join(', ')}.` : '';
    return `${name}: intersection holds in ${safe.length} of ${counted(own.length, 'cell')}.${where}`;
  });
  return [
    `Quorum intersection${within}: ${intersectionText(rows)}.`,
    ...(policies.length <= 12 ? ofPolicies : []),
  ];
}

function optionText(value: SweepResult['analysis'][keyof SweepResult['analysis']]): string {
  return typeof value === 'object' && !Array.isArray(value) ? `(${effortText(value)})` : String(value);
}

export function sweepArticle(result: SweepResult): Article {
  const { rows, analysis } = result;
  const study = sweepTable(result);
  const varying = axesOf(study);
  const axes = varying.length > 0 ? varying : study.columns.filter(({ name }) => name === 'policy');
  const all = rows.flatMap(({ measured }) => measured?.buffers ?? []);
  const measures = shownIn('core', measuresWithValues(study));
  const y = measures.map(({ name }) => name);
  const figures = axes.flatMap((x, i) => {
    if (y.length === 0) return [];
    const choice = { ...choiceAlong(x, axes, study.rows), y };
    if (settingsIn(study.rows, x).length > MOST.names && axisOf(select(study, choice)).type === 'names')
      return [];
    return plotFigure(study, choice, `by-${/^[\w-]+$/.test(x.name) ? x.name : i}`);
  });
  const inOrder = study.columns.filter((column) => axes.includes(column));
  const cases = groupRows(study.rows, inOrder);
  const table = tableOf(
    'cases',
    captionOf('Each case, with ranges over its seeds.', measures, study.rows),
    cases,
    {
      ...Object.fromEntries(
        inOrder.map((axis) => [
          axis.name,
          ([row]: StudyRow[]) => settingText(axis, row.settings.get(axis.name)),
        ]),
      ),
      Status: (some) => distinct(some.map(({ from }) => from.status)).join(', '),
      ...measureColumns(shownIn('core')),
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
  const own = listedBlocks(result, study);
  const usual = [...figures, ...(cases.length <= MOST.tableRows ? [table] : [])];
  const blocks = [
    ...own,
    ...usual.filter(({ kind, name }) => !own.some((each) => each.kind === kind && each.name === name)),
  ];
  return {
    title: result.title,
    subtitle: `Every cell is a row of results.csv. Nodes fail with p = ${analysis.failureProbability}.`,
    findings: [
      ...resultFindings(study, measures, within),
      statusText(result),
      ...leftOutNote(all),
      ...unsettledNote(rows.filter(({ status }) => status === 'unsettled').length),
      ...oneSeedNote(seeds, seeded, 'For more, put “seeds: 1..5” in the experiment file.'),
      ...marksNotes(measures, study.rows),
      ...problems.map(([{ policy, status, message, warning = '' }]) =>
        message ? `${policy}, ${status}: ${message}` : `Warning: ${warning}`,
      ),
    ],
    sections: blocks.length > 0 ? [{ title: 'Results', blocks }] : [],
    record: [
      ['Computed by', `fbas-lab ${result.version}`],
      ['Seeds', listed(seeds.map(String), 20)],
      ...varying.map((axis): [string, string] => [
        `Varied: ${axis.name}`,
        listed(settingsIn(study.rows, axis).map(String), 20),
      ]),
      [
        'Analysis',
        Object.entries(analysis)
          .map(([key, value]) => `${key}=${optionText(value)}`)
          .join(', '),
      ],
      ...inputRecords(result.inputs),
    ],
  };
}
