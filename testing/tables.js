import { exactly } from '../measures/quantity.js';
import { plotFigure } from '../reports/plot/figure.js';
import { tableFrom } from '../reports/table/networks.js';
import { settingsOf } from '../reports/table/study-table.js';

/** The figure of one measure, from points with an `x`, a `value` and perhaps a `series`. */
export function figureOf(points, measure = {}, { title, xTitle, context = [] } = {}) {
  const rows = points.map(({ x, series = 'S', value }) => ({
    settings: settingsOf({ x, series }),
    values: { m: typeof value === 'number' ? exactly(value) : value },
  }));
  const table = tableFrom(rows, context, { x: xTitle }, [
    { label: 'Size', unit: 'nodes', ...measure, name: 'm' },
  ]);
  return plotFigure(table, { x: 'x', y: 'm', series: 'series', title }, 'x');
}
