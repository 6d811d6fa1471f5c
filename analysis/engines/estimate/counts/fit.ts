// Fits a mixture to weighted sets, by expectation-maximization.
import { sumOf } from '../resample.js';
import { chanceUnder, type Component } from './mixture.js';
import type { Choice, Point, Space } from './space.js';

const ITERATIONS = 2;
/** What a component has seen is smoothed as if it had also seen so many random sets. */
const PRIOR_SETS = 2;
/** Options with equally many members are told apart only once there are about so many sets for each. */
const SETS_PER_OPTION = 10;
/** A new component starts from so many sets. */
const NEAREST = 8;
/** A blurred copy of each component draws about so many factors at random, to meet the kinds of set nearby. */
const BLURRED = { factors: 20, most: 0.5, share: 0.2 };

export interface Target {
  point: Point;
  weight: number;
}

export interface Fit {
  /** To go on from. */
  components: Component[];
  /** To draw from: those, and their blurred copies. The shares add up to 1. */
  mixture: Component[];
}

/** Each variable with the density, but no option is all but ruled out. */
function priorOf({ options }: Choice, density: number): number[] {
  if (options.length === 2) return [1 - density, density];
  const size = options[options.length - 1].members.length;
  return options.map(({ members: { length }, logWays }) => {
    const binomial = Math.exp(logWays + length * Math.log(density) + (size - length) * Math.log1p(-density));
    return 0.8 * binomial + 0.2 / options.length;
  });
}

/** Moves the shares of an inner set's options towards depending on the number of members alone. */
function evenOut({ classes, options }: Choice, shares: Float64Array, sets: number): void {
  if (classes.length === 1) return;
  const levels = options[options.length - 1].members.length + 1;
  const [seen, ways] = [new Float64Array(levels), new Float64Array(levels)];
  options.forEach(({ members, logWays }, option) => {
    seen[members.length] += shares[option];
    ways[members.length] += Math.exp(logWays);
  });
  const kept = sets / (sets + SETS_PER_OPTION * options.length);
  options.forEach(({ members: { length }, logWays }, option) => {
    shares[option] = kept * shares[option] + ((1 - kept) * seen[length] * Math.exp(logWays)) / ways[length];
  });
}

/** The sets that one component is fitted to. */
class Tally {
  total = 0;
  private squares = 0;
  private readonly weights: Float64Array;

  constructor(private readonly space: Space) {
    this.weights = new Float64Array(space.options.length);
  }

  add(point: Point, weight: number): void {
    for (const option of point) this.weights[option] += weight;
    this.total += weight;
    this.squares += weight ** 2;
  }

  /** `blur` is the least chance that a factor is drawn at random, with the density of these sets. */
  component(blur = 0): Component {
    const { space, weights, total } = this;
    const sets = total ** 2 / this.squares;
    const smoothing = Math.max(blur, PRIOR_SETS / (sets + 2 * PRIOR_SETS));
    let members = 0;
    for (let i = 0; i < weights.length; i++) members += weights[i] * space.options[i].members.length;
    const density = (members / total + 0.5) / (space.variables + 1);
    const chances = new Float64Array(weights.length);
    for (const { offset, options, factors } of space.tables) {
      chances[offset] = 1;
      let stride = 1;
      for (const factor of factors) {
        const { length } = factor.options;
        const shares = new Float64Array(length);
        for (let i = 0; i < options.length; i++)
          shares[((i / stride) | 0) % length] += weights[offset + i] / total;
        evenOut(factor, shares, sets);
        const prior = priorOf(factor, density);
        for (let option = length - 1; option >= 0; option--) {
          const chance = smoothing * prior[option] + (1 - smoothing) * shares[option];
          for (let i = 0; i < stride; i++)
            chances[offset + option * stride + i] = chances[offset + i] * chance;
        }
        stride *= length;
      }
    }
    return { share: total, chances };
  }
}

function talliesOf(space: Space, components: readonly Component[], targets: readonly Target[]): Tally[] {
  const tallies = components.map(() => new Tally(space));
  const chances = new Float64Array(components.length);
  for (const { point, weight } of targets) {
    for (let k = 0; k < chances.length; k++)
      chances[k] = components[k].share * chanceUnder(components[k], point);
    const chance = sumOf(chances);
    for (let k = 0; k < chances.length; k++)
      if (chances[k] > 0.01 * chance) tallies[k].add(point, weight * (chances[k] / chance));
  }
  return tallies.filter(({ total }) => total > 1e-9);
}

function tallyOf(space: Space, targets: readonly Target[]): Tally {
  const tally = new Tally(space);
  for (const { point, weight } of targets) tally.add(point, weight);
  return tally;
}

function fitOf(space: Space, tallies: readonly Tally[]): Fit {
  const factors = space.tables.reduce((sum, table) => sum + table.factors.length, 0);
  const blur = Math.min(BLURRED.most, BLURRED.factors / factors);
  const total = sumOf(tallies.map((tally) => tally.total));
  const components = tallies.map((tally) => ({ ...tally.component(), share: tally.total / total }));
  const mixture = components.flatMap(({ share, chances }, k) => [
    { chances, share: share * (1 - BLURRED.share) },
    { chances: tallies[k].component(blur).chances, share: share * BLURRED.share },
  ]);
  return { components, mixture };
}

/** A component for a set and the targets that are most like it. */
export function componentAround(space: Space, center: Point, targets: readonly Target[]): Component {
  const kernel = tallyOf(space, [{ point: center, weight: 1 }]).component();
  const likeness = Float64Array.from(targets, ({ point }) => chanceUnder(kernel, point));
  const least = likeness.toSorted().at(-Math.min(NEAREST, targets.length)) ?? 0;
  const nearest = targets.filter((_, i) => likeness[i] >= least).map(({ point }) => ({ point, weight: 1 }));
  return tallyOf(space, nearest).component();
}

/** Improves the components. Those that serve no target are dropped. */
export function fitMixture(space: Space, components: readonly Component[], targets: readonly Target[]): Fit {
  let tallies = talliesOf(space, components, targets);
  for (let done = 1; done < ITERATIONS; done++) {
    const improved = tallies.map((tally) => tally.component());
    tallies = talliesOf(space, improved, targets);
  }
  return fitOf(space, tallies);
}

/** One component for each group of targets, with the group's weight as its share. */
export function fitGroups(space: Space, groups: readonly Target[][]): Fit {
  const tallies = groups.map((targets) => tallyOf(space, targets));
  return fitOf(
    space,
    tallies.filter(({ total }) => total > 1e-9),
  );
}
