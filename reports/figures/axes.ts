import type { Spec } from '../article.js';

/** At most `most` whole numbers from `from` to `to`, in round steps. */
export function wholeTicks(from: number, to: number, most: number): number[] {
  let step = 1;
  for (let i = 1; (to - from) / step >= Math.max(2, most); i++)
    step = [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** A scale and an axis for counts from 0, with a little room above the greatest. */
export function wholeNumberScale(title: string | string[] | null, greatest: number, pixels: number): Spec {
  const top = Math.max(1, greatest) * 1.08;
  return {
    scale: { domain: [0, top], nice: false },
    axis: { title, values: wholeTicks(0, top, pixels / 18), format: ',d' },
  };
}

/** For counts that lie far apart: logarithmic but for the start, so that it can show 0. */
export function compressedScale(title: string, greatest: number, pixels: number): Spec {
  const top = greatest * 1.25;
  const decades = Math.log10(top + 1);
  const steps = pixels / decades > 32 ? [1, 2, 5] : [1];
  const ticks = wholeTicks(0, decades, Infinity).flatMap((power) => steps.map((step) => step * 10 ** power));
  return {
    scale: { type: 'symlog', domain: [0, top], nice: false },
    axis: {
      title: `${title} (log scale)`,
      values: [0, ...ticks.filter((tick) => tick <= top)],
      format: ',d',
    },
  };
}

function powerOfTen(exponent: number): string {
  if (exponent === 0 || exponent === 1) return String(10 ** exponent);
  return `10${String(exponent)
    .replace('-', '⁻')
    .replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)])}`;
}

/** Numbers as the axes write them: 3.7e+17 becomes 3.7·10¹⁷. */
export function withPowersOfTen(text: string): string {
  return text.replace(/(?<=\d)e([-+]\d+)/g, (_, exponent: string) => `·${powerOfTen(Number(exponent))}`);
}

/** A logarithmic scale with ticks at powers of ten. */
export function logScale(title: string, [low, high]: [number, number], pixels: number): Spec {
  const exponents = wholeTicks(Math.ceil(Math.log10(low)), Math.floor(Math.log10(high)), pixels / 15);
  const labels = Object.fromEntries(exponents.map((exponent) => [exponent, powerOfTen(exponent)]));
  return {
    scale: { type: 'log', domain: [low, high], nice: false },
    axis: {
      title,
      values: exponents.map((exponent) => 10 ** exponent),
      labelExpr: `${JSON.stringify(labels)}[round(log(datum.value) / LN10)]`,
      labelOverlap: false,
    },
  };
}

export const greatestOf = (values: Iterable<number>, floor = -Infinity): number =>
  [...values].reduce((a, b) => Math.max(a, b), floor);
export const leastOf = (values: Iterable<number>, ceiling = Infinity): number =>
  [...values].reduce((a, b) => Math.min(a, b), ceiling);

const DAY_MS = 86_400_000;

/** The most ticks in round steps of days, months or years whose labels fit side by side. */
function timeTicks(first: number, last: number, pixels: number): { values: number[]; format: string } {
  const monthOf = (time: number): number =>
    12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();
  const multiples = (step: number, from: number, to: number): number[] =>
    wholeTicks(from / step, to / step, Infinity).map((i) => i * step);
  const fits = (days: number, labelWidth: number): boolean =>
    (pixels * days * DAY_MS) / (last - first) >= labelWidth;
  const days = [1, 2, 3, 5, 7, 10, 14, 21].find((step) => fits(step, 60));
  if (days) return { values: multiples(days * DAY_MS, first, last), format: '%Y-%m-%d' };
  const steps = [1, 2, 3, 4, 6, 12, 24, 36, 60, 120, 240, 600];
  const months = steps.find((step) => fits(30 * step, step < 12 ? 44 : 30)) ?? 1200;
  const starts = multiples(months, monthOf(first), monthOf(last)).map((month) =>
    Date.UTC(Math.floor(month / 12), month % 12),
  );
  return { values: starts.filter((time) => time >= first), format: months < 12 ? '%Y-%m' : '%Y' };
}

/** A time axis for days written YYYY-MM-DD. It is in UTC, so a figure is the same in every time zone. */
export function timeScale(days: readonly string[], pixels: number): Spec {
  const [first, last] = [leastOf(days.map(Date.parse)), greatestOf(days.map(Date.parse))];
  const margin = Math.max(0.03 * (last - first), DAY_MS);
  const domain = [first - margin, last + margin];
  const round = timeTicks(domain[0], domain[1], pixels);
  // One tick gives no scale, so a narrow axis names its ends.
  const ticks =
    round.values.length > 1
      ? round
      : { values: [first, last], format: last - first > 60 * DAY_MS ? '%Y-%m' : '%Y-%m-%d' };
  return {
    type: 'temporal',
    scale: { type: 'utc', domain },
    axis: { title: 'Date', ...ticks, labelFlush: false },
  };
}
