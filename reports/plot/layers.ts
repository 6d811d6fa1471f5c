// The marks of one panel: markers for exact values, a bar for their spread, dashes for bounds, and a pale band for
// an estimate's interval. A layer that would draw nothing is left out, since each takes time.
import type { Spec } from '../article.js';
import type { Categories } from '../figures/texts.js';
import { ESTIMATE_MARKS, INK } from '../figures/theme.js';
import { FORK, type Mark } from './marks.js';

export interface Panel {
  marks: readonly Mark[];
  /** The scale and the axis of the values. */
  scale: Spec;
  /** Of the series. */
  names: Categories<string>;
  isSideways: boolean;
  /** How many marks a line has, for each pixel of its width. */
  density: number;
  /** Where the values are printed, if there is room. */
  printedAt?: number;
}

// As an encoding, it would also fill the legend's open markers.
const OWN_COLOR = { expr: "scale('color', datum.seriesNumber)" };

const ABOVE = { expr: '-6 - 9 * datum.signLine' };

/** A fork is marked on its value. Other signs, and a fork without a value, stand beside the values. */
export const asideOf = ({ signs, min }: Mark): string => (min === null ? signs : signs.replace(FORK, ''));
const hasAside = (mark: Mark): boolean => asideOf(mark) !== '';
export const isBounded = ({ exact, estimate }: Mark): boolean => !exact && estimate === undefined;
export const isSpread = ({ exact, min, max }: Mark): boolean => exact && min !== max;

/** The first series is small and solid and the others are open, so that equal values do not hide each other. */
function markers({ names, density }: Panel, series: Spec): Spec {
  const range = names.domain.map((i) => (i === 0 ? { expr: "scale('color', 0)" } : 'transparent'));
  const isCrowded = density > 0.09;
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
  const { marks, scale, names, isSideways, printedAt } = panel;
  // Markers would merge into a smear, so dashes tell the series apart.
  const isDense = !isSideways && panel.density > 0.25;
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
    [across]: { field, type: 'quantitative', ...scale, axis: { ...(scale.axis as Spec), grid: true } },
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
  const lines = [
    ...ifAny(({ largest }) => largest !== undefined, {
      mark: { type: 'area', opacity: 0.2, aria: false, fill: OWN_COLOR },
      encoding: { ...span('smallest', 'largest'), detail: { field: 'seriesNumber' } },
    }),
    line('value', {}),
    ...ifAny(isEstimated, line('either', { opacity: 0.35 })),
  ];
  return [
    ...(isSideways ? [] : lines),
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
      where(estimated, ESTIMATE_MARKS.interval, span('low', 'high')),
      where(estimated, ESTIMATE_MARKS.value, value('either')),
    ),
    ...ifAny(({ signs }) => signs.includes(FORK), {
      transform: [
        { filter: 'datum.isForked && isValid(datum.low)' },
        { calculate: 'isValid(datum.either) ? datum.either : datum.low', as: 'forked' },
      ],
      mark: { ...sign, text: FORK, fontSize: 19, fontWeight: 'normal', dy: 1, fill: INK },
      encoding: value('forked'),
    }),
    ...ifAny(hasAside, {
      transform: [{ filter: 'isValid(datum.aside)' }],
      mark: { ...sign, fill: INK, ...(isSideways ? { x: 2, align: 'left' } : { y: ABOVE }) },
      encoding: { text: { field: 'aside' } },
    }),
    // A sign in its series' colour would be pale in grey, so a marker beside it says whose it is.
    ...ifAny(
      (mark) => hasAside(mark) && hasLegend && !isSideways && !isDense,
      where(
        'isValid(datum.aside)',
        { type: 'point', y: ABOVE, xOffset: { expr: '4 + 3 * length(datum.aside)' } },
        { ...markers(panel, series), size: { value: 14 } },
      ),
    ),
    ...(printedAt === undefined
      ? []
      : [
          {
            mark: { type: 'text', x: printedAt, align: 'left', fontSize: 8.5, aria: false, fill: INK },
            encoding: { text: { field: 'printed' } },
          },
        ]),
  ];
}
