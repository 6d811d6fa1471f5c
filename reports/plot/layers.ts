// The marks of one panel: markers for exact values, a bar for their spread, dashes for bounds, and a pale band for
// an estimate's interval. A layer that would draw nothing is left out, since each takes time.
import type { Spec } from '../article.js';
import type { Categories } from '../figures/texts.js';
import { INK, MUTED } from '../figures/theme.js';
import { FORK, isBounded, type Mark, NONE } from './marks.js';

export interface Panel {
  marks: readonly Mark[];
  /** The scale and the axis of the values. */
  scale: Spec;
  /** Of the series. */
  names: Categories<string>;
  isSideways: boolean;
  /** How many marks a line has, for each pixel of its width. */
  density: number;
  /** Whether lines join the marks. */
  isJoined: boolean;
  width: number;
  /** Whether there is room to print the values. */
  isPrinted: boolean;
}

// As an encoding, it would also fill the legend's open markers.
const OWN_COLOR = { expr: "scale('color', datum.seriesNumber)" };

// In marks for each pixel.
const CROWDED = 0.09;

const ABOVE = { expr: '-6 - 9 * datum.signLine' };

/** On a line, a fork is marked on its value, and other signs stand above the panel. A name has its signs beside it. */
export function asideOf({ signs, min }: Mark, isSideways: boolean): string {
  if (isSideways) return signs.replace(NONE, '');
  return min === null ? signs : signs.replace(FORK, '');
}

export const isSpread = ({ exact, min, max }: Mark): boolean => exact && min !== max;

/** The first series is small and solid and the others are open, so that equal values do not hide each other. */
function markers({ names, density }: Panel, series: Spec): Spec {
  const range = names.domain.map((i) => (i === 0 ? { expr: "scale('color', 0)" } : 'transparent'));
  const isCrowded = density > CROWDED;
  return {
    shape: series,
    fill: { ...series, scale: { ...(series.scale as Spec), range } },
    size: {
      condition: { test: 'datum.seriesNumber == 0', value: isCrowded ? 7 : 14 },
      value: isCrowded ? 20 : 36,
    },
  };
}

