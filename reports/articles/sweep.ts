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
import { withReleasedNames } from '../table/released-columns.js';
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
import { leftOutNote, otherClustersNote, unsettledNote } from './buffers.js';
import { oneSeedNote } from './run-notes.js';
import { statusText } from './sweep-table.js';

const MOST = { series: 6, facets: 8, names: 100, firstNames: 24, tableRows: 60, panelRows: 6 };
const DRAWN_FIRST = ['smallest-blocking', 'smallest-splitting'];

/** The other axes give the series and the facets. What finds no room there is a spread, which the figure names. */
function choiceAlong(x: Column, axes: readonly Column[], rows: readonly StudyRow[]): Omit<PlotChoice, 'y'> {
  const others = axes.filter((axis) => axis !== x);
  const few = others.filter((axis) => groupRows(rows, [axis]).length <= MOST.series);
  const series = few.find(({ name }) => name === 'policy') ?? few.at(0);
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

/** A parameter goes by its own name in files and headings, unless another axis has that name. */
function nameOf({ name, isParameter }: Column, axes: readonly Column[]): string {
  const own = isParameter ? name.replace(/^param_/, '') : name;
  return axes.some((axis) => axis.name === own) ? name : own;
}

/** Draws as many measures as fit a page, with two facets in a row. The data has them all. */
function pageHighFigure(study: StudyTable, choice: PlotChoice, name: string): Figure {
  const whole = plotFigure(study, choice, name);
  const rows = Math.ceil(distinct(whole.data.map(({ facet }) => facet)).length / 2);
  const all = [choice.y].flat();
  const drawn = distinct([...DRAWN_FIRST.filter((each) => all.includes(each)), ...all]).slice(
    0,
    Math.max(DRAWN_FIRST.length, Math.floor(MOST.panelRows / rows)),
  );
  const others = all.filter((each) => !drawn.includes(each));
  if (others.length === 0) return whole;
  const figure = plotFigure(study, { ...choice, y: all.filter((each) => drawn.includes(each)) }, name);
  return {
    ...figure,
    caption: `${figure.caption} The CSV file also has ${listed(others)}.`,
    data: whole.data,
  };
}

/** The figure of one axis. Its CSV file names files as results.csv does. */
function figureAlong(x: Column, axes: readonly Column[], study: StudyTable, y: string[]): Figure {
  let choice: PlotChoice = { ...choiceAlong(x, axes, study.rows), y };
  const settings = settingsIn(study.rows, x);
  if (settings.length > MOST.names && axisOf(select(study, choice)).type === 'names') {
    const title = `Measures by ${x.name}: the first ${MOST.firstNames} of ${settings.length}`;
    choice = { ...choice, title, where: { [x.name]: settings.slice(0, MOST.firstNames) } };
  }
  const name = nameOf(x, axes);
  const figure = pageHighFigure(study, choice, `by-${/^[\w-]+$/.test(name) ? name : axes.indexOf(x)}`);
  const given = (column?: Column): Record<string, string> =>
    Object.fromEntries(Array.from(column?.shownAs ?? [], ([setting, shown]) => [shown, String(setting)]));
  const series = axes.find((axis) => axis.name === choice.series);
  const unused = series && { [`no ${series.name}`]: `${series.name} not used` };
  return withReleasedNames(figure, {
    x: given(x),
    series: { Measured: 'All cells', ...unused, ...given(series) },
  });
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
  const axes = study.columns.filter((column) =>
    varying.length > 0 ? varying.includes(column) : column.name === 'policy',
  );
  const all = rows.flatMap(({ measured }) => measured?.buffers ?? []);
  const measures = shownIn('core', measuresWithValues(study));
  const y = measures.map(({ name }) => name);
  const figures = y.length > 0 ? axes.map((x) => figureAlong(x, axes, study, y)) : [];
  const cases = groupRows(study.rows, axes);
  const table = tableOf(
    'cases',
    captionOf('Each case, with ranges over its seeds.', measures, study.rows),
    cases,
    {
      ...Object.fromEntries(
        axes.map((axis) => [
          nameOf(axis, axes),
          ([row]: StudyRow[]) => String(row.settings.get(axis.name) ?? '–'),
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
  // The page opens with the first figure, which is best one along a date or a number.
  const opening = own.find(({ kind }) => kind === 'figure') ?? figures.at(axes.indexOf(varying[0]));
  const blocks = [
    ...own,
    ...usual.filter(({ kind, name }) => !own.some((each) => each.kind === kind && each.name === name)),
  ];
  return {
    title: result.title,
    subtitle: `Every cell is a row of results.csv. Nodes fail with p = ${analysis.failureProbability}.`,
    findings: [
      ...otherClustersNote(all),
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
    mainFigure: opening?.name,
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
