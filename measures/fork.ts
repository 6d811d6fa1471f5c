import { chanceOfFailures } from '../analysis/describe/halt.js';
import type { AnalysisResult } from '../analysis/result.js';
import { atP, type Measure } from './measure.js';
import { exactly, type Quantity } from './quantity.js';

/** A fork is possible if the smallest known splitting set lies, and takes at least the proven number of liars. */
function provenChance(analysis: AnalysisResult, p: number): Quantity | undefined {
  const { minimalSplittingSets: family, clusters, groups, settings } = analysis;
  if (!family || settings.viewpoint !== undefined) return undefined;
  if (!family.smallest) return exactly(0);
  const { atLeast, atMost } = family.smallest;
  const isOfCore = family.scope === 'core' && !settings.byzantine?.length;
  const members = groups?.length ?? clusters.reduce((sum, { size }) => sum + size, 0);
  return {
    atLeast: atMost === undefined ? 0 : p ** atMost,
    atMost: isOfCore ? chanceOfFailures(members, atLeast, p) : 1,
  };
}

/** The chance that the Byzantine nodes contain a splitting set, if each node, or else each group, is one independently. */
export const fork: Measure = {
  name: 'fork',
  label: 'Chance of a fork',
  unit: 'chance',
  shown: 'core',
  dependsOnP: true,
  read({ analysis, p }) {
    if (!analysis || p === undefined) return undefined;
    const { forkProbability, forkEstimate, minimalSplittingSets: family, quorumIntersection } = analysis;
    const bounds = exactly(atP(forkProbability, p)?.probability) ?? provenChance(analysis, p);
    const range = atP(forkEstimate, p);
    if (!bounds && !range) return undefined;
    const isCertain = p === 0 || p === 1 || quorumIntersection === 'broken' || (family && !family.smallest);
    return {
      ...(bounds ?? { atLeast: 0, atMost: 1 }),
      ...(range && {
        estimate: { value: range.value, low: range.low, high: range.high, rough: range.rough },
      }),
      ...(isCertain && { isCertain }),
    };
  },
};
