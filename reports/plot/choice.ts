// A plot is a choice of columns and measures from a table. Here it is checked, and the rows are picked.
import type { Measure } from '../../measures/measure.js';
import { InputError, quote } from '../../support/errors.js';
import { distinct, groupBy } from '../../support/groups.js';
import { choose, findNamed, unknownName } from '../../support/names.js';
import { listed, shellQuote } from '../../support/text.js';
import { failureNotes } from '../table/cells.js';
import { filterNoteFor } from '../table/networks.js';
import {
  type Column,
  groupRows,
  type Setting,
  settingsIn,
  settingText,
  type StudyRow,
  type StudyTable,
  varyingColumns,
} from '../table/study-table.js';

export interface PlotChoice {
  /** The measures, such as `smallest-blocking`. Each gets a panel. */
  y: string | readonly string[];
  /** The column along the axis. The default is a date or a number that varies, or else any column that does. */
  x?: string;
  /** The column with a line for each setting. With `measure`, measures of one unit share a panel. */
  series?: string;
  /** The columns with a panel for each setting. */
  facet?: string | readonly string[];
  /** The columns whose settings are pooled into a mean and a spread, as seeds always are. */
  over?: string | readonly string[];
  /** Keeps the rows that have one of these settings in each of these columns. */
  where?: Readonly<Record<string, Setting | readonly Setting[]>>;
  /** Other names for settings, columns and measures. */
  labels?: Readonly<Record<string, string>>;
  title?: string;
}

export interface Selection {
  rows: StudyRow[];
  measures: Measure[];
  x: Column;
  series?: Column | 'measure';
  facets: Column[];
  /** `x`, the series and the facets: the columns that tell points apart. */
  chosen: Column[];
  /** Those that vary within a point. */
  spread: Column[];
  title: string;
  /** What the rows rest on, and what they have in common. */
  context: string[];
}

const asList = <T extends Setting>(given: T | readonly T[] = []): T[] =>
  typeof given === 'object' ? distinct(given) : [given];

export const titleOf = ({ name, title }: Column): string =>
  title ?? (/^[a-z]{2,}$/.test(name) ? name[0].toUpperCase() + name.slice(1) : name);

function namesOf(column: Column, setting: Setting): string[] {
  return distinct([settingText(column, setting), String(setting)]);
}

/** All that can be given another name. */
export function labelledNames({ columns, measures, rows }: StudyTable): string[] {
  return distinct([
    ...[...columns, ...measures].map(({ name }) => name),
    ...columns.flatMap((column) => settingsIn(rows, column).flatMap((each) => namesOf(column, each))),
  ]);
}

function withLabels(table: StudyTable, given: PlotChoice['labels'] = {}): StudyTable {
  const labels = new Map(Object.entries(given));
  if (labels.size === 0) return table;
  const known = labelledNames(table);
  for (const name of labels.keys()) choose('name to label', name, known);
  const columns = table.columns.map((column) => {
    const shownAs = new Map(column.shownAs);
    const settings = settingsIn(table.rows, column);
    for (const setting of settings) {
      const label = labels.get(String(setting)) ?? labels.get(settingText(column, setting));
      if (label !== undefined) shownAs.set(setting, label);
    }
    const labelled = { ...column, shownAs, title: labels.get(column.name) ?? column.title };
    const same = groupBy(settings, (each) => settingText(labelled, each)).find(({ length }) => length > 1);
    if (same) throw new InputError(`${listed(same.map(quote))} would have the same label`);
    return labelled;
  });
  const measures = table.measures.map((each) => ({ ...each, label: labels.get(each.name) ?? each.label }));
  return { ...table, columns, measures };
}

const isPresent = ({ name }: Column, rows: readonly StudyRow[]): boolean =>
  rows.some(({ settings }) => settings.get(name) !== undefined);

function columnNamed({ columns, rows }: StudyTable, name: string): Column {
  const present = columns.filter((column) => isPresent(column, rows));
  // results.csv puts this before every parameter.
  const parameter = present.find((each) => each.isParameter && `param_${each.name}` === name);
  return parameter ?? findNamed('column', name, present);
}

function filtered(table: StudyTable, where: PlotChoice['where'] = {}): StudyRow[] {
  let { rows } = table;
  for (const [name, given] of Object.entries(where)) {
    const column = columnNamed(table, name);
    const settings = settingsIn(table.rows, column);
    const wanted = asList(given).map((value) => {
      const isNumber = (each: Setting): boolean => String(value).trim() !== '' && each === Number(value);
      const found = settings.find((each) => isNumber(each) || namesOf(column, each).includes(String(value)));
      if (found !== undefined) return found;
      throw unknownName(
        name,
        String(value),
        settings.map((each) => settingText(column, each)),
      );
    });
    rows = rows.filter((row) => {
      const setting = row.settings.get(column.name);
      return setting === undefined ? column.isParameter : wanted.includes(setting);
    });
  }
  if (rows.length === 0) throw new InputError('no row has all the settings of --where');
  return rows;
}

/** The columns that vary, best first for an axis: dates, numbers, and then names. Seeds are left out. */
export function axesOf(table: StudyTable, given: readonly Column[] = []): Column[] {
  const rank = (column: Column): number => {
    const shown = settingsIn(table.rows, column).map((each) => settingText(column, each));
    if (shown.every(isDay)) return 0;
    return shown.every((text) => text === 'default' || !Number.isNaN(Number(text))) ? 1 : 2;
  };
  const varying = varyingColumns(table, given).filter(({ name }) => name !== 'seed');
  return varying.sort((a, b) => rank(a) - rank(b));
}

