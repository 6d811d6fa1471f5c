import type { AnalysisResult, Family, FamilyKey, PartialFamily } from '../../analysis/result.js';
import type { Row } from '../../support/csv.js';
import { readableCount } from '../../support/text.js';
import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { estimateText, isUnseen, sampledSizes, stretchesOf } from '../sentences/estimates.js';
import { boundsText, familiesOf, isEmptySetAlone, unitOf } from '../sentences/wording.js';
import { greatestOf, logScale, wholeTicks, withPowersOfTen } from './axes.js';
import { verbatim } from './texts.js';
import { FAINT, FAMILY_COLORS, INK, MUTED, panelTitle } from './theme.js';

// Below 1, so that a single set still has a bar.
const BASELINE = 0.25;
// Doubles end soon after this. The panel's heading has the true count.
const TALLEST = 1e300;
const NOTE_WIDTH = 44;
const MARK_WIDTH = 8;
const HATCH_SPACING = 5;
const MOST_SHARED_SIZES = 120;

function totalText(family: Family): string {
  if (isEmptySetAlone(family)) return 'only the empty set';
  if (family.complete) return family.count === '0' ? 'none' : readableCount(family.count);
  if (!family.estimate) return 'partial';
  const { count } = family.estimate;
  // Single sizes can be usable where the total is not.
  if (count.rough) return `total ${estimateText(count, 'count')}`;
  // A line must not break within the interval.
  return estimateText(count, 'count').replace(' to ', '\u00a0to\u00a0');
}

type Kind = 'exact' | 'estimate' | 'rough' | 'not seen' | 'at least one';

const HAS_HEIGHT: Kind[] = ['exact', 'estimate', 'at least one'];

interface Bar extends Row {
  family: string;
  size: number;
  /** Only where it is exact. */
  count?: string;
  kind: Kind;
  estimate?: number;
  low?: number;
  high?: number;
}

function barsOf(label: string, family: Family): Bar[] {
  const { complete } = family;
  const exact = Object.entries(family.histogram).map(([size, count]): Bar => ({
    family: label,
    size: Number(size),
    count,
    complete,
    kind: 'exact',
  }));
  const sampled = (complete ? [] : sampledSizes(family)).map(({ size, range, isProved }): Bar => {
    const bar = { family: label, size, count: undefined, complete };
    if (!range) return { ...bar, kind: isProved ? 'at least one' : 'not seen' };
    // A rough value can be off by many powers of ten, so neither the figure nor its data has it.
    if (range.rough) return { ...bar, kind: 'rough' };
    return { ...bar, kind: 'estimate', estimate: range.value, low: range.low, high: range.high };
  });
  return [...exact, ...sampled];
}

/** What the marks of a figure with estimates mean. */
function legendOf(bars: readonly Bar[], hasUncounted: boolean): string {
  const has = (kind: Kind): boolean => bars.some((bar) => bar.kind === kind);
  const parts = [
    has('exact') && 'Solid bars: exact.',
    has('estimate') && 'Pale bars with dots: estimates, with 95% intervals.',
    has('rough') && 'Hatched: sets were seen, but their number is too rough to estimate.',
    has('at least one') && 'Triangle: at least one set.',
    `Shaded: not seen in sampling${hasUncounted ? ', or not counted' : ''}; there may be sets.`,
  ];
  return parts.filter(Boolean).join(' ');
}

function note(lines: string[], x: number, y: number): Spec {
  return {
    data: { values: [{}] },
    mark: { type: 'text', text: lines, color: MUTED, x, y: y - 6 * (lines.length - 1) },
  };
}

function shade(values: { from: number; to: number }[], x: Spec, style: Spec): Spec {
  return {
    data: { values },
    mark: { type: 'rect', color: FAINT, ...style },
    encoding: { x, x2: { field: 'to' } },
  };
}

/** Shades the sizes at which sampling met no set, so that they do not look empty. */
function unseenRegions(family: PartialFamily, [left, right]: number[], x: Spec, plot: Plot): Spec[] {
  const sizes = sampledSizes(family);
  const gaps = stretchesOf(sizes.filter(isUnseen).map(({ size }) => size));
  const regions = [
    ...gaps.map(([first, last]) => ({ from: Math.max(left, first - 0.5), to: last + 0.5 })),
    { from: family.completeUpToSize + sizes.length + 0.5, to: right },
  ];
  const pixel = (size: number): number => (plot.width * (size - left)) / (right - left);
  const roomy = regions.filter(({ from, to }) => pixel(to) - pixel(from) >= NOTE_WIDTH);
  return [
    // Faint, so that a single size does not look like a bar.
    shade(regions, x, { opacity: 0.55 }),
    ...roomy.map(({ from, to }) => note(['not seen'], pixel((from + to) / 2), plot.height / 2)),
  ];
}

