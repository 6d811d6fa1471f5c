// Learns where the minimal sets are. Nothing here can bias a count; it only decides the noise.
import type { Random } from '../../../../support/random.js';
import type { Oracle } from '../oracle.js';
import { Population } from '../population.js';
import { resample, sumOf } from '../resample.js';
import { componentAround, fitGroups, fitMixture, type Target } from './fit.js';
import { chanceOf, chanceUnder, type Component } from './mixture.js';
import { addTo, worthOf } from './sizes.js';
import type { Found, Space } from './space.js';
import { swapMembers } from './swaps.js';

const KEPT = { hits: 2000, greedy: 640 };
const SWAPS = 20;
const FIRST_HIT_RATE = 0.1;
/** Each run moves the kept hits at least this share of the way. */
const LEAST_LEARNING = 0.1;
/** No hit counts for more than one of so many, or a single heavy one would take over a fit. */
const FEWEST_HITS = 150;
/** Narrow components, for the kinds of set. In each run so many of them start anew. */
const KINDS = { components: 24, restarts: 4 };
/** What they are fitted to: all sets alike, all sizes alike, and the greedy sets that are hardly ever drawn. */
const ATTENTION = { total: 0.45, sizes: 0.35, greedy: 0.2 };
/**
 * The shares of the draws. Most sets of a real core belong to countless small kinds, which narrow components
 * miss and then leave to a few heavy hits. So most draws come from broad ones: of all sets, and of bands of sizes.
 */
const DRAWS = { kinds: 0.3, total: 0.4, bands: 0.3 };

/** A minimal set that was drawn, and how many such it stands for. */
export interface Hit extends Found {
  weight: number;
}

function scaled(weights: readonly number[], total: number): number[] {
  const sum = sumOf(weights);
  return weights.map((weight) => (sum > 0 ? total * (weight / sum) : 0));
}

/** The weights as shares, the largest cut down until none is above one in `FEWEST_HITS`. */
function cappedShares(weights: readonly number[]): number[] {
  const sorted = Float64Array.from(weights).sort();
  let below = 0;
  let cap = sorted.find((weight) => weight > 0) ?? 0;
  sorted.forEach((weight, i) => {
    below += weight;
    const room = FEWEST_HITS - (sorted.length - 1 - i);
    if (room > 0 && weight > 0 && weight <= below / room) cap = below / room;
  });
  const capped = weights.map((weight) => Math.min(weight, cap));
  return scaled(capped, 1);
}

function targetsOf(sets: readonly Found[], weights: readonly number[]): Target[] {
  return sets.map(({ point }, i) => ({ point, weight: weights[i] }));
}

export class Learner {
  /** The number of sets of each size, as the recent runs have it. */
  readonly counts: Float64Array;
  /** What the last run drew from, with the number of draws as each component's share. */
  private drawn: readonly Component[] = [];
  private hits: Hit[] = [];
  private greedy: Found[] = [];
  private kinds: Component[] = [];
  private runs = 0;

  constructor(
    private readonly oracle: Oracle,
    private readonly space: Space,
    private readonly random: Random,
  ) {
    this.counts = new Float64Array(space.universe + 1);
  }

  /** How many sets a draw of this one would have stood for in the last run. */
  weightOf({ point }: Found): number {
    return 1 / chanceOf(this.drawn, point);
  }

  /** About which share of a component's draws are minimal sets. Before the first run, a high guess. */
  hitRateOf(component: Component): number {
    if (this.runs === 0) return FIRST_HIT_RATE;
    let rate = 0;
    for (const { point, weight } of this.hits) rate += weight * chanceUnder(component, point);
    return Math.min(1, rate);
  }

  addHits(hits: readonly Hit[], drawn: readonly Component[]): void {
    this.drawn = drawn;
    this.runs++;
    const share = Math.max(LEAST_LEARNING, 1 / this.runs);
    for (const hit of this.hits) hit.weight *= 1 - share;
    for (const hit of hits) this.hits.push({ ...hit, weight: hit.weight * share });
    this.counts.forEach((count, size) => (this.counts[size] = count * (1 - share)));
    for (const { sizes, weight } of hits) addTo(this.counts, sizes, weight * share);
  }

  /** The sets that are hardly ever drawn multiply, until a component has learned to draw them. */
  addGreedySets(sets: readonly Found[]): void {
    const all = [...sets, ...this.greedy];
    const kept = this.pick(all, cappedShares(this.neglectOf(all)), Math.min(KEPT.greedy, this.greedy.length));
    this.greedy = [...sets, ...kept];
  }

