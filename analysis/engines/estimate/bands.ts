// Minimal sets come in distant kinds, and one population keeps to one of them. So each band of sizes gets its own.
import { range } from '../../../model/indexed-fbas.js';
import type { Random } from '../../../support/random.js';
import { clamp } from './interval.js';
import type { Aim } from './pruning.js';
import { sumOf } from './resample.js';
import { logSum, type Tally } from './tally.js';

/** Beyond so many variables a population is costly, so bands grow wider. */
export const MANY_VARIABLES = 100;
/** Damping doubles the cost, so it is used only where less of a population than this would stay near its band. */
const LEAST_UNDAMPED_SHARE = 0.3;
const LEAST_DAMPING = 1e-30;
const PLAIN_AIMS = 6;

/** Where a size lies, on a scale on which band b has its middle at b. A band is as wide as random sets vary in size. */
export function placeOf(size: number, variables: number): number {
  return 2 * Math.sqrt(Math.min(variables, MANY_VARIABLES)) * Math.asin(Math.sqrt(size / variables));
}

/** For a first look, with nothing known: even densities from low to high. */
export function plainAims(variables: number): Aim[] {
  return range(PLAIN_AIMS).map((i) => {
    const density = Math.sin(((i + 0.5) / PLAIN_AIMS) * (Math.PI / 2)) ** 2;
    return {
      logTilt: Math.log(density / (1 - density)),
      densities: new Float64Array(variables).fill(density),
    };
  });
}

/** The slope of a weighted line through the points, or `usual` as far as they are too close to tell. */
function slopeOf(xs: number[], ys: number[], weights: number[], usual: number): number {
  const mean = (values: number[]): number => sumOf(values.map((value, i) => value * weights[i]));
  const [meanX, meanY] = [mean(xs), mean(ys)];
  const covariance = mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY)));
  const variance = mean(xs.map((x) => (x - meanX) ** 2));
  return (covariance + 0.02 * usual) / (variance + 0.02);
}

/** The seen sizes, with how near each is to a band. The nearest has a `distance` of 0, and `weights` add up to 1. */
interface Window {
  sizes: number[];
  distances: number[];
  weights: number[];
}

function windowOf(band: number, { sizes, counts }: Tally): Window {
  const squares = sizes.map((size) => (placeOf(size, counts.length - 1) - band) ** 2);
  const nearest = Math.min(...squares);
  const distances = squares.map((square) => square - nearest);
  // Rare sizes beside a cliff are another kind, and must not mislead the band.
  const logWeights = sizes.map((size, i) => Math.log(counts[size]) / 4 - 1.5 * distances[i]);
  const logTotal = logSum(logWeights);
  return { sizes, distances, weights: logWeights.map((log) => Math.exp(log - logTotal)) };
}

/** Where the histogram is not concave, a tilt favors far sizes even more than the band's own. */
function needsDamping({ sizes, distances }: Window, logTilt: number, { counts }: Tally): boolean {
  const logMasses = sizes.map((size) => Math.log(counts[size]) + size * logTilt);
  const logNear = logSum(logMasses.map((log, i) => log - distances[i] / 4));
  return logNear - logSum(logMasses) < Math.log(LEAST_UNDAMPED_SHARE);
}

function dampingFor({ sizes, distances }: Window, logTilt: number, { counts }: Tally): Float64Array {
  const logMasses = sizes.map((size) => Math.log(counts[size]) + size * logTilt);
  const logOwn = logSum(logMasses.map((log, i) => log - distances[i]));
  const damping = new Float64Array(counts.length).fill(1);
  sizes.forEach((size, i) => {
    const allowed = Math.exp(logOwn - logMasses[i]) / (1 + distances[i]) ** 2;
    damping[size] = clamp(allowed, LEAST_DAMPING, 1);
  });
  return damping;
}

/** Near the tilt that makes a band's sizes equally likely. `logOdds` is that of a variable to be in one of its sets. */
function tiltFor(flatTilt: number, logOdds: number, variables: number, random: Random): number {
  // Sets far larger than their density suggests are hard to reach, so that is tried only now and then.
  if (flatTilt > logOdds) return Math.min(flatTilt, logOdds + 0.7 + 2 * random.next() ** 2);
  // A low tilt lets small sets crowd out the large before these show their worth.
  const raised = flatTilt + random.next() * Math.min(0.7, logOdds - flatTilt);
  return Math.max(raised, -Math.log(variables + 1));
}

/** Densities that are somewhat like the shares, with their odds shifted. */
function densitiesFor(shares: Float64Array, mean: number, shift: number, random: Random): Float64Array {
  const boost = Math.exp(shift + 0.4 * (random.next() - 0.5));
  // Too close a likeness shuts out kinds not yet seen, and over many variables it makes weights uneven.
  const likeness = 0.65 * random.next() * Math.min(1, 50 / shares.length);
  return shares.map((share) => {
    const density = likeness * share + (1 - likeness) * mean;
    return (boost * density) / (boost * density + 1 - density);
  });
}

/**
 * Aims at the sets of a band as they were seen so far. No choice here can bias a count; they only decide its noise.
 * Aims vary by chance, so that a kind which some of them miss shows as a spread between runs.
 */
export function aimAt(band: number, past: Tally, random: Random): Aim {
  const variables = past.counts.length - 1;
  const window = windowOf(band, past);
  const { sizes, weights } = window;
  const shares = new Float64Array(variables);
  sizes.forEach((size, i) => {
    for (let v = 0; v < variables; v++) shares[v] += weights[i] * past.share(size, v);
  });
  const mean = (sumOf(shares) + 0.5) / (variables + 1);
  const logOdds = Math.log(mean / (1 - mean));
  const logCounts = sizes.map((size) => Math.log(past.counts[size]));
  const flatTilt = -slopeOf(sizes, logCounts, weights, -logOdds);
  const logTilt = tiltFor(flatTilt, logOdds, variables, random);

  // Weights stay most even if the odds of being drawn equal the tilt, but far lower odds draw few sets that pass.
  const shift = logTilt - logOdds;
  if (!needsDamping(window, flatTilt, past))
    return { logTilt, densities: densitiesFor(shares, mean, Math.max(shift, -0.7), random) };
  const densities = densitiesFor(shares, mean, clamp(shift, -0.3, 1.2), random);
  return { logTilt, densities, damping: dampingFor(window, logTilt, past) };
}
