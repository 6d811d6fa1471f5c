import { uniformBigInt } from 'pure-rand/distribution/uniformBigInt';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** Spreads a text over 32 bits. The generator's own seeding would give related streams for related seeds. */
function hash(text: string, salt: number): number {
  let h = Math.imul(salt, 0x9e3779b1);
  for (let i = 0; i < text.length; i++) {
    h = Math.imul(h ^ text.charCodeAt(i), 0x85ebca6b);
    h ^= h >>> 13;
  }
  h = Math.imul(h ^ (h >>> 16), 0xc2b2ae35);
  return h ^ (h >>> 15);
}

/** A seeded stream of random numbers. Streams of one seed with different purposes are independent. */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(seed: number, purpose: string) {
    this.generator = xoroshiro128plusFromState([1, 2, 3, 4].map((salt) => hash(`${seed}/${purpose}`, salt)));
  }

  /** Uniform in [0, 1). */
  readonly next = (): number => uniformFloat64(this.generator);

  /** Uniform in [0, 1) in steps of 2⁻³², at half the cost. */
  coarse(): number {
    return (this.generator.next() >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  bigintBelow(bound: bigint): bigint {
    return uniformBigInt(this.generator, 0n, bound - 1n);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: Iterable<T>): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

/** Adds to a set until it has `size` items, from a pool in which an item stands once for each unit of its weight. */
export function drawDistinct<T>(
  pool: readonly T[],
  size: number,
  next: () => number,
  drawn = new Set<T>(),
): Set<T> {
  for (let misses = 0, left = pool; drawn.size < size && left.length > 0;) {
    const item = left[Math.floor(next() * left.length)];
    if (!drawn.has(item)) drawn.add(item);
    // Only when the drawn hold most of the weight is it worth taking them out.
    else if (++misses % 32 === 0) left = left.filter((each) => !drawn.has(each));
  }
  return drawn;
}
