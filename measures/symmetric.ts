import type { Measure } from './measure.js';

/** The smallest sizes in a flat, symmetric top tier of as many nodes. */
export const symmetricSizes: Measure[] = ['blocking', 'splitting'].map((family) => ({
  name: `symmetric-${family}`,
  label: `Symmetric ${family}`,
  unit: 'nodes',
  beside: `smallest-${family}`,
}));
