import type { Measure } from './measure.js';
import { exactly } from './quantity.js';

const sizeOf = (key: 'mean' | 'median' | 'max'): Measure => ({
  name: `quorum-set-${key}`,
  label: `Quorum set: ${key}`,
  unit: 'validators',
  keepsOneNodeQuorums: true,
  read: ({ everyone }) => exactly(everyone?.quorumSetSize[key]),
});

/** How many different validators a node names. */
export const quorumSetSizes: Measure[] = [
  { ...sizeOf('mean'), shown: 'all-nodes', better: 'lower' },
  sizeOf('median'),
  sizeOf('max'),
];
