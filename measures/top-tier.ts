import type { Measure } from './measure.js';
import { boundsOf, exactly } from './quantity.js';

export const topTier: Measure = {
  name: 'top-tier',
  label: 'Top tier',
  unit: 'nodes',
  shown: 'core',
  read: ({ analysis }) => exactly(analysis?.topTier?.length) ?? boundsOf(analysis?.topTierBounds),
};
