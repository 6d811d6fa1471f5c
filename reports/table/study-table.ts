// The one table that every study gives: a row for each network, with its settings and its measures.
import type { Intersection } from '../../analysis/result.js';
import type { Measure } from '../../measures/measure.js';
import type { Values } from '../../measures/quantity.js';
import { InputError } from '../../support/errors.js';
import { groupBy } from '../../support/groups.js';
import type { ParameterValue as Setting } from '../../support/parameters.js';

export type { Setting };

export interface Column {
  /** As `plot --x` takes it. */
  name: string;
  /** For an axis, if not the name. */
  title?: string;
  /** A policy that lacks a parameter is the same whatever its value. */
  isParameter?: true;
  /** Its settings are separate cases, such as attackers, so no line joins them. */
  isSeparate?: true;
  /** What is shown for a setting, if not the setting itself. */
  shownAs?: ReadonlyMap<Setting, string>;
}

export interface StudyRow<From = unknown> {
  settings: ReadonlyMap<string, Setting | undefined>;
  /** Absent where a study does not decide it. */
  intersection?: Intersection | 'failed';
  values: Values;
  /** The part of the result that the row stands for. */
  from: From;
}

export interface StudyTable<From = unknown> {
  columns: Column[];
  measures: Measure[];
  rows: StudyRow<From>[];
  /** Sentences on what all rows rest on, for the subtitle of a figure. */
  context: string[];
  /** The same for what depends on the rows that are shown. */
  contextOf?(rows: readonly StudyRow[]): string[];
}

export const settingsOf = (settings: Record<string, Setting | undefined>): StudyRow['settings'] =>
  new Map(Object.entries(settings));

export function settingText({ shownAs }: Column, setting?: Setting): string {
  return setting === undefined ? '–' : (shownAs?.get(setting) ?? String(setting));
}

/** The different settings of a column, in the order of the rows. */
export function settingsIn(rows: readonly StudyRow[], { name }: Column): Setting[] {
  const found = new Set<Setting | undefined>();
  for (const { settings } of rows) found.add(settings.get(name));
  return [...found].filter((each) => each !== undefined);
}

/** The rows that agree in these columns, in the order in which they first appear. */
export function groupRows<R extends StudyRow>(rows: readonly R[], columns: readonly Column[]): R[][] {
  // A tree of settings, since a key of text for each row is slow in a large sweep.
  type Branch = { rows: R[]; next?: Map<Setting | undefined, Branch> };
  const root: Branch = { rows: [] };
  const groups: R[][] = [];
  for (const row of rows) {
    let branch = root;
    for (const { name } of columns) {
      const setting = row.settings.get(name);
      branch.next ??= new Map();
      const next = branch.next.get(setting) ?? { rows: [] };
      branch.next.set(setting, next);
      branch = next;
    }
    if (branch.rows.push(row) === 1) groups.push(branch.rows);
  }
  return groups;
}

/** The columns that still tell rows apart once others are given. One that follows from those before is left out. */
export function varyingColumns({ columns, rows }: StudyTable, given: readonly Column[] = []): Column[] {
  let groups = groupRows(rows, given);
  return columns.filter((column) => {
    if (!groups.some((group) => group.length > 1 && settingsIn(group, column).length > 1)) return false;
    groups = groups.flatMap((group) => groupRows(group, [column]));
    return true;
  });
}

/** The measures that some row has. */
export function measuresWithValues({ measures, rows }: StudyTable): Measure[] {
  return measures.filter(({ name }) => rows.some(({ values }) => values[name] !== undefined));
}

/** The tables of several results as one, with a column `result` that tells them apart. */
export function joinTables(parts: readonly { name: string; table: StudyTable }[]): StudyTable {
  if (parts.length === 1) return parts[0].table;
  const tables = parts.map(({ table }) => table);
  const measures = groupBy(tables.flatMap(measuresWithValues), ({ name }) => name).map(([first, ...more]) => {
    const other = more.find(({ label }) => label !== first.label);
    if (!other) return first;
    throw new InputError(
      `these results cannot be plotted together: ${first.name} is "${first.label}" in one and "${other.label}" in another`,
    );
  });
  const all = [...tables.flatMap(({ columns }) => columns), { name: 'result' }];
  const columns = groupBy<Column>(all, ({ name }) => name).map((same) => {
    const shown = groupBy([...new Map(same.flatMap(({ shownAs = [] }) => [...shownAs]))], ([, text]) => text);
    // Two files of one name must stay apart.
    return { ...same[0], shownAs: new Map(shown.filter(({ length }) => length === 1).flat()) };
  });
  const isShared = (sentence: string): boolean => tables.every(({ context }) => context.includes(sentence));
  const own = parts.flatMap(({ name, table }) => {
    const sentences = table.context.filter((sentence) => !isShared(sentence));
    return sentences.length > 0 ? `${name}: ${sentences.join(' ')}` : [];
  });
  return {
    columns: columns.sort((a, b) => Number(a.name === 'seed') - Number(b.name === 'seed')),
    measures,
    rows: parts.flatMap(({ name, table }) =>
      table.rows.map((row) => ({ ...row, settings: new Map([...row.settings, ['result', name]]) })),
    ),
    context: [...tables[0].context.filter(isShared), ...own],
  };
}
