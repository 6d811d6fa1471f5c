import { InputError, quote } from '../../support/errors.js';
import { readDays } from '../dates.js';
import { delimiterOf, forEachRow, sampleOf } from '../delimited.js';
import { errorAt, type Source } from '../input.js';
import { refuseCoreConfig } from '../secrets.js';

/** The columns of fbas_analyzer's bulk CSV that a timeline shows: mbs are blocking sets, mss splitting sets, mq quorums. */
const MEASURES = [
  'top_tier_size',
  'mbs_min',
  'mbs_max',
  'mbs_mean',
  'mss_min',
  'mss_max',
  'mss_mean',
  'mq_min',
  'mq_max',
  'mq_mean',
] as const;
export type Measures = Partial<Record<(typeof MEASURES)[number], number>>;

export interface DayFigures {
  date: string;
  hasQuorumIntersection?: boolean;
  byNode: Measures;
  byOrganization: Measures;
}

const columnName = (cell: string): string => cell.toLowerCase().replace(/[\s-]+/g, '_');

/** Results that fbas_analyzer computed, one day a row. Empty cells stay unknown. */
export function parseDailyCsv(source: Source): DayFigures[] {
  const delimiter = delimiterOf(sampleOf(source));
  const days: DayFigures[] = [];
  const lines: number[] = [];
  refuseCoreConfig(source);
  let header: string[] | undefined;
  forEachRow(source, delimiter, (cells, line) => {
    const names = cells.map(columnName);
    // The header can come again where files were joined.
    if (names.includes('top_tier_size')) header = names;
    if (!header || header === names) return;
    const columns = header;
    const refuse = (column: string, expected: string): InputError =>
      errorAt(source, `line ${line}, column ${column}`, `expected ${expected}, not ${quote(cell(column))}`);
    const cell = (column: string): string =>
      (columns.includes(column) ? (cells.at(columns.indexOf(column)) ?? '') : '').replace(
        /^(NA|N\/A|NaN|null)$/i,
        '',
      );
    if (cells.length > columns.length)
      throw errorAt(
        source,
        `line ${line}`,
        `${cells.length} columns, where the header has ${columns.length}`,
      );
    const measures = (prefix: string): Measures =>
      Object.fromEntries(
        MEASURES.filter((name) => cell(prefix + name) !== '').map((name) => {
          const text = delimiter === ',' ? cell(prefix + name) : cell(prefix + name).replace(',', '.');
          if (!/^\d+(\.\d+)?(e[-+]?\d{1,2})?$/i.test(text)) throw refuse(prefix + name, 'a number');
          return [name, Number(text)];
        }),
      );
    const date = cell(columns.includes('label') ? 'label' : 'date');
    lines.push(line);
    const intersection = cell('has_quorum_intersection').toLowerCase();
    if (!/^(true|false|1|0|)$/.test(intersection)) throw refuse('has_quorum_intersection', 'true or false');
    days.push({
      date,
      hasQuorumIntersection: intersection === '' ? undefined : /true|1/.test(intersection),
      byNode: measures(''),
      byOrganization: measures('orgs_'),
    });
  });
  if (!header)
    throw new InputError(
      `${source.name}: expected a network as JSON, or a table of daily results with the columns label and top_tier_size`,
    );
  if (days.length === 0) throw new InputError(`${source.name}: the table has no rows`);
  return readDays(days.map(({ date }) => date)).map((date, i) => {
    if (date === undefined)
      throw errorAt(
        source,
        `line ${lines[i]}`,
        `expected a date such as 2020-05-09, not ${quote(days[i].date)}`,
      );
    return { ...days[i], date };
  });
}
