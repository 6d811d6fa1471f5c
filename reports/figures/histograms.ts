import type { AnalysisResult, Family, FamilyKey } from '../../analysis/result.js';
import { readableCount } from '../../support/text.js';
import type { Figure, FigureLabels, Spec } from '../article.js';
import { estimateText } from '../sentences/estimates.js';
import { boundsText, familiesOf, isEmptySetAlone, unitOf } from '../sentences/wording.js';
import { greatestOf, logScale, wholeTicks, withPowersOfTen } from './axes.js';
import {
  type Bar,
  barsOf,
  BASELINE,
  estimateLayers,
  HAS_HEIGHT,
  type Kind,
  roughRegions,
  unknownRegion,
  unseenRegions,
  whyEmpty,
} from './histogram-marks.js';
import { verbatim } from './texts.js';
import { FAMILY_COLORS, INK, panelTitle } from './theme.js';

// Doubles end soon after this. The panel's heading has the true count.
const TALLEST = 1e300;
// An axis is shared until it is this many times as long as a panel needs, and beyond these lengths.
const MOST_STRETCH = 2.5;
const ALWAYS_SHARED = { sizes: 24, decades: 6 };

function totalText(family: Family): string {
  if (isEmptySetAlone(family)) return 'only the empty set';
  if (family.complete) return family.count === '0' ? 'none' : readableCount(family.count);
  if (!family.estimate) {
    if (Object.keys(family.histogram).length > 0) return 'partial';
    return family.smallest ? `smallest size ${boundsText(family.smallest)}` : 'not counted';
  }
  const { count } = family.estimate;
  // Single sizes can be usable where the total is not.
  if (count.rough) return 'no reliable total';
  // A line must not break within the interval.
  return estimateText(count, 'count').replace(' to ', '\u00a0to\u00a0');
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

/** The last size that a family's axis shows. Sizes without a number may not squeeze the bars of the others. */
function lastSizeOf(family: Family): number {
  const bars = barsOf('', family);
  // Some of the sizes beyond the largest that was seen are drawn, to show that they are open.
  const last = greatestOf(
    bars.map(({ size, kind }) => (kind === 'exact' ? size : Math.ceil(1.04 * size))),
    0,
  );
  const withHeight = bars.filter(({ kind }) => HAS_HEIGHT.includes(kind)).map(({ size }) => size);
  if (withHeight.length === 0) return last;
  return Math.min(last, Math.max(ALWAYS_SHARED.sizes, Math.ceil(MOST_STRETCH * greatestOf(withHeight))));
}

/** The first and the last size on the axis of these families. */
function sizeRange(families: readonly Family[]): [first: number, last: number] {
  const hasEmptySet = families.some((family) => barsOf('', family).some(({ size }) => size === 0));
  // An unknown region needs room for its note.
  const known = families.map((family) =>
    family.complete ? 0 : Math.ceil(1.6 * (family.completeUpToSize + 1)),
  );
  return [hasEmptySet ? 0 : 1, greatestOf([...families.map(lastSizeOf), ...known], 3)];
}

/** How many powers of ten the tallest bar or interval of these families spans. */
function decadesOf(families: readonly Family[]): number {
  const heights = families
    .flatMap((family) => barsOf('', family))
    .map(({ count, high }) => Number(count ?? high ?? 0));
  return Math.log10(Math.min(TALLEST, greatestOf(heights, 10)));
}

/** For each family, those on its axis. One that needs a far longer axis would turn the others' bars into slivers. */
function sharersOf(
  families: readonly Family[],
  lengthOf: (some: Family[]) => number,
  always: number,
): Family[][] {
  const groups: Family[][] = [];
  for (const family of families.toSorted((a, b) => lengthOf([a]) - lengthOf([b]))) {
    const group = groups.at(-1);
    // A family without bars has nothing to squeeze.
    const shortest = group?.find((each) => !isEmptySetAlone(each) && barsOf('', each).length > 0);
    const room = shortest ? Math.max(always, MOST_STRETCH * lengthOf([shortest])) : Infinity;
    if (group && lengthOf([family]) <= room) group.push(family);
    else groups.push([family]);
  }
  return families.map((family) => groups.find((group) => group.includes(family)) ?? []);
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
  const all = families.map(({ family }) => family);
  const onSizeAxis = sharersOf(all, (some) => sizeRange(some)[1], ALWAYS_SHARED.sizes);
  const onCountAxis = sharersOf(all, decadesOf, ALWAYS_SHARED.decades);
  const differing = [
    new Set(onSizeAxis).size > 1 && 'sizes',
    new Set(onCountAxis).size > 1 && 'counts',
  ].filter(Boolean);
  const axesNote = differing.length > 0 && `The axes of ${differing.join(' and ')} differ between panels.`;
  const ends = onSizeAxis.map((some) => sizeRange(some)[1]);
  const beyond = data.filter(({ size, panel, kind }) => size > ends[panel] && kind === 'rough');
  const cutNote =
    beyond.length > 0 &&
    `Sets were also seen beyond the axis, up to size ${greatestOf(beyond.map(({ size }) => size))}.`;
  const partial = families.filter(({ family }) => !family.complete);
  const sampled = partial.filter(({ family }) => family.estimate);
  const legend = sampled.length > 0 ? legendOf(data, sampled.length < partial.length) : undefined;
  const remark = partial.length > 0 && (legend ?? 'Bars are exact, and shaded sizes were not counted.');
  return {
    kind: 'figure',
    ...labels,
    key: [legend, cutNote, axesNote].filter(Boolean).join(' '),
    caption: [labels.caption, remark, cutNote, axesNote].filter(Boolean).join(' '),
    data,
    draw: ({ width, height }) => ({
      vconcat: families.map(({ key, label, family }, i) => {
        const plot = { width, height: families.length > 1 ? 0.55 * height : height };
        const [first, last] = sizeRange(onSizeAxis[i]);
        const halfBar = Math.max(0.4, last / 200);
        const domain = [first - 1.5 * halfBar, last + 1.5 * halfBar];
        const title = i === families.length - 1 ? verbatim(`Size of the set (${unit})`) : null;
        const axis = { title, values: wholeTicks(first, last, width / (last < 100 ? 18 : 30)), format: 'd' };
        const x = { field: 'from', type: 'quantitative', scale: { domain, nice: false, zero: false }, axis };
        const ofSets = logScale(
          'Sets',
          [BASELINE, Math.min(100 * TALLEST, 2 * 10 ** (1.05 * decadesOf(onCountAxis[i])))],
          plot.height,
        );
        // Numbers beside nothing but hatching or shading would seem to give its height.
        const isAllOpen =
          !family.complete && !data.some((bar) => bar.panel === i && HAS_HEIGHT.includes(bar.kind));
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
