import type { Family, PartialFamily, Range } from '../../analysis/result.js';
import { readableCount } from '../../support/text.js';
import { estimateText, isUnseen, isUsable, sampledSizes, sizesText } from '../sentences/estimates.js';
import { isEmptySetAlone } from '../sentences/wording.js';
import { labelled } from './layout.js';

const BAR_WIDTH = 30;
const MOST_BARS = 12;

interface Bar {
  label: string;
  count: bigint;
  /** Absent if the count is exact. */
  estimate?: Range;
}

/** Neighboring sizes share a bar where there would be too many. */
function exactBars(histogram: Family['histogram']): Bar[] {
  const entries = Object.entries(histogram);
  const [first, last] = [Number(entries.at(0)?.[0]), Number(entries.at(-1)?.[0])];
  const span = entries.length > MOST_BARS ? Math.ceil((last - first + 1) / MOST_BARS) : 1;
  const bars = new Map<string, bigint>();
  for (const [size, count] of entries) {
    const from = Number(size) - ((Number(size) - first) % span);
    const to = Math.min(last, from + span - 1);
    const label = from === to ? size : `${from}–${to}`;
    bars.set(label, (bars.get(label) ?? 0n) + BigInt(count));
  }
  return Array.from(bars, ([label, count]) => ({ label, count }));
}

function estimatedBars(family: PartialFamily): Bar[] {
  return sampledSizes(family).flatMap(({ size, range }) =>
    isUsable(range) ? { label: String(size), count: BigInt(Math.round(range.value)), estimate: range } : [],
  );
}

/** Intervals do not add up, so estimated sizes cannot share a bar. Every so many is shown, the tallest among them. */
function thinned(bars: readonly Bar[]): Bar[] {
  const step = Math.ceil(bars.length / MOST_BARS);
  const tallest = bars.reduce((best, { count }, i) => (count > bars[best].count ? i : best), 0);
  return bars.filter((_, i) => (i - tallest) % step === 0);
}

function barLines(bars: readonly Bar[]): string[] {
  const most = bars.reduce((greatest, { count }) => (count > greatest ? count : greatest), 1n);
  const labelWidth = Math.max(...bars.map(({ label }) => label.length));
  return bars.map(({ label, count, estimate }) => {
    const length = Number((count * BigInt(BAR_WIDTH)) / most);
    const bar = estimate
      ? `${'░'.repeat(length) || '┊'} ${estimateText(estimate, 'count')}`
      : `${'█'.repeat(length) || '▏'} ${readableCount(count)}`;
    return `  size ${label.padStart(labelWidth)}  ${bar}`;
  });
}

/** The sizes that have no bar, although they may have sets. */
function openSizes(family: PartialFamily): string[] {
  const sizes = sampledSizes(family);
  const rough = sizes.filter(({ range }) => range?.rough).map(({ size }) => size);
  const unseen = sizes.filter(isUnseen).map(({ size }) => size);
  const proved = sizes.filter(({ isProved }) => isProved);
  const above = `above ${family.completeUpToSize + sizes.length}`;
  const noun = (some: number[]): string => (some.length === 1 ? 'size' : 'sizes');
  return [
    ...proved.map(({ size }) => `proved to have a set, but not counted: size ${size}`),
    ...(rough.length > 0 ? [`seen, but too rough to estimate: ${noun(rough)} ${sizesText(rough)}`] : []),
    `not seen, though there may be sets: sizes ${unseen.length > 0 ? `${sizesText(unseen)} and ` : ''}${above}`,
  ];
}

/** A family's sizes: solid bars for exact counts, and shaded ones for estimates. */
export function histogramLines(family: Family): string[] {
  if (isEmptySetAlone(family)) return [];
  const exact = exactBars(family.histogram);
  if (!family.estimate) return barLines(exact);
  const { count, mean } = family.estimate;
  const estimated = estimatedBars(family);
  const shown = thinned(estimated);
  const remarks = [
    ...(shown.length < estimated.length
      ? [`${shown.length} of ${estimated.length} estimated sizes are shown; --json and --report have all`]
      : []),
    ...openSizes(family),
  ];
  return [
    labelled('', `in all: ${estimateText(count, 'count')}; mean size: ${estimateText(mean, 'size')}`, 2),
    ...barLines([...exact, ...shown]),
    ...remarks.map((remark) => labelled('', remark, 2)),
  ];
}
