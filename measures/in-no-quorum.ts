import type { Measure } from './measure.js';
import { exactly } from './quantity.js';

export const inNoQuorum: Measure = {
  name: 'in-no-quorum',
  label: 'In no quorum',
  unit: 'share',
  shown: 'all-nodes',
  keepsOneNodeQuorums: true,
  better: 'lower',
  read: ({ everyone }) => exactly(everyone?.shareInNoQuorum),
};
