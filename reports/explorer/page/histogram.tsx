import type { JSX } from 'preact';
import type { Family } from '../../../analysis/result.js';
import { readableCount } from '../../../support/text.js';
import { estimateText, isUsable, sampledSizes } from '../../sentences/estimates.js';
import { countText } from '../../sentences/wording.js';

interface Bar {
  size: number;
  text: string;
  /** The count's logarithm. Absent where nothing can be drawn. */
  digits?: number;
  isEstimate?: boolean;
}

const MOST_TICKS = 10;

/** Counts can be beyond a double. */
const log10 = (count: string): number => count.length + Math.log10(Number(`0.${count.slice(0, 15)}`));

function barsOf(family: Family): Bar[] {
  const bars: Bar[] = Object.entries(family.histogram).map(([size, count]) => ({
    size: Number(size),
    text: readableCount(count),
    digits: log10(count),
  }));
  for (const { size, range, isProved } of family.complete ? [] : sampledSizes(family)) {
    const text = range ? estimateText(range, 'count') : isProved ? 'at least 1' : 'none seen';
    bars.push({
      size,
      text,
      digits: isUsable(range) ? Math.max(0, Math.log10(range.value)) : undefined,
      isEstimate: true,
    });
  }
  return bars;
}

function limitText(family: Family, bars: readonly Bar[]): string {
  if (family.complete) return '';
  const exact = bars.some(({ isEstimate }) => !isEstimate)
    ? ` Exact up to size ${family.completeUpToSize}.`
    : '';
  const estimated = bars.some(({ isEstimate }) => isEstimate)
    ? ' Hatched bars are estimates; ? marks a size without a usable one.'
    : '';
  return `Partial, because ${family.reason}.${exact}${estimated}`;
}

export function Histogram({
  label,
  family,
  color,
}: {
  label: string;
  family: Family;
  color: string;
}): JSX.Element {
  const bars = barsOf(family);
  const first = bars.at(0)?.size ?? 0;
  const last = Math.max(bars.at(-1)?.size ?? -1, family.complete ? -1 : family.completeUpToSize);
  const sizes = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const tallest = Math.max(1, ...bars.map(({ digits = 0 }) => digits));
  const tickEvery = Math.ceil(sizes.length / MOST_TICKS);
  const column = (size: number): JSX.Element => {
    const bar = bars.find((each) => each.size === size);
    const hasRoom = bar && !bar.isEstimate && sizes.length * (bar.text.length + 1) <= 56;
    return (
      <div class="column" title={`size ${size}: ${bar?.text ?? 0}`}>
        {hasRoom && <span>{bar.text}</span>}
        {bar && bar.digits === undefined && <span>?</span>}
        {bar?.digits !== undefined && (
          <div
            class={bar.isEstimate ? 'bar estimate' : 'bar'}
            style={{ color, height: `${4 + (44 * bar.digits) / tallest}px` }}
          />
        )}
        <span class="tick">{(size - first) % tickEvery === 0 && size}</span>
      </div>
    );
  };
  return (
    <figure class="histogram">
      <figcaption>
        <strong>{label}</strong> <span>{countText(family)}</span>
      </figcaption>
      {bars.length > 0 && (
        <div
          class="columns"
          role="img"
          aria-label={bars.map(({ size, text }) => `size ${size}: ${text}`).join('; ')}
        >
          {sizes.map(column)}
        </div>
      )}
      {!family.complete && <p class="note">{limitText(family, bars)}</p>}
    </figure>
  );
}
