import { expect, test } from 'vitest';
import { simulate } from '../simulations/simulator/simulate.js';
import { binomial } from '../simulations/studies/symmetric-tier.js';
import { analyze } from './analyze.js';

const quorumsOf = async (nodes) =>
  (await analyze(await simulate('ideal-open', { nodes }))).families.minimalQuorums;

test('a family of 10^26 sets answers without listing', async () => {
  const family = await quorumsOf(100);
  const [first, second] = family;
  expect(family.count).toBe(294692427022540894366527900n);
  expect(first).toHaveLength(67);
  expect(second).not.toEqual(first);
  expect([family.has(first), family.has(first.slice(1)), family.has([...first, 'stranger'])]).toEqual([
    true,
    false,
    false,
  ]);
  expect(family.containing('3').without('4').count).toBe(binomial(98, 66));
  expect(family.containing('stranger').count).toBe(0n);
  expect(
    family
      .containing('99')
      .sample(20)
      .every((set) => family.has(set) && set.includes('99')),
  ).toBe(true);
});

test('sampling is seeded and uniform', async () => {
  const family = await quorumsOf(7);
  expect(family.sample(5, 1)).toEqual(family.sample(5, 1));
  expect(family.sample(5, 1)).not.toEqual(family.sample(5, 2));
  const times = new Map();
  for (const set of family.sample(21_000)) times.set(set.join(), (times.get(set.join()) ?? 0) + 1);
  expect(times.size).toBe(21);
  // Chi-squared with 20 degrees of freedom exceeds 45.3 once in a thousand.
  expect([...times.values()].reduce((sum, count) => sum + (count - 1000) ** 2 / 1000, 0)).toBeLessThan(45.3);
});

test('iteration goes by size', async () => {
  const { families } = await analyze(await simulate('higher-tier-neighbors', { graph: 'internet-like' }));
  const sizes = Array.from(families.minimalSplittingSets, ({ length }) => length);
  expect(new Set(sizes).size).toBeGreaterThan(2);
  expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
});
