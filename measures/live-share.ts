import type { Measure } from './measure.js';
import { exactly } from './quantity.js';

export const liveShare: Measure = {
  name: 'live-share',
  label: 'Live share',
  unit: 'share',
  shown: 'all-nodes',
  keepsOneNodeQuorums: true,
  better: 'higher',
  dependsOnP: true,
  read({ everyone }) {
    const estimate = everyone?.liveShare;
    if (!estimate) return undefined;
    return estimate.low === estimate.high ? exactly(estimate.value) : { atLeast: 0, atMost: 1, estimate };
  },
};
