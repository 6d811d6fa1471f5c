// What a figure draws of a selection: a mark for each point and measure.
import type { Measure, Unit } from '../../measures/measure.js';
import { exactValue, pool } from '../../measures/quantity.js';
import { headingOf, measureText } from '../table/cells.js';
import { type Column, type Setting, settingsIn, settingText, type StudyRow } from '../table/study-table.js';
import { isDay, type Selection, titleOf } from './choice.js';
import { pointsOf } from './points.js';

/** A row of a figure's data. `mean` is there only if every run is exact; else `min` and `max` are proven bounds. */
export type Mark = {
  panel: string;
  series: string;
  x: string | number;
  runs: number;
  exact: boolean;
  mean: number | null;
  min: number | null;
  max: number | null;
  /** The mean of the runs' estimates, and the span of their 95% intervals. */
  estimate?: number;
  estimate_low?: number;
  estimate_high?: number;
  facet: string;
  measure: string;
  /** Those of `SIGNS` that hold in some run. */
  signs: string;
  printed: string;
  /** Beside a mean size. */
  smallest?: number;
  largest?: number;
};

export const isBounded = ({ exact, estimate }: Mark): boolean => !exact && estimate === undefined;

export const FORK = '×';

/** Signs, unlike colours, stay apart in grey. */
export const SIGNS = [
  { sign: FORK, intersection: 'broken', meaning: 'no quorum intersection' },
  { sign: 'Ø', intersection: 'no-quorum', meaning: 'no quorum', isReason: true },
  { sign: '?', intersection: 'unknown', meaning: 'intersection not decided' },
  { sign: '!', intersection: 'failed', meaning: 'failed or not run', isReason: true },
];
export const NONE = '∞';

export interface Axis {
  title: string;
  /** Names run down the side. Whole numbers, other numbers and days run along the bottom. */
  type: 'names' | 'whole' | 'number' | 'days';
  note?: string;
  place: (setting?: Setting) => string | number;
}

export function axisOf({ x, rows }: Selection): Axis {
  const title = titleOf(x);
  const text = (setting?: Setting): string => settingText(x, setting);
  const settings = settingsIn(rows, x);
  const isWhole = x.isParameter ?? rows.every((row) => row.settings.get(x.name) !== undefined);
  if (!isWhole || settings.length === 0) return { title, type: 'names', place: text };
  if (settings.map(text).every(isDay)) return { title: x.title ?? 'Date', type: 'days', place: text };
  const hasDefault = x.name === 'threshold' && settings.includes('default');
  const place = (setting?: Setting): number =>
    hasDefault && setting === 'default' ? 0.667 : Number(setting);
  const numbers = settings
    .filter((each) => (typeof each === 'number' || hasDefault) && text(each) === String(each))
    .map(place);
  const greatest = numbers.reduce((a, b) => Math.max(a, b), 0);
  // A few values that span orders of magnitude, such as tolerances, would pile up at one end of a linear axis.
  const isUneven = numbers.length <= 24 && numbers.some((value) => value > 0 && 1000 * value <= greatest);
  if (new Set(numbers).size < settings.length || isUneven) return { title, type: 'names', place: text };
  return {
    title,
    note: hasDefault ? 'The default threshold is drawn at 0.667.' : undefined,
    type: numbers.every(Number.isInteger) ? 'whole' : 'number',
    place,
  };
}

export const UNITS: Record<Unit, string> = {
  nodes: 'Nodes',
  organizations: 'Organizations',
  groups: 'Groups',
  validators: 'Validators',
  clusters: 'Clusters',
  rounds: 'Rounds',
  chance: 'Probability',
  share: '% of all nodes',
};

/** A setting where no axis says what it is a setting of. */
function standalone(column: Column, setting?: Setting): string {
  if (setting === undefined) return `no ${column.name}`;
  const text = settingText(column, setting);
  const isBare =
    column.isParameter ?? (typeof setting !== 'string' || /^(threshold|ranking)$/.test(column.name));
  return isBare && column.name !== 'year' && text === String(setting)
    ? `${column.title ?? column.name} ${text}`
    : text;
}

export function panelOf({ series, measures }: Selection, measure: Measure): string {
  if (series === 'measure') return UNITS[measure.unit];
  return headingOf(measures.find(({ name }) => name === measure.beside) ?? measure);
}

function seriesOf({ series, measures }: Selection, measure: Measure, row: StudyRow): string {
  if (series === 'measure') return measure.label;
  const own = series ? [standalone(series, row.settings.get(series.name))] : [];
  const isBeside = measures.some(({ name }) => name === measure.beside);
  return [...own, ...(isBeside ? ['A symmetric top tier of the same size'] : [])].join(': ') || 'Measured';
}

function markOf(measure: Measure, rows: readonly StudyRow[]): Omit<Mark, 'panel' | 'series' | 'x' | 'facet'> {
  const values = rows.map((row) => row.values[measure.name]);
  const pooled = pool(values);
  const scaled = (value?: number): number | undefined =>
    value !== undefined && measure.unit === 'share' ? 100 * value : value;
  // Where a measure was not taken, only the signs that can be the reason stand in its place.
  const isTaken = values.some((value) => value !== undefined);
  const signs = SIGNS.filter(({ isReason }) => isTaken || isReason).filter((each) =>
    rows.some(({ intersection }) => intersection === each.intersection),
  );
  const [smallest, largest] = (measure.between ?? []).map((name) =>
    rows.length === 1 ? exactValue(rows[0].values[name]) : undefined,
  );
  return {
    runs: pooled?.runs ?? 0,
    exact: !pooled || pooled.kind === 'exact',
    mean: scaled(pooled?.mean) ?? null,
    min: scaled(pooled?.atLeast) ?? null,
    max: scaled(pooled?.atMost) ?? null,
    estimate: scaled(pooled?.estimate?.value),
    estimate_low: scaled(pooled?.estimate?.low),
    estimate_high: scaled(pooled?.estimate?.high),
    measure: measure.name,
    signs: signs.map(({ sign }) => sign).join('') + (values.includes(null) ? NONE : ''),
    printed: pooled
      ? measureText(
          measure,
          rows.filter((_, i) => values[i]),
        ).replace(/ \(.*/, '')
      : '',
    ...(smallest !== undefined && largest !== undefined && { smallest, largest }),
  };
}

export function marksOf(selection: Selection, axis: Axis): Mark[] {
  const { x, facets, measures } = selection;
  const all = new Map([x, ...facets].map((column) => [column, settingsIn(selection.rows, column)]));
  return pointsOf(selection).flatMap((rows) => {
    // A policy that lacks a parameter is drawn at each of its settings.
    const settingsOf = (column: Column): (Setting | undefined)[] => {
      const own = rows[0].settings.get(column.name);
      const others = own === undefined && column.isParameter ? all.get(column) : undefined;
      return others?.length ? others : [own];
    };
    const places = facets.reduce<string[][]>(
      (names, column) =>
        names.flatMap((before) => settingsOf(column).map((each) => [...before, standalone(column, each)])),
      [[]],
    );
    return measures.flatMap((measure) => {
      const panel = panelOf(selection, measure);
      const series = seriesOf(selection, measure, rows[0]);
      const mark = markOf(measure, rows);
      return places.flatMap((facet) =>
        settingsOf(x).map((each) => ({
          panel,
          series,
          x: axis.place(each),
          ...mark,
          facet: facet.join(', '),
        })),
      );
    });
  });
}
