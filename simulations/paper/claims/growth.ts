export interface Measurement {
  nodes: number;
  seconds: number;
}

export interface Growth {
  from: number;
  to: number;
  /** By which each further node multiplies the time, in the best exponential fit. */
  factor: number;
  /** Of the best power law. */
  degree: number;
  shape: 'exponential' | 'polynomial' | 'unclear';
}

const FEWEST_SIZES = 4;
// Noise can bend a few timings either way, so a curve must also be steeper than this power of n.
export const STEEP_DEGREE = 6;

/** Least squares: the slope, and the squared error that is left. */
function fitLine(xs: readonly number[], ys: readonly number[]): { slope: number; error: number } {
  const centered = (values: readonly number[]): number[] => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const x = centered(xs);
  const y = centered(ys);
  const slope = dot(x, y) / dot(x, x);
  return { slope, error: dot(y, y) - slope * dot(x, y) };
}

/**
 * Holds an exponential curve against the best power law, over the larger half of the sizes, where overhead
 * matters least. No threshold on the growth alone can tell them apart: some power is steeper over any range.
 */
export function growthOf(series: readonly Measurement[]): Growth | undefined {
  if (series.length < FEWEST_SIZES) return undefined;
  const larger = series.slice(-Math.max(FEWEST_SIZES, Math.ceil(series.length / 2)));
  const sizes = larger.map(({ nodes }) => nodes);
  const logTimes = larger.map(({ seconds }) => Math.log(seconds));
  const exponential = fitLine(sizes, logTimes);
  const power = fitLine(sizes.map(Math.log), logTimes);
  const bendsUp = exponential.error < power.error;
  const isSteep = power.slope > STEEP_DEGREE;
  let shape: Growth['shape'] = 'unclear';
  if (bendsUp && isSteep) shape = 'exponential';
  if (!bendsUp && !isSteep) shape = 'polynomial';
  return {
    from: sizes[0],
    to: sizes[sizes.length - 1],
    factor: Math.exp(exponential.slope),
    degree: power.slope,
    shape,
  };
}
