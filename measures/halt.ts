import { provenHaltChance } from '../analysis/describe/halt.js';
import { atP, type Measure } from './measure.js';
import { exactly } from './quantity.js';

/** The chance that no quorum is left if each node fails independently. */
export const halt: Measure = {
  name: 'halt',
  label: 'Chance of a halt',
  unit: 'chance',
  shown: 'core',
  better: 'lower',
  dependsOnP: true,
  read({ analysis, p }) {
    if (!analysis || p === undefined) return undefined;
    const { haltProbability, haltEstimate, minimalBlockingSets, clusters, settings } = analysis;
    const smallest = settings.mergeBy === undefined ? minimalBlockingSets?.smallest : undefined;
    const bounds =
      exactly(atP(haltProbability, p)?.probability) ?? (smallest && provenHaltChance(clusters, smallest, p));
    const range = atP(haltEstimate, p);
    if (!bounds && !range) return undefined;
    const isCertain = p === 0 || p === 1 || analysis.quorumIntersection === 'no-quorum';
    return {
      ...(bounds ?? { atLeast: 0, atMost: 1 }),
      estimate: range && { value: range.value, low: range.low, high: range.high, rough: range.rough },
      isCertain: isCertain || undefined,
    };
  },
};
