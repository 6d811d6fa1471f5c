import type { Measure } from './measure.js';
import { smallestOf } from './set-sizes.js';

export const smallestBlocking: Measure = {
  name: 'smallest-blocking',
  label: 'Smallest blocking set',
  unit: 'nodes',
  shown: 'core',
  better: 'higher',
  read: ({ analysis }) => smallestOf(analysis?.minimalBlockingSets),
};
