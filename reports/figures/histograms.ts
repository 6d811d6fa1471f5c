import type { AnalysisResult, Family } from '../../analysis/result.js';
import { readableCount } from '../../support/text.js';
import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { boundsText, familiesOf, unitOf } from '../wording.js';
import { greatestOf, logScale, wholeTicks } from './axes.js';
import { verbatim } from './texts.js';
import { FAINT, FAMILY_COLORS, INK, MUTED, panelTitle } from './theme.js';

// Below 1, so that a single set still has a bar.
const BASELINE = 0.25;
// Doubles end soon after this. The panel's heading has the true count.
const TALLEST = 1e300;

function heading(label: string, family: Family): string {
  return family.complete
    ? `${label}: ${family.count === '0' ? 'none' : readableCount(family.count)}`
    : `${label}: partial`;
}

function note(lines: string[], x: number, y: number): Spec {
  return {
    data: { values: [{}] },
    mark: { type: 'text', text: lines, color: MUTED, x, y: y - 6 * (lines.length - 1) },
  };
}

/** Shades the sizes of which nothing is known. */
function unknownRegion(family: Family, [left, right]: number[], x: Spec, plot: Plot): Spec[] {
  if (family.complete)
    return family.count === '0' ? [note(['there is no such set'], plot.width / 2, plot.height / 2)] : [];
  const from = Math.max(left, family.completeUpToSize + 0.5);
  const lines = [
    'not counted',
    ...(family.smallest && Object.keys(family.histogram).length === 0
      ? [`smallest: ${boundsText(family.smallest)}`]
      : []),
  ];
  return [
    {
      data: { values: [{ from, to: right }] },
      mark: { type: 'rect', color: FAINT, stroke: MUTED, strokeWidth: 0.6, strokeDash: [3, 2] },
      encoding: { x, x2: { field: 'to' } },
    },
    ...(Object.keys(family.histogram).length === 0 && from > left + (right - left) / 3
      ? [
          note(
            [`none up to ${family.completeUpToSize}`],
            (plot.width * (from - left)) / 2 / (right - left),
            plot.height / 2,
          ),
        ]
      : []),
    note(lines, (plot.width * ((from + right) / 2 - left)) / (right - left), plot.height / 2),
  ];
}

/** One panel a family: how many minimal sets there are of each size. */
export function histogramFigure(result: AnalysisResult, labels: FigureLabels): Figure {
  const families = familiesOf(result);
  const data = families.flatMap(({ label, family }) =>
    Object.entries(family.histogram).map(([size, count]) => ({
      family: label,
      size: Number(size),
      count,
      complete: family.complete,
    })),
  );
  const sizes = data.map(({ size }) => size);
  // An unknown region needs room for its note.
  const known = families.map(({ family }) =>
    family.complete ? 0 : Math.ceil(1.6 * (family.completeUpToSize + 1)),
  );
  const [first, last] = [sizes.includes(0) ? 0 : 1, greatestOf([...sizes, ...known], 3)];
  const halfBar = Math.max(0.4, last / 200);
  const domain = [first - 1.5 * halfBar, last + 1.5 * halfBar];
  const tallest = Math.min(
    TALLEST,
    greatestOf(
      data.map(({ count }) => Number(count)),
      10,
    ),
  );
  const partial = families.filter(({ family }) => !family.complete).length;
  return {
    kind: 'figure',
    ...labels,
    caption:
      labels.caption +
      (partial > 0 ? ' The result is partial: bars are exact, and shaded sizes were not counted.' : ''),
    data,
    draw: ({ width, height }) => ({
      vconcat: families.map(({ key, label, family }, i) => {
        const plot = { width, height: families.length > 1 ? 0.55 * height : height };
        const title = i === families.length - 1 ? verbatim(`Size of the set (${unitOf(result)[1]})`) : null;
        const axis = { title, values: wholeTicks(first, last, width / 18), format: 'd' };
        const x = { field: 'from', type: 'quantitative', scale: { domain, nice: false, zero: false }, axis };
        const y = {
          field: 'sets',
          type: 'quantitative',
          stack: null,
          ...logScale('Sets', [BASELINE, Math.min(100 * TALLEST, 2 * tallest ** 1.05)], plot.height),
        };
        const bars = {
          transform: [
            { filter: { field: 'family', equal: label } },
            { calculate: `min(toNumber(datum.count), ${TALLEST})`, as: 'sets' },
            { calculate: `datum.size - ${halfBar}`, as: 'from' },
            { calculate: `datum.size + ${halfBar}`, as: 'to' },
          ],
          mark: { type: 'rect', color: FAMILY_COLORS[key], stroke: INK, strokeWidth: 0.4 },
          encoding: { x, x2: { field: 'to' }, y, y2: { datum: BASELINE } },
        };
        return {
          ...plot,
          title: panelTitle(heading(label, family)),
          layer: [bars, ...unknownRegion(family, domain, x, plot)],
        };
      }),
    }),
  };
}
