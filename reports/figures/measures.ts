import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { isCutOff, type MeasuresLayout, type Panel, positionOf, valueScale } from './measure-scales.js';
import { type Observation, printed, summarizeAll, type Summary } from './observations.js';
import { Categories } from './texts.js';
import { ESTIMATE_MARKS, MUTED, panelTitle } from './theme.js';

const NAME_WIDTH = 22;
// What a screen reader says of a mark.
const SPOKEN =
  "datum.x + ', ' + datum.series + ': ' + (datum.exact ? datum.mean : isValid(datum.estimate) ? 'an estimated ' + datum.estimate : 'at least ' + datum.min)";
// As an encoding, it would also fill the legend's open markers.
const OWN_COLOR = { expr: "scale('color', datum.seriesNumber)" };
const IS_BOUNDED = '!datum.exact && !isValid(datum.estimate)';

/** An estimate is drawn in place of its bounds, which can span the whole axis. The figure's data has both. */
function asDrawn(row: Summary): Summary {
  return { ...row, min: row.estimate_low ?? row.min, max: row.estimate_high ?? row.max };
}

/** Measures against one variable, a panel each: markers for exact values, a bar for their spread, dashes for bounds, and a pale band for an estimate's interval. */
export function measuresFigure(
  observations: readonly Observation[],
  layout: MeasuresLayout,
  labels: FigureLabels,
): Figure {
  const data = summarizeAll(observations);
  const allSeries = new Categories(data.map(({ series }) => series));
  const places = new Categories(
    data.map(({ x }) => x),
    NAME_WIDTH,
    layout.labelOf,
  );
  const panels = new Categories(layout.panels.map(({ name }) => name));
  const values = data.map((row) => ({
    ...asDrawn(row),
    panelNumber: panels.numberOf(row.panel),
    seriesNumber: allSeries.numberOf(row.series),
    xNumber: places.numberOf(row.x),
    printed: printed(row, layout.panels.find(({ name }) => name === row.panel)?.format),
  }));
  const numbers = allSeries.domain;
  const isSideways = layout.x.type === 'names';
  const [along, across] = isSideways ? ['y', 'x'] : ['x', 'y'];
  const series = {
    field: 'seriesNumber',
    type: 'nominal',
    scale: { domain: numbers },
    legend: numbers.length > 1 ? { ...allSeries.labels, direction: 'vertical', symbolSize: 36 } : null,
  };
  // The first series is small and solid and the others are open, so that equal values do not hide each other.
  const marker = (isCrowded: boolean): Spec => ({
    shape: series,
    fill: {
      ...series,
      scale: {
        domain: numbers,
        range: numbers.map((i) => (i === 0 ? { expr: "scale('color', 0)" } : 'transparent')),
      },
    },
    size: {
      condition: { test: 'datum.seriesNumber == 0', value: isCrowded ? 7 : 14 },
      value: isCrowded ? 20 : 36,
    },
  });
  const hasBounds = data.some(({ exact, estimate }) => !exact && estimate === undefined);
  const estimated = data.filter(({ estimate }) => estimate !== undefined);
  const hasEstimates = estimated.length > 0;
  const rowsOf = ({ name }: Panel): typeof values => values.filter(({ panel }) => panel === name);
  const hasCutOff = layout.panels.some((panel) => isCutOff(panel, rowsOf(panel)));
  const hasSpread = data.some(({ exact, min, max }) => exact && min !== max);

  const panelSpec = (panel: Panel, plot: Plot, isLast: boolean): Spec => {
    const rows = rowsOf(panel);
    const height = isSideways
      ? places.domain.length *
        Math.max(6 + 10 * numbers.length, 3 + 10 * places.lines) *
        Math.max(1, plot.height / 128)
      : plot.height * (layout.panels.length > 2 ? 0.55 : layout.panels.length > 1 ? 0.75 : 1.1);
    const { scale, domain } = valueScale(panel, rows, isSideways ? plot.width / 2 : height, isSideways);
    const value = (field: string): Spec => ({
      [across]: { field, type: 'quantitative', ...scale, axis: { ...(scale.axis as Spec), grid: true } },
    });
    const where = (filter: string, mark: Spec, encoding: Spec): Spec => ({
      transform: [{ filter }],
      mark,
      encoding: { color: series, description: { field: 'spoken' }, ...encoding },
    });
    const span = { ...value('low'), [`${across}2`]: { field: 'high' } };
    const position = positionOf(layout.x, data, places, plot);
    const isEstimated = rows.some(({ estimate }) => estimate !== undefined);
    const isEmpty = rows.every(({ min }) => min === null);
    return {
      width: plot.width,
      height,
      title: panelTitle(isEmpty ? `${panel.name}: no value` : panel.name),
      transform: [
        { filter: { field: 'panelNumber', equal: panels.numberOf(panel.name) } },
        { calculate: SPOKEN, as: 'spoken' },
        ...[
          ['value', 'datum.mean', 'null'],
          ['estimated', 'datum.estimate', 'null'],
          ['either', '(datum.exact ? datum.mean : datum.estimate)', 'null'],
          ['low', 'datum.min', 'null'],
          ['high', 'datum.max', String(domain[1])],
        ].map(([as, field, otherwise]) => ({
          as,
          calculate: `isValid(${field}) ? max(${field}, ${domain[0]}) : ${otherwise}`,
        })),
      ],
      encoding: {
        [along]: {
          field: 'x',
          ...position,
          ...(!isSideways && !isLast && { axis: { ...(position.axis as Spec), title: null } }),
        },
        ...(isSideways &&
          numbers.length > 1 && {
            yOffset: { field: 'seriesNumber', type: 'nominal', scale: { domain: numbers, padding: 0.9 } },
          }),
      },
      layer: [
        ...(isSideways
          ? []
          : [
              {
                mark: { type: 'line', strokeWidth: 1.1, aria: false },
                encoding: { ...value('value'), color: series },
              },
            ]),
        ...(isEstimated && !isSideways
          ? [
              {
                mark: { type: 'line', strokeWidth: 1.1, opacity: 0.35, aria: false },
                encoding: { ...value('either'), color: series },
              },
            ]
          : []),
        where('datum.exact && datum.min != datum.max', { type: 'rule', strokeWidth: 1.4 }, span),
        where(IS_BOUNDED, { type: 'rule', strokeWidth: 1.1, strokeDash: [2, 2] }, span),
        ...['min', 'max'].map((end, i) =>
          where(
            `${IS_BOUNDED} && isValid(datum.${end})`,
            {
              type: 'tick',
              filled: false,
              size: 7,
              thickness: 1.2,
              opacity: 1,
              orient: isSideways ? 'vertical' : 'horizontal',
            },
            value(['low', 'high'][i]),
          ),
        ),
        where(
          'isValid(datum.mean)',
          { type: 'point' },
          { ...value('value'), ...marker(rows.length / numbers.length > 25) },
        ),
        ...(isEstimated
          ? [
              where('isValid(datum.estimate)', ESTIMATE_MARKS.interval, span),
              where('isValid(datum.estimate)', ESTIMATE_MARKS.value, value('estimated')),
            ]
          : []),
        ...(isSideways
          ? [
              {
                mark: {
                  type: 'text',
                  x: plot.width + 4,
                  align: 'left',
                  fontSize: 8.5,
                  aria: false,
                  fill: OWN_COLOR,
                },
                encoding: { text: { field: 'printed' } },
              },
            ]
          : []),
        ...(isSideways && panel.absent
          ? [
              {
                transform: [{ filter: '!isValid(datum.min) && datum.seriesNumber == 0' }],
                mark: { type: 'text', text: panel.absent, x: 4, align: 'left', color: MUTED },
              },
            ]
          : []),
      ],
    };
  };

  return {
    kind: 'figure',
    ...labels,
    key: [
      hasBounds && 'Dashed: proven bounds of a partial result.',
      hasEstimates && '≈ in a pale band: an estimate in its 95% interval.',
      hasCutOff && 'Values below a logarithmic axis are drawn at its end.',
    ]
      .filter(Boolean)
      .join(' '),
    caption:
      labels.caption +
      (hasSpread ? ' Markers are means over the runs, and bars span them.' : '') +
      (hasBounds ? ' A dashed range is a partial result: the value lies within it.' : '') +
      (hasEstimates ? ' ≈ marks an estimate from sampling, and the pale band is its 95% interval.' : '') +
      (estimated.some(({ runs }) => runs > 1)
        ? ' Over several runs, it is their mean, and the band spans all their intervals.'
        : ''),
    data,
    draw: (plot) => ({
      data: { values },
      vconcat: layout.panels.map((panel, i) => panelSpec(panel, plot, i === layout.panels.length - 1)),
    }),
  };
}
