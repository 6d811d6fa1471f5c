import type { Measure } from './measure.js';
import { exactly } from './quantity.js';

export const rounds: Measure = {
  name: 'rounds',
  label: 'Rounds',
  unit: 'rounds',
  none: 'unsettled',
  read: ({ run }) => run && (run.settled ? exactly(run.rounds) : null),
};