/** Hatches the sizes that are too rough to estimate from top to bottom, so that no height can be read off. */
function roughRegions(family: PartialFamily, color: string, [left, right]: number[], plot: Plot): Spec[] {
  const rough = sampledSizes(family).filter(({ range }) => range?.rough);
  const pixel = (size: number): number => (plot.width * (size - left)) / (right - left);
  return stretchesOf(rough.map(({ size }) => size)).flatMap(([first, last]) => {
    const [from, to] = [Math.max(0, pixel(first - 0.5)), pixel(last + 0.5)];
    const label = to - from >= NOTE_WIDTH ? 'too rough' : to - from >= MARK_WIDTH && '?';
    // Each line rises to the right, and is cut off at the region's edges.
    const lines = Array.from({ length: Math.ceil((to - from + plot.height) / HATCH_SPACING) }, (_, i) => {
      const foot = from - plot.height + i * HATCH_SPACING;
      const [x, x2] = [Math.max(from, foot), Math.min(to, foot + plot.height)];
      return { x, x2, y: plot.height - (x - foot), y2: plot.height - (x2 - foot) };
    });
    const hatching = {
      data: { values: lines },
      mark: { type: 'rule', color, strokeWidth: 0.5, opacity: 0.6, aria: false },
      encoding: {
        x: { value: { expr: 'datum.x' } },
        x2: { value: { expr: 'datum.x2' } },
        y: { value: { expr: 'datum.y' } },
        y2: { value: { expr: 'datum.y2' } },
      },
    };
    return [hatching, ...(label ? [note([label], (from + to) / 2, plot.height / 2)] : [])];
  });
}

/** Pale bars under a dot and its interval, which no printer makes solid. */
function estimateLayers(panel: number, color: string, x: Spec, y: Spec, pixelsPerSize: number): Spec[] {
  const layer = (kind: Kind, mark: Spec, encoding: Spec): Spec => ({
    transform: [
      { filter: { field: 'panel', equal: panel } },
      { filter: { field: 'kind', equal: kind } },
      { calculate: 'datum.size - 0.4', as: 'from' },
      { calculate: 'datum.size + 0.4', as: 'to' },
    ],
    mark,
    encoding,
  });
  const top = { ...y, field: 'estimate' };
  const middle = { ...x, field: 'size' };
  // The outlines of narrow bars would merge into a solid area.
  const isRoomy = pixelsPerSize >= 5;
  const outline = isRoomy && { stroke: color, strokeWidth: 0.6 };
  const interval = { x: middle, y: { ...y, field: 'low' }, y2: { field: 'high' } };
  const bar = { x, x2: { field: 'to' }, y: top, y2: { datum: BASELINE } };
  const dot = { type: 'point', filled: true, strokeWidth: 0, color: INK, size: isRoomy ? 5 : 2 };
  const triangle = { type: 'point', shape: 'triangle-up', filled: true, color: INK, size: 20 };
  return [
    layer('estimate', { type: 'rect', color, fillOpacity: 0.25, ...outline }, bar),
    layer('estimate', { type: 'rule', color: INK, strokeWidth: 0.8 }, interval),
    layer('estimate', dot, { x: middle, y: top }),
    layer('at least one', triangle, { x: middle, y: { datum: 2, type: 'quantitative' } }),
  ];
}

