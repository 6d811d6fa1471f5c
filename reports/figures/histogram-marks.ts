// The bars of a histogram, and the marks for sizes that have no exact count.
import type { Family, FamilyKey, PartialFamily } from '../../analysis/result.js';
import type { Row } from '../../support/csv.js';
import type { Plot, Spec } from '../article.js';
import { isUnseen, sampledSizes, stretchesOf } from '../sentences/estimates.js';
import { isEmptySetAlone } from '../sentences/wording.js';
import { FAINT, INK, MUTED } from './theme.js';

// Below 1, so that a single set still has a bar.
export const BASELINE = 0.25;
const NOTE_WIDTH = 44;
const MARK_WIDTH = 8;
const HATCH_SPACING = 5;

export type Kind = 'exact' | 'estimate' | 'rough' | 'not seen' | 'at least one';

export const HAS_HEIGHT: Kind[] = ['exact', 'estimate', 'at least one'];

export interface Bar extends Row {
  family: string;
  size: number;
  /** Only where it is exact. */
  count?: string;
  kind: Kind;
  estimate?: number;
  low?: number;
  high?: number;
}

export function barsOf(label: string, family: Family): Bar[] {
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

function note(text: string, x: number, y: number): Spec {
  return {
    data: { values: [{}] },
    mark: { type: 'text', text, color: MUTED, x, y },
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
export function unseenRegions(family: PartialFamily, [left, right]: number[], x: Spec, plot: Plot): Spec[] {
  const sizes = sampledSizes(family);
  const gaps = stretchesOf(sizes.filter(isUnseen).map(({ size }) => size));
  const regions = [
    ...gaps.map(([first, last]) => ({ from: Math.max(left, first - 0.5), to: Math.min(right, last + 0.5) })),
    { from: family.completeUpToSize + sizes.length + 0.5, to: right },
  ].filter(({ from, to }) => from < to);
  const pixel = (size: number): number => (plot.width * (size - left)) / (right - left);
  const roomy = regions.filter(({ from, to }) => pixel(to) - pixel(from) >= NOTE_WIDTH);
  return [
    // Faint, so that a single size does not look like a bar.
    shade(regions, x, { opacity: 0.55 }),
    ...roomy.map(({ from, to }) => note('not seen', pixel((from + to) / 2), plot.height / 2)),
  ];
}

/** Hatches the sizes that are too rough to estimate from top to bottom, so that no height can be read off. */
export function roughRegions(
  family: PartialFamily,
  color: string,
  [left, right]: number[],
  plot: Plot,
): Spec[] {
  const rough = sampledSizes(family).filter(({ range }) => range?.rough);
  const pixel = (size: number): number => (plot.width * (size - left)) / (right - left);
  return stretchesOf(rough.map(({ size }) => size)).flatMap(([first, last]) => {
    const [from, to] = [Math.max(0, pixel(first - 0.5)), Math.min(plot.width, pixel(last + 0.5))];
    if (from >= to) return [];
    const label = to - from >= NOTE_WIDTH ? 'too rough' : to - from >= MARK_WIDTH && '?';
    // Each line rises to the right, and is cut off at the region's edges.
    const lines = Array.from({ length: Math.ceil((to - from + plot.height) / HATCH_SPACING) }, (_, i) => {
      const foot = from - plot.height + i * HATCH_SPACING;
      const [x, x2] = [Math.max(from, foot), Math.min(to, foot + plot.height)];
      return { x, x2, y: plot.height - (x - foot), y2: plot.height - (x2 - foot) };
    });
    const hatching = {
      data: { values: lines },
      mark: { type: 'rule', color, strokeWidth: 0.5, opacity: 0.8, aria: false },
      encoding: {
        x: { value: { expr: 'datum.x' } },
        x2: { value: { expr: 'datum.x2' } },
        y: { value: { expr: 'datum.y' } },
        y2: { value: { expr: 'datum.y2' } },
      },
    };
    return [hatching, ...(label ? [note(label, (from + to) / 2, plot.height / 2)] : [])];
  });
}

/** Pale bars under a dot and its interval, which no printer makes solid. */
export function estimateLayers(
  panel: number,
  color: string,
  x: Spec,
  y: Spec,
  pixelsPerSize: number,
): Spec[] {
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
export function unknownRegion(family: PartialFamily, [left, right]: number[], x: Spec, plot: Plot): Spec[] {
  const from = Math.max(left, family.completeUpToSize + 0.5);
  return [
    shade([{ from, to: right }], x, { stroke: MUTED, strokeWidth: 0.6, strokeDash: [3, 2] }),
    ...(Object.keys(family.histogram).length === 0 && from > left + (right - left) / 3
      ? [
          note(
            `none up to ${family.completeUpToSize}`,
            (plot.width * (from - left)) / 2 / (right - left),
            plot.height / 2,
          ),
        ]
      : []),
    note('not counted', (plot.width * ((from + right) / 2 - left)) / (right - left), plot.height / 2),
  ];
}

/** Says why a complete family's panel is all but empty. */
export function whyEmpty(key: FamilyKey, family: Family, plot: Plot): Spec[] {
  const noFault =
    key === 'minimalSplittingSets' ? 'no quorum intersection: it can fork as it is' : 'it is halted as it is';
  const text = family.count === '0' ? 'there is no such set' : isEmptySetAlone(family) && noFault;
  return text ? [note(text, plot.width / 2, plot.height / 2)] : [];
}
