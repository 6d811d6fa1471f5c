import type { Measure } from './measure.js';
import { boundsOf } from './quantity.js';

const sizeOf = (family: string, key: 'smallestBlocking' | 'smallestSplitting'): Measure => ({
  name: `mix-${family}`,
  label: `Worst mix: ${family}`,
  unit: 'nodes',
  shown: 'series',
  read: ({ rollout }) => rollout && (boundsOf(rollout[key]) ?? null),
});

/** The smallest sets of any mix of a network with the one before it. Splitting is 0 if a mix lacks intersection. */
export const worstMixSizes: Measure[] = [
  sizeOf('blocking', 'smallestBlocking'),
  sizeOf('splitting', 'smallestSplitting'),
];