export function layersOf(panel: Panel): Spec[] {
  const { marks, scale, names, isSideways, isJoined, width, isPrinted } = panel;
  const hasAside = (mark: Mark): boolean => asideOf(mark, isSideways) !== '';
  const hasNone = ({ signs }: Mark): boolean => isSideways && signs.includes(NONE);
  // Markers would merge into a smear, so dashes tell the series apart.
  const isDense = isJoined && panel.density > 0.25;
  const hasLegend = names.domain.length > 1;
  const symbol = isDense ? { symbolType: 'stroke', symbolSize: 400 } : { symbolSize: 40 };
  const series = {
    field: 'seriesNumber',
    type: 'nominal',
    scale: { domain: names.domain },
    legend: hasLegend ? { ...names.labels, direction: 'vertical', symbolOpacity: 1, ...symbol } : null,
  };
  const across = isSideways ? 'x' : 'y';
  const value = (field: string): Spec => ({
    [across]: {
      field,
      type: 'quantitative',
      ...scale,
      axis: { ...(scale.axis as Spec), grid: true, labelFlush: false },
    },
  });
  const span = (from: string, to: string): Spec => ({ ...value(from), [`${across}2`]: { field: to } });
  const where = (filter: string, mark: Spec, encoding: Spec): Spec => ({
    transform: [{ filter }],
    mark,
    encoding: { color: series, description: { field: 'spoken' }, ...encoding },
  });
  const line = (field: string, more: Spec): Spec => ({
    mark: { type: 'line', strokeWidth: 1.1, aria: false, ...more },
    encoding: { ...value(field), color: series, ...(isDense && { strokeDash: series }) },
  });
  const ifAny = (test: (mark: Mark) => boolean, ...layers: Spec[]): Spec[] =>
    marks.some(test) ? layers : [];
  const [bounded, estimated] = ['bounds', 'estimate'].map((kind) => `datum.kind == '${kind}'`);
  const end = {
    type: 'tick',
    filled: false,
    size: 7,
    thickness: 1.2,
    opacity: 1,
    orient: isSideways ? 'vertical' : 'horizontal',
  };
  const isEstimated = ({ estimate }: Mark): boolean => estimate !== undefined;
  const sign = { type: 'text', fontWeight: 'bold', aria: false };
  // Estimates have no markers, so dashes tell their series apart. A field of their own gives them a legend.
  const estimateLine = {
    transform: [{ calculate: 'datum.seriesNumber', as: 'dashNumber' }],
    mark: { type: 'line', strokeWidth: 1.1, opacity: 0.6, aria: false },
    encoding: {
      ...value('either'),
      color: series,
      strokeDash: {
        ...series,
        field: 'dashNumber',
        legend: {
          ...series.legend,
          title: 'Estimates',
          symbolSize: 400,
          symbolStrokeColor: MUTED,
        },
      },
    },
  };
  const lines = [
    ...ifAny(({ largest }) => largest !== undefined, {
      mark: { type: 'area', opacity: 0.2, aria: false, fill: OWN_COLOR },
      encoding: { ...span('smallest', 'largest'), detail: { field: 'seriesNumber' } },
    }),
    line('value', {}),
    ...ifAny(isEstimated, hasLegend && !isDense ? estimateLine : line('either', { opacity: 0.6 })),
  ];
  return [
    ...(isJoined ? lines : []),
    ...ifAny(
      isSpread,
      where(
        "datum.kind == 'exact' && datum.low != datum.high && isValid(datum.low)",
        { type: 'rule', strokeWidth: 1.4 },
        span('low', 'high'),
      ),
    ),
    ...ifAny(
      isBounded,
      where(bounded, { type: 'rule', strokeWidth: 1.1, strokeDash: [2, 2] }, span('low', 'high')),
      where(bounded, end, value('low')),
      where(`${bounded} && !datum.isOpen`, end, value('high')),
    ),
    // On a dense line, only a value that has no neighbor to be joined to needs a marker.
    where(
      `isValid(datum.value)${isDense ? ' && datum.isAlone' : ''}`,
      { type: 'point' },
      {
        ...value('value'),
        ...(isDense ? { size: { value: 5 } } : markers(panel, series)),
      },
    ),
    ...ifAny(
      isEstimated,
      where(estimated, { type: 'rule', strokeWidth: 8, opacity: 0.3 }, span('low', 'high')),
      // An estimate has a sign where a value has a marker, which print in grey keeps apart.
      {
        transform: [{ filter: estimated }],
        mark: { ...sign, text: '≈', fontSize: 13, baseline: 'middle', fill: INK },
        encoding: value('either'),
      },
    ),
    ...ifAny(({ signs }) => signs.includes(FORK) && !isSideways, {
      transform: [
        { filter: 'datum.isForked && isValid(datum.low)' },
        { calculate: 'isValid(datum.either) ? datum.either : datum.low', as: 'forked' },
      ],
      mark: {
        ...sign,
        text: FORK,
        fontSize: panel.density > CROWDED ? 15 : 19,
        fontWeight: 'normal',
        dy: { expr: `${estimated} ? -8 : 1` },
        fill: INK,
      },
      encoding: value('forked'),
    }),
    ...ifAny(hasAside, {
      transform: [{ filter: 'isValid(datum.aside)' }],
      mark: { ...sign, fill: INK, ...(isSideways ? { x: -5, align: 'right' } : { y: ABOVE }) },
      encoding: { text: { field: 'aside' } },
    }),
    // A sign is black, so a marker beside it says whose it is.
    ...ifAny(
      (mark) => hasAside(mark) && hasLegend && !isSideways && !isDense,
      where(
        'isValid(datum.aside)',
        { type: 'point', y: ABOVE, xOffset: { expr: '4 + 3 * length(datum.aside)' } },
        { ...markers(panel, series), size: { value: 14 } },
      ),
    ),
    ...ifAny(hasNone, {
      transform: [{ filter: 'datum.isNone' }],
      mark: { ...sign, text: NONE, x: width + 4, align: 'left', fill: INK },
    }),
    ...ifAny(() => isPrinted, {
      mark: {
        type: 'text',
        x: width + (marks.some(hasNone) ? 14 : 7),
        align: 'left',
        fontSize: 8.5,
        lineHeight: 8,
        dy: { expr: '4 - 4 * length(datum.printed)' },
        aria: false,
        fill: INK,
      },
      encoding: { text: { field: 'printed' } },
    }),
  ];
}
