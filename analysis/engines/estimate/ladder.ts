import type { Random } from '../../../support/random.js';
import { type CascadeOracle, LANES } from './oracle.js';
import { ThinSets } from './thinning.js';

/** The share of the sets that should survive a rung. */
const SURVIVAL = { least: 0.2, most: 0.5, tries: 8 };
/** A double ends here. */
const LEAST_LOG_CHANCE = -690;
/** From this length of its program on, an oracle is so slow that many small runs say more than a few large ones. */
const COSTLY_LENGTH = 20_000;
/** The moves of one rung take about so many words of program in all, but are never fewer than this. */
const MOVES = { words: 3_000_000, least: 4 };

/**
 * Densities that lead down to small chances. They come from a pilot of their own, which goes on as far as it is
 * asked to, since a run that chose its steps itself would be biased.
 */
export class Ladder {
  private readonly rungs: number[] = [];
  private readonly pilot: ThinSets;
  private readonly count: number;
  private readonly moves: number;
  /** The logarithm of the ratio of the last two densities. */
  private stride = Infinity;

  constructor(
    private readonly oracle: CascadeOracle,
    private readonly random: Random,
  ) {
    const thorough = Math.ceil(2 * Math.log2(oracle.size + 1));
    this.count = oracle.length > COSTLY_LENGTH ? LANES : 4 * LANES;
    this.moves = Math.min(thorough, Math.max(MOVES.least, Math.round(MOVES.words / oracle.length)));
    this.pilot = new ThinSets(oracle, LANES, random);
  }

  /** Adds a rung on the way to a density, or that density itself. Tells whether nothing more is to be planned. */
  extend(target: number): boolean {
    const { pilot } = this;
    if (pilot.density <= target || pilot.logChance < LEAST_LOG_CHANCE) return true;
    const longest = Math.log(pilot.density / target);
    let [tooShort, tooLong] = [0, Infinity];
    for (let tries = 1; ; tries++) {
      const stride = Math.min(this.stride, longest);
      const density = stride === longest ? target : pilot.density * Math.exp(-stride);
      const share = pilot.try(density);
      const isFarEnough = density === target || share <= SURVIVAL.most || tries >= SURVIVAL.tries;
      if (share >= SURVIVAL.least && isFarEnough) {
        pilot.accept(density);
        pilot.mix(this.moves);
        this.rungs.push(density);
        return density === target;
      }
      if (share < SURVIVAL.least) tooLong = stride;
      else tooShort = stride;
      this.stride = tooLong === Infinity ? 2 * stride : (tooShort + tooLong) / 2;
    }
  }

  reaches(density: number): boolean {
    return this.rungs.includes(density);
  }

  /** One unbiased run: the chance of passing at each rung down to this one. It is 0 once no set has survived. */
  descend(target: number): Map<number, number> {
    const rungs = this.rungs.filter((density) => density >= target);
    const chances = new Map(rungs.map((density) => [density, 0]));
    const sets = new ThinSets(this.oracle, this.count, this.random);
    for (const density of rungs) {
      const share = sets.try(density);
      if (share === 0) break;
      sets.accept(density);
      chances.set(density, Math.exp(sets.logChance));
      if (share < 1 && density > target) sets.mix(this.moves);
    }
    return chances;
  }
}