export const isDay = (text: string): boolean => /^\d{4}-\d\d-\d\d$/.test(text);

function stillVaries(column: Column, rows: readonly StudyRow[]): InputError {
  const { name } = column;
  const settings = settingsIn(rows, column).map((each) => settingText(column, each));
  return new InputError(
    `${name} still varies (${listed(settings, 4)}). Choose one of: --series ${name}, --facet ${name}, --where ${shellQuote(`${name}=${settings[0]}`)}, or --over ${name} for a mean and a spread`,
  );
}

/** The settings that all rows share, as far as the context does not name them. */
function sharedText(
  { columns, rows, context }: StudyTable,
  chosen: readonly Column[],
  where: string[],
): string[] {
  return columns.flatMap((column) => {
    const settings = settingsIn(rows, column);
    if (chosen.includes(column) || settings.length === 0) return [];
    const text = `${titleOf({ name: column.name })}: ${listed(settings.map((each) => settingText(column, each)))}.`;
    if (where.includes(column.name)) return text;
    const isPlain = ['date', 'year', 'p', 'file', 'seed'].includes(column.name);
    const isDefault = ['default', 'paper'].includes(String(settings[0]));
    const isNamed = typeof settings[0] === 'string' && context.join().includes(settings[0]);
    return settings.length > 1 || isPlain || isDefault || isNamed ? [] : text;
  });
}

export function select(given: StudyTable, choice: PlotChoice): Selection {
  const whole = withLabels(given, choice.labels);
  const measures = asList(choice.y).map((name) => findNamed('measure', name, whole.measures));
  if (measures.length === 0) throw new InputError('name at least one measure with --y');
  const named = (names?: string | readonly string[]): Column[] =>
    asList(names).map((name) => columnNamed(whole, name));
  const table = { ...whole, rows: filtered(given, choice.where) };
  const { rows, columns } = table;
  const series = choice.series === 'measure' ? [] : named(choice.series);
  const [facets, over] = [named(choice.facet), named(choice.over)];
  const others = [...series, ...facets, ...over];
  const free = columns.filter((column) => !others.includes(column) && isPresent(column, rows));
  const x =
    named(choice.x).at(0) ??
    axesOf(table, others).at(0) ??
    free.find(({ name }) => name === 'policy') ??
    free.at(0);
  if (!x) throw new InputError('no column is left for the axis; choose one with --x');
  const chosen = [x, ...series, ...facets];
  const twice = [...chosen, ...over].find((column, i, all) => all.indexOf(column) < i);
  if (twice) throw new InputError(`${twice.name} is chosen twice`);

  // Copied figures, and other chances of failure, must not pass for the rest, even on points of their own.
  const apart = ['origin', ...(measures.some(({ dependsOnP }) => dependsOnP) ? ['p'] : [])];
  const isApart = (column: Column): boolean =>
    groupRows(rows, [...series, ...facets, ...(['result', column.name].includes(x.name) ? [x] : [])]).every(
      (group) => settingsIn(group, column).length <= 1,
    );
  const open =
    columns.find((column) => apart.includes(column.name) && !over.includes(column) && !isApart(column)) ??
    axesOf(table, [...chosen, ...over]).at(0);
  if (open) throw stillVaries(open, rows);
  const where = Object.keys(choice.where ?? {}).map((name) => columnNamed(whole, name).name);
  const context = [
    ...table.context.map((sentence) => filterNoteFor(measures, sentence)),
    ...(table.contextOf?.(rows) ?? []),
  ];
  const explained = table.contextOf ? columns.filter(({ name }) => name === 'origin') : [];
  const what =
    measures.length > 2
      ? 'Measures'
      : measures.map(({ label }, i) => (i ? label.toLowerCase() : label)).join(' and ');
  return {
    rows,
    measures,
    x,
    series: choice.series === 'measure' ? 'measure' : series.at(0),
    facets,
    chosen,
    spread: varyingColumns({ ...table, columns: distinct([...over, ...columns]) }, chosen),
    title: choice.title ?? `${what} by ${x.name}`,
    context: [
      ...context,
      ...sharedText(table, [...chosen, ...explained], where),
      ...failureNotes(measures, rows),
    ],
  };
}

/** "3 seeds", or "2 settings of threshold and 3 seeds". Empty if every point is one run. */
export function spreadText({ spread, rows }: Selection): string {
  const parts = spread.map((column) => {
    const count = settingsIn(rows, column).length;
    return column.name === 'seed' ? `up to ${count} seeds` : `${count} settings of ${column.name}`;
  });
  return parts.join(' and ');
}

/** The flags of `fbas-lab plot` that make this choice. */
export function flagsOf({ x, y, series, facet, over, where = {}, labels = {}, title }: PlotChoice): string {
  const pairs = (flag: string, entries: [string, Setting | readonly Setting[]][]): string[][] =>
    entries.flatMap(([name, values]) => asList(values).map((value) => [flag, `${name}=${String(value)}`]));
  const flags = [
    ...Object.entries({ x, y, series, facet, over }).map(([flag, names]) => [flag, asList(names).join(',')]),
    ...pairs('where', Object.entries(where)),
    ...pairs('label', Object.entries(labels)),
    ['title', title ?? ''],
  ];
  return flags
    .filter(([, value]) => value !== '')
    .map(([flag, value]) => `--${flag}${value.startsWith('-') ? '=' : ' '}${shellQuote(value)}`)
    .join(' ');
}