  someHits(count: number): Hit[] {
    return this.pick(this.hits, this.sharesOfHits().attention, Math.min(count, this.hits.length));
  }

  /** The mixture for the next run. Its shares add up to at most 1. */
  nextMixture(): Component[] {
    this.resampleHits();
    this.hits = this.moved(this.hits);
    this.greedy = this.moved(this.greedy);
    const { ofTotal, ofSizes } = this.sharesOfHits();
    const kinds = this.fitKinds();
    if (this.hits.length === 0) return kinds;
    const total = fitGroups(this.space, [targetsOf(this.hits, ofTotal)]).mixture;
    const bands = fitGroups(this.space, this.bandsOf(ofSizes)).mixture;
    const withShare = (mixture: Component[], whole: number): Component[] =>
      mixture.map(({ chances, share }) => ({ chances, share: share * whole }));
    return [
      ...withShare(kinds, DRAWS.kinds),
      ...withShare(total, DRAWS.total),
      ...withShare(bands, DRAWS.bands),
    ];
  }

  /** What one set is worth, by size: as a share of all, and as a share of its size. */
  private worths(): Float64Array[] {
    const total = Math.max(1, sumOf(this.counts));
    return [this.counts.map(() => 1 / total), this.counts.map((count) => 1 / Math.max(1, count))];
  }

  private sharesOfHits(): Record<'ofTotal' | 'ofSizes' | 'attention', number[]> {
    const [ofTotal, ofSizes] = this.worths().map((worth) =>
      cappedShares(this.hits.map(({ sizes, weight }) => weight * worthOf(sizes, worth))),
    );
    const attention = ofTotal.map((share, i) => ATTENTION.total * share + ATTENTION.sizes * ofSizes[i]);
    return { ofTotal, ofSizes, attention };
  }

  /** How much of the total, and of its size, one draw of each set would stand for. */
  private neglectOf(sets: readonly Found[]): number[] {
    const [ofTotal, ofSize] = this.worths();
    return sets.map((found) => {
      const weight = this.weightOf(found);
      const share = (worth: Float64Array): number => Math.min(1, weight * worthOf(found.sizes, worth));
      return share(ofTotal) + share(ofSize) / 3;
    });
  }

  private pick<T>(items: readonly T[], weights: readonly number[], count: number): T[] {
    return Array.from(resample(Float64Array.from(weights), this.random, count), (i) => items[i]);
  }

  private resampleHits(): void {
    if (this.hits.length === 0) return;
    const copies = scaled(this.sharesOfHits().attention, KEPT.hits);
    const parents = resample(Float64Array.from(copies), this.random, KEPT.hits);
    this.hits = Array.from(parents, (i) => ({ ...this.hits[i], weight: this.hits[i].weight / copies[i] }));
  }

  private moved<T extends Found>(found: readonly T[]): T[] {
    const { space } = this;
    const sets = new Population(this.oracle, found.length);
    found.forEach(({ point }, set) => space.write(point, sets, set));
    swapMembers(sets, space.ways, SWAPS, this.random);
    return found.map((each, set) => ({ ...each, ...space.read(sets, set) }));
  }

  private fitKinds(): Component[] {
    const { space, hits, greedy } = this;
    const all = [...hits, ...greedy];
    const neglect = this.neglectOf(all);
    const ofGreedy = scaled(neglect.slice(hits.length), ATTENTION.greedy);
    const weights = scaled([...this.sharesOfHits().attention, ...ofGreedy], 1);
    const targets = targetsOf(all, weights);

    const kept = this.kinds.toSorted((a, b) => b.share - a.share).slice(0, KINDS.components - KINDS.restarts);
    const needs = weights.map((weight, i) => weight * neglect[i]);
    const centers = new Set(this.pick(all, needs, KINDS.components - kept.length));
    const started = Array.from(centers, ({ point }) => ({
      ...componentAround(space, point, targets),
      share: 1 / KINDS.components,
    }));
    const { components, mixture } = fitMixture(space, [...kept, ...started], targets);
    this.kinds = components;
    return mixture;
  }

  /** A band is about as wide as random sets vary in size. */
  private bandsOf(weights: readonly number[]): Target[][] {
    const { universe } = this.space;
    const bands = new Map<number, Target[]>();
    this.hits.forEach(({ point, sizes }, i) => {
      const band = Math.round(1.25 * Math.sqrt(universe) * Math.asin(Math.sqrt(sizes.least / universe)));
      const targets = bands.get(band) ?? [];
      targets.push({ point, weight: weights[i] });
      bands.set(band, targets);
    });
    return [...bands.values()];
  }
}