/** Shades the sizes of which nothing is known. */
function unknownRegion(family: PartialFamily, [left, right]: number[], x: Spec, plot: Plot): Spec[] {
  const from = Math.max(left, family.completeUpToSize + 0.5);
  const lines = [
    'not counted',
    ...(family.smallest && Object.keys(family.histogram).length === 0
      ? [`smallest: ${boundsText(family.smallest)}`]
      : []),
  ];
  return [
    shade([{ from, to: right }], x, { stroke: MUTED, strokeWidth: 0.6, strokeDash: [3, 2] }),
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

/** Says why a complete family's panel is all but empty. */
function whyEmpty(key: FamilyKey, family: Family, plot: Plot): Spec[] {
  const noFault =
    key === 'minimalSplittingSets' ? 'no quorum intersection: it can fork as it is' : 'it is halted as it is';
  const text = family.count === '0' ? 'there is no such set' : isEmptySetAlone(family) && noFault;
  return text ? [note([text], plot.width / 2, plot.height / 2)] : [];
}

/** The first and the last size on the axis of these families. */
function sizeRange(families: readonly Family[]): [first: number, last: number] {
  // Some of the sizes beyond the largest that was seen are drawn, to show that they are open.
  const sizes = families
    .flatMap((family) => barsOf('', family))
    .map(({ size, kind }) => (kind === 'exact' ? size : Math.ceil(1.04 * size)));
  // An unknown region needs room for its note.
  const known = families.map((family) =>
    family.complete ? 0 : Math.ceil(1.6 * (family.completeUpToSize + 1)),
  );
  return [sizes.includes(0) ? 0 : 1, greatestOf([...sizes, ...known], 3)];
}

/** One panel a family: how many minimal sets there are of each size. */
export function histogramFigure(result: AnalysisResult, labels: FigureLabels): Figure {
  return histogramPanels(familiesOf(result), unitOf(result)[1], labels);
}

/** Families of any origin, one above the other. */
export function histogramPanels(
  families: readonly { key: FamilyKey; label: string; family: Family }[],
  unit: string,
  labels: FigureLabels,
): Figure {
  const data = families.flatMap(({ label, family }, panel) =>
    barsOf(label, family).map((bar) => ({ ...bar, panel })),
  );
  const common = sizeRange(families.map(({ family }) => family));
  const own = families.map(({ family }) => sizeRange([family]));
  // The families of one network belong on one axis. Networks of tens and of thousands of nodes do not.
  const isOneNetwork = new Set(families.map(({ key }) => key)).size === families.length;
  const sharesAxis = isOneNetwork || common[1] <= MOST_SHARED_SIZES;
  const tallest = Math.min(
    TALLEST,
    greatestOf(
      data.map(({ count, high }) => Number(count ?? high ?? 0)),
      10,
    ),
  );
  const partial = families.filter(({ family }) => !family.complete);
  const sampled = partial.filter(({ family }) => family.estimate);
  const legend = sampled.length > 0 ? legendOf(data, sampled.length < partial.length) : undefined;
  const remark = legend ?? 'The result is partial: bars are exact, and shaded sizes were not counted.';
  return {
    kind: 'figure',
    ...labels,
    key: [legend, !sharesAxis && 'Each panel has its own axis of sizes.'].filter(Boolean).join(' '),
    caption: labels.caption + (partial.length > 0 ? ` ${remark}` : ''),
    data,
    draw: ({ width, height }) => ({
      vconcat: families.map(({ key, label, family }, i) => {
        const plot = { width, height: families.length > 1 ? 0.55 * height : height };
        const [first, last] = sharesAxis ? common : own[i];
        const halfBar = Math.max(0.4, last / 200);
        const domain = [first - 1.5 * halfBar, last + 1.5 * halfBar];
        const title = i === families.length - 1 ? verbatim(`Size of the set (${unit})`) : null;
        const axis = { title, values: wholeTicks(first, last, width / (last < 100 ? 18 : 30)), format: 'd' };
        const x = { field: 'from', type: 'quantitative', scale: { domain, nice: false, zero: false }, axis };
        const ofSets = logScale(
          'Sets',
          [BASELINE, Math.min(100 * TALLEST, 2 * tallest ** 1.05)],
          plot.height,
        );
        // Numbers beside nothing but hatching would seem to give its height.
        const isAllOpen =
          family.estimate && !data.some((bar) => bar.panel === i && HAS_HEIGHT.includes(bar.kind));
        const unnumbered = { axis: { ...(ofSets.axis as Spec), labels: false, ticks: false, grid: false } };
        const y = {
          field: 'sets',
          type: 'quantitative',
          stack: null,
          ...ofSets,
          ...(isAllOpen && unnumbered),
        };
        const bars = {
          transform: [
            { filter: { field: 'panel', equal: i } },
            { filter: { field: 'kind', equal: 'exact' } },
            { calculate: `min(toNumber(datum.count), ${TALLEST})`, as: 'sets' },
            { calculate: `datum.size - ${halfBar}`, as: 'from' },
            { calculate: `datum.size + ${halfBar}`, as: 'to' },
          ],
          mark: { type: 'rect', color: FAMILY_COLORS[key], stroke: INK, strokeWidth: 0.4 },
          encoding: { x, x2: { field: 'to' }, y, y2: { datum: BASELINE } },
        };
        const layer = family.estimate
          ? [
              ...unseenRegions(family, domain, x, plot),
              ...roughRegions(family, FAMILY_COLORS[key], domain, plot),
              ...estimateLayers(i, FAMILY_COLORS[key], x, y, width / (domain[1] - domain[0])),
              bars,
            ]
          : [
              bars,
              ...(family.complete ? whyEmpty(key, family, plot) : unknownRegion(family, domain, x, plot)),
            ];
        return { ...plot, title: panelTitle(`${label}: ${withPowersOfTen(totalText(family))}`), layer };
      }),
    }),
  };
}
