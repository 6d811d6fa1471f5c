import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../analysis/analyze.js';
import { bruteForce } from '../testing/brute-force.js';
import { check, systems } from '../testing/systems.js';
import { neededMeasures } from './all.js';
import { fork } from './fork.js';

const p = 0.2;

function trueChance(fbas) {
  const sets = bruteForce(fbas).minimalSplittingSets;
  const ids = fbas.nodes.map(({ id }) => id);
  return ids
    .reduce((all, id) => all.flatMap((liars) => [liars, [...liars, id]]), [[]])
    .filter((liars) => sets.some((set) => set.every((id) => liars.includes(id))))
    .reduce((sum, { length }) => sum + p ** length * (1 - p) ** (ids.length - length), 0);
}

test('the estimate that is read is the one for the given p', () => {
  const forkEstimate = [0.01, 0.05].map((each) => ({ p: each, value: each, low: 0, high: 1 }));
  expect(fork.read({ analysis: { settings: {}, forkEstimate }, p: 0.05 }).estimate.value).toBe(0.05);
});

test('a study gets the exact chance of a fork from the diagram, and bounds that hold without it', () =>
  check(
    fc.asyncProperty(systems(6), async (fbas) => {
      const analysis = await analyze(fbas, { ...neededMeasures(), failureProbabilities: [p] });
      const chance = trueChance(fbas);
      const exact = fork.read({ analysis, p });
      expect(exact.atLeast).toBeCloseTo(chance, 12);
      expect(exact.atMost).toBe(exact.atLeast);
      const bounds = fork.read({ analysis: { ...analysis, forkProbability: undefined }, p });
      expect(bounds.atLeast).toBeLessThanOrEqual(chance + 1e-12);
      expect(bounds.atMost).toBeGreaterThanOrEqual(chance - 1e-12);
    }),
    80,
  ));
