import type { Measure } from './measure.js';
import { smallestOf } from './set-sizes.js';

export const smallestSplitting: Measure = {
  name: 'smallest-splitting',
  label: 'Smallest splitting set',
  unit: 'nodes',
  shown: 'core',
  better: 'higher',
  read: ({ analysis }) => smallestOf(analysis?.minimalSplittingSets),
};
