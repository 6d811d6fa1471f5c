// A selection's points, and the two tables that are made of them.
import { pool } from '../../measures/quantity.js';
import type { Row } from '../../support/csv.js';
import { distinct } from '../../support/groups.js';
import type { Table } from '../article.js';
import { captionOf, headingOf, intersectionText, measureText } from '../table/cells.js';
import { type Column, groupRows, settingsIn, settingText, type StudyRow } from '../table/study-table.js';
import { type Selection, spreadText, titleOf } from './choice.js';

/** The chosen columns, from the one that changes slowest to the one that changes fastest. */
function columnsOf({ facets, chosen, x }: Selection): Column[] {
  return distinct([...facets, ...chosen.filter((column) => column !== x), x]);
}

/** The rows of each point, by facet, series and x. Settings keep the order of the study. */
export function pointsOf(selection: Selection): StudyRow[][] {
  const columns = columnsOf(selection);
  const places = columns.map(
    (column) => new Map(settingsIn(selection.rows, column).map((each, i) => [each, i])),
  );
  const placed = groupRows(selection.rows, columns).map((rows) => ({
    rows,
    place: columns.map(({ name }, i) => places[i].get(rows[0].settings.get(name) ?? NaN) ?? -1),
  }));
  placed.sort((a, b) => a.place.map((each, i) => each - b.place[i]).find(Boolean) ?? 0);
  return placed.map(({ rows }) => rows);
}

const FIXED = /^(measure|at_least|at_most|estimate|low|high|intersection|kind|runs|mean|spread_over)$/;

/** One row for each point and measure. */
export function plotRows(selection: Selection): Row[] {
  const columns = columnsOf(selection);
  const spread = selection.spread.map(({ name }) => name).join(' ');
  return pointsOf(selection).flatMap((rows) =>
    selection.measures.map(({ name }) => {
      const values = rows.map((row) => row.values[name]);
      const pooled = pool(values);
      const settings = columns.map((column) => {
        const setting = rows[0].settings.get(column.name);
        const heading = FIXED.test(column.name) ? `param_${column.name}` : column.name;
        return [heading, column.shownAs?.get(setting ?? NaN) ?? setting] as const;
      });
      return {
        ...Object.fromEntries(settings),
        measure: name,
        at_least: pooled?.atLeast,
        // A run in which no number is enough leaves the point without an upper end.
        at_most: values.includes(null) ? undefined : pooled?.atMost,
        estimate: pooled?.estimate?.value,
        low: pooled?.estimate?.low,
        high: pooled?.estimate?.high,
        intersection: rows.some(({ intersection }) => intersection) ? intersectionText(rows) : undefined,
        kind: pooled?.kind ?? (values.includes(null) ? 'none' : undefined),
        runs: pooled?.runs ?? 0,
        mean: pooled?.mean,
        spread_over: rows.length > 1 ? spread : undefined,
      };
    }),
  );
}

/** One line for each point, with a column for each measure. */
export function plotTable(selection: Selection, name: string): Table {
  const { measures, rows, title } = selection;
  const columns = columnsOf(selection);
  const isDecided = rows.some(({ intersection }) => intersection);
  const spread = spreadText(selection);
  const context = selection.context.filter((sentence) => !sentence.startsWith('Nodes fail'));
  const lead = [`${title}.`, ...context, ...(spread ? [`Ranges are over ${spread}.`] : [])].join(' ');
  return {
    kind: 'table',
    name,
    caption: captionOf(lead, measures, rows),
    columns: [
      ...[...columns.map(titleOf), ...(isDecided ? ['Intersection'] : [])].map((label) => ({ label })),
      ...measures.map((measure) => ({ label: headingOf(measure), align: 'right' as const })),
    ],
    rows: pointsOf(selection).map((point) => [
      ...columns.map((column) => settingText(column, point[0].settings.get(column.name))),
      ...(isDecided ? [intersectionText(point)] : []),
      ...measures.map((measure) => measureText(measure, point)),
    ]),
  };
}
