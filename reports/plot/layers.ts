// The marks of one panel: markers for exact values, a bar for their spread, dashes for bounds, and a pale band for
// an estimate's interval. A layer that would draw nothing is left out, since each takes time.
import type { Spec } from '../article.js';
import { ESTIMATE_MARKS, INK } from '../figures/theme.js';
import { FORK, type Mark } from './marks.js';

export interface Panel {
  marks: readonly Mark[];
  /** The scale and the axis of the values. */
  scale: Spec;
  /** The encoding that tells series apart, and how many there are. */
  series: Spec;
  seriesCount: number;
  isSideways: boolean;
  /** How many marks a line has, for each pixel of its width. */
  density: number;
  /** Where the values are printed, if there is room. */
  printedAt?: number;
}

// As an encoding, it would also fill the legend's open markers.
const OWN_COLOR = { expr: "scale('color', datum.seriesNumber)" };

export const isBounded = ({ exact, estimate }: Mark): boolean => !exact && estimate === undefined;
export const isSpread = ({ exact, min, max }: Mark): boolean => exact && min !== max;

/** The first series is small and solid and the others are open, so that equal values do not hide each other. */
function markers({ series, seriesCount, density }: Panel): Spec {
  const range = Array.from({ length: seriesCount }, (_, i) =>
    i === 0 ? { expr: "scale('color', 0)" } : 'transparent',
  );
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
  const { marks, scale, series, isSideways, printedAt } = panel;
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
  const isDense = !isSideways && panel.density > 0.25;
  const bounded = '!datum.exact && !isValid(datum.estimate)';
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
      mark: { type: 'area', opacity: 0.2, aria: false },
      encoding: { ...span('smallest', 'largest'), color: series },
    }),
    line('value', {}),
    ...ifAny(isEstimated, line('either', { opacity: 0.35 })),
  ];
  return [
    ...(isSideways ? [] : lines),
    ...ifAny(
      isSpread,
      where('datum.exact && datum.min != datum.max', { type: 'rule', strokeWidth: 1.4 }, span('low', 'high')),
    ),
    ...ifAny(
      isBounded,
      where(bounded, { type: 'rule', strokeWidth: 1.1, strokeDash: [2, 2] }, span('low', 'high')),
      where(bounded, end, value('low')),
      where(`${bounded} && isValid(datum.max)`, end, value('high')),
    ),
    // On a dense line, only a value that has no neighbor to be joined to needs a marker.
    where(
      `isValid(datum.mean)${isDense ? ' && datum.isAlone' : ''}`,
      { type: 'point' },
      {
        ...value('value'),
        ...(isDense ? { size: { value: 5 } } : markers(panel)),
      },
    ),
    ...ifAny(
      isEstimated,
      where('isValid(datum.estimate)', ESTIMATE_MARKS.interval, span('low', 'high')),
      where('isValid(datum.estimate)', ESTIMATE_MARKS.value, value('estimated')),
    ),
    ...ifAny(({ signs }) => signs.includes(FORK), {
      transform: [{ filter: `isValid(datum.low) && indexof(datum.signs, '${FORK}') >= 0` }],
      mark: { ...sign, text: FORK, fontSize: 19, fontWeight: 'normal', dy: 1, fill: INK },
      encoding: value('forked'),
    }),
    ...ifAny(({ signs }) => signs !== '', {
      transform: [{ filter: "datum.signs != ''" }],
      mark: isSideways
        ? { ...sign, x: 2, align: 'left', fill: INK }
        : { ...sign, y: 0, dy: { expr: '-5 - 8 * datum.signLine' }, fill: OWN_COLOR },
      encoding: { text: { field: 'aside' } },
    }),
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
