// Importance sampling: a minimal set that is drawn with chance q counts 1/q.
import { range } from '../../../../model/indexed-fbas.js';
import type { Random } from '../../../../support/random.js';
import type { Oracle } from '../oracle.js';
import { Population } from '../population.js';
import { BlindSpots } from './blind-spots.js';
import type { Counter, Doubts } from './counter.js';
import { greedySets, KNOWN } from './greedy-sets.js';
import { type Hit, Learner } from './learner.js';
import { minimalAmong } from './minimal.js';
import { chanceOf, type Component, draw } from './mixture.js';
import { addTo } from './sizes.js';
import type { Found, Space } from './space.js';

/** A run draws so many sets. A hit costs far more than a miss, so where they are common it draws only so many. */
const RUN = { draws: 1 << 19, hits: 5000 };
const BATCH = 1 << 14;

/** What a run draws from depends on earlier runs alone, and any set can be drawn. So each run is unbiased. */
export class Sampler implements Counter {
  readonly isExact = false;
  readonly met = new Set<number>();
  smallest?: Found;
  private readonly learner: Learner;
  private readonly blindSpots: BlindSpots;
  private readonly batch: Population;

  constructor(
    private readonly oracle: Oracle,
    private readonly space: Space,
    private readonly neighborhoods: readonly number[][],
    private readonly random: Random,
  ) {
    this.learner = new Learner(oracle, space, random);
    this.blindSpots = new BlindSpots(space.universe);
    this.batch = new Population(oracle, BATCH);
    this.learner.addGreedySets(this.findGreedySets());
  }

  run(scale: number): Float64Array {
    const { learner } = this;
    const mixture = learner.nextMixture().map((component) => {
      const draws = Math.min(RUN.draws, RUN.hits / learner.hitRateOf(component));
      return { ...component, share: Math.ceil(component.share * scale * draws) };
    });
    const hits = this.drawHits(mixture);
    const counts = new Float64Array(this.space.universe + 1);
    for (const { sizes, weight } of hits) addTo(counts, sizes, weight);
    learner.addHits(hits, mixture);

    const greedy = this.findGreedySets();
    const probes = greedy.map((found): [Found, number] => [found, learner.weightOf(found)]);
    this.blindSpots.add(counts, probes, learner.counts);
    learner.addGreedySets(greedy);
    return counts;
  }

  doubts(): Doubts {
    return this.blindSpots.doubts();
  }

  /** Each component's share is its number of draws. */
  private drawHits(mixture: readonly Component[]): Hit[] {
    const { space, batch, random } = this;
    const hits: Hit[] = [];
    for (const component of mixture) {
      for (let left = component.share; left > 0; left -= BATCH) {
        const count = Math.min(left, BATCH);
        draw(space, component, batch, count, random);
        for (const set of minimalAmong(batch, count)) {
          const { point, sizes } = this.note(batch, set);
          hits.push({ point, sizes, weight: 1 / chanceOf(mixture, point) });
        }
      }
    }
    return hits;
  }

  private findGreedySets(): Found[] {
    const unmet = range(this.space.variables).filter((variable) => !this.met.has(variable));
    const known = this.learner.someHits(KNOWN).map(({ point }) => this.space.membersOf(point));
    const sets = greedySets(this.oracle, this.neighborhoods, { unmet, known }, this.random);
    return range(sets.count).map((set) => this.note(sets, set));
  }

  private note(sets: Population, set: number): Found {
    const found = this.space.read(sets, set);
    if (found.sizes.least < (this.smallest?.sizes.least ?? Infinity)) this.smallest = found;
    if (this.met.size < this.space.variables) for (const member of sets.members(set)) this.met.add(member);
    return found;
  }
}
