// How values are written in the cells of a table, the same in every study.
import type { Measure } from '../../measures/measure.js';
import { exactly, pool, rangeOf, type Value } from '../../measures/quantity.js';
import { distinct, groupBy } from '../../support/groups.js';
import { counted, grouped } from '../../support/text.js';
import { digitsOf, ESTIMATE_NOTE, estimateText } from '../sentences/estimates.js';
import { chanceText, percentText } from '../sentences/wording.js';
import { settingsIn, type StudyRow } from './study-table.js';

export const BOUNDS_NOTE = '* marks proven bounds, where a limit left the result partial.';

/** Several runs in one cell: a value, a range over the runs, or bounds that are marked as such. */
export function rangeText(
  values: readonly (Value | number)[],
  format: (value: number) => string = String,
  absent = 'none',
): string {
  const pooled = pool(values.map((value) => (typeof value === 'number' ? exactly(value) : value)));
  if (!pooled) return absent;
  const { runs, kind, atLeast, atMost } = pooled;
  const ends = distinct([atLeast, atMost ?? atLeast].map((end) => format(end)));
  // A dash would get lost among exponents and words.
  const range = atMost === undefined ? `≥ ${ends[0]}` : ends.join(/[a-z]/.test(ends.join()) ? ' to ' : '–');
  return `${range}${kind === 'exact' ? '' : '*'}${runs < values.length ? ` or ${absent}` : ''}`;
}

function formatOf({ unit }: Measure, values: readonly Value[]): (value: number) => string {
  if (unit === 'share') return percentText;
  if (unit !== 'chance') return (value) => (Number.isInteger(value) ? grouped(value) : value.toFixed(1));
  // A chance is printed as 0 or 1 only if no run has come to that value by rounding.
  return (chance) => {
    const having = values.filter((value) => value?.atLeast === chance || value?.atMost === chance);
    const isPlain = Number.isInteger(chance) && having.every((value) => value?.isCertain);
    return isPlain ? String(chance) : chanceText(chance);
  };
}

/** Over several runs, the brackets span all their intervals. */
function estimatesText({ unit }: Measure, values: readonly Value[]): string {
  const ranges = values.flatMap((value) => rangeOf(value) ?? []);
  const ends = (first: 'value' | 'low', last: 'value' | 'high'): string[] => {
    const least = ranges.reduce((a, b) => (b[first] < a[first] ? b : a));
    const most = ranges.reduce((a, b) => (b[last] > a[last] ? b : a));
    if (unit !== 'share') return [digitsOf(least, kind)[first], digitsOf(most, kind)[last]];
    const [down, up] = first === 'low' ? [Math.floor, Math.ceil] : [Math.round, Math.round];
    return [down(100 * least[first]), up(100 * most[last])].map(String);
  };
  const kind = unit === 'chance' ? 'chance' : 'size';
  const texts = distinct(ranges.map((range) => estimateText(range, kind)));
  if (unit !== 'share' && texts.length === 1) return texts[0];
  const sign = unit === 'share' ? '%' : '';
  return `≈${distinct(ends('value', 'value')).join('–')}${sign} (${ends('low', 'high').join(' to ')})`;
}

/** A measure's values in one or several runs. */
export function valueText(measure: Measure, all: readonly Value[]): string {
  const values = all.filter((value) => value !== undefined);
  if (values.length === 0) return '–';
  const none = measure.none ?? 'none';
  if (pool(values)?.kind !== 'estimate') return rangeText(values, formatOf(measure, values), none);
  return estimatesText(measure, values) + (values.includes(null) ? ` or ${none}` : '');
}

export function measureText(measure: Measure, rows: readonly Pick<StudyRow, 'values'>[]): string {
  return valueText(
    measure,
    rows.map(({ values }) => values[measure.name]),
  );
}

/** A run without a result must not pass for one like the others. */
export function intersectionText(rows: readonly Pick<StudyRow, 'intersection'>[]): string {
  const outcomes = groupBy(rows, ({ intersection }) => intersection).map((same) => {
    const [{ intersection = '–' }] = same;
    const word = intersection === 'failed' ? 'no result' : intersection;
    return same.length < rows.length ? `${word} in ${same.length}` : word;
  });
  return outcomes.join(', ');
}

export const headingOf = ({ label, unit }: Measure): string =>
  unit === 'organizations' ? `${label}, orgs` : label;

type Columns = Record<string, (rows: readonly StudyRow[]) => string>;

/** Columns for `tableOf`, where an item is the rows of one case. */
export function valueColumns(measures: readonly Measure[]): Columns {
  return Object.fromEntries(
    measures.map((measure) => [
      headingOf(measure),
      (rows: readonly StudyRow[]) => measureText(measure, rows),
    ]),
  );
}

/** The same, after a column for intersection. */
export function measureColumns(measures: readonly Measure[]): Columns {
  return { Intersection: intersectionText, ...valueColumns(measures) };
}

export function failureNotes(measures: readonly Measure[], rows: readonly StudyRow[]): string[] {
  const chances = settingsIn(rows, { name: 'p' });
  const lying = measures.some(({ name }) => name === 'fork') ? ' For a fork, they lie with that chance.' : '';
  return chances.length > 0 && measures.some(({ dependsOnP }) => dependsOnP)
    ? [`Nodes fail with p = ${chances.join(' or ')}.${lying}`]
    : [];
}

/** What the marks in a table of these rows mean. */
export function marksNotes(measures: readonly Measure[], rows: readonly StudyRow[]): string[] {
  const has = (kind: string): boolean =>
    rows.some(({ values }) => measures.some(({ name }) => pool([values[name]])?.kind === kind));
  const rough = measures.flatMap(({ name, label }) => {
    const count = rows.filter(({ values }) => values[name]?.estimate?.rough).length;
    return count > 0
      ? `In ${count} of ${counted(rows.length, 'network')}, the ${label.toLowerCase()} was too rough to estimate, so its bounds are given.`
      : [];
  });
  return [...(has('bounds') ? [BOUNDS_NOTE] : []), ...(has('estimate') ? [ESTIMATE_NOTE] : []), ...rough];
}

export function captionOf(lead: string, measures: readonly Measure[], rows: readonly StudyRow[]): string {
  return [lead, ...failureNotes(measures, rows), ...marksNotes(measures, rows)].join(' ');
}
