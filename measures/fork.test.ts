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
