// How many sets there are of each size, as a polynomial: joining sets multiplies, and alternatives add.

/** `counts[i]` sets have `least + i` members. */
export interface Sizes {
  least: number;
  counts: readonly number[];
}

export const EMPTY_SET: Sizes = { least: 0, counts: [1] };
export const ONE_NODE: Sizes = { least: 1, counts: [1] };

export function product(factors: readonly Sizes[]): Sizes {
  let least = 0;
  let scale = 1;
  let counts = EMPTY_SET.counts;
  for (const factor of factors) {
    least += factor.least;
    if (factor.counts.length === 1) scale *= factor.counts[0];
    else counts = convolution(counts, factor.counts);
  }
  return { least, counts: scale === 1 ? counts : counts.map((count) => count * scale) };
}

export function convolution(first: ArrayLike<number>, second: ArrayLike<number>): number[] {
  const both = new Array<number>(first.length + second.length - 1).fill(0);
  for (let i = 0; i < first.length; i++)
    for (let j = 0; j < second.length; j++) both[i + j] += first[i] * second[j];
  return both;
}

function sum(first: Sizes, second: Sizes): Sizes {
  const least = Math.min(first.least, second.least);
  const end = Math.max(first.least + first.counts.length, second.least + second.counts.length);
  const counts = new Float64Array(end);
  addTo(counts, first, 1);
  addTo(counts, second, 1);
  return { least, counts: Array.from(counts.subarray(least)) };
}

/** For each k, the ways to take a set from exactly k of the entries. */
export function combinations(entries: readonly Sizes[]): Sizes[] {
  const ways = [EMPTY_SET];
  for (const entry of entries) {
    const more = ways.map((fewer) => product([fewer, entry]));
    more.forEach((sizes, k) => (ways[k + 1] = k + 1 < more.length ? sum(ways[k + 1], sizes) : sizes));
  }
  return ways;
}

export function addTo(histogram: Float64Array, { least, counts }: Sizes, weight: number): void {
  for (let i = 0; i < counts.length; i++) histogram[least + i] += weight * counts[i];
}

/** The sum over the sets of what one of their size is worth. */
export function worthOf({ least, counts }: Sizes, bySize: Float64Array): number {
  let worth = 0;
  for (let i = 0; i < counts.length; i++) worth += counts[i] * bySize[least + i];
  return worth;
}
