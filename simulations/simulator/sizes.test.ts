import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratch } from '../../testing/run.js';
import { simulate, simulateWithin } from './simulate.js';
import { expand } from '../sweep/expand.js';
import { readExperiment } from '../sweep/experiment-file.js';

const folder = scratch({ 'p.cjs': 'exports.configure = () => ({ threshold: 0, validators: [] });' });
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

async function cellsOf(keys) {
  const text = JSON.stringify({ graphs: 'complete', policies: join(folder, 'p.cjs'), ...keys });
  return expand(await readExperiment(join(scratch({ 'e.yaml': text }), 'e.yaml'), {}), folder, {});
}

test.each([
  ['seed ranges', { seeds: upTo(1000).map((i) => `${i * 5e5}..${i * 5e5 + 499_999}`) }],
  ['parameters', { params: Object.fromEntries(upTo(40).map((i) => [`p${i}`, [1, 2]])) }],
  ['thresholds', { params: { a: upTo(700), b: upTo(700) }, thresholds: upTo(1000).map((i) => i / 1000) }],
  ['graphs', { seeds: '1..300000', graphs: ['complete', 'tiered'] }],
])('too many %s are refused before they are expanded', (_, keys) =>
  expect(cellsOf(keys)).rejects.toThrow(/limit of 500,000 cells/),
);

test('values that repeat count once', async () => {
  const params = Object.fromEntries(upTo(40).map((i) => [`p${i}`, [1, 1]]));
  expect(await cellsOf({ params })).toHaveLength(1);
});

test('overlapping seed ranges give each seed once, in the order given', async () => {
  const range = fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 9 }));
  const property = fc.asyncProperty(fc.array(range, { minLength: 1 }), async (ranges) => {
    const cells = await cellsOf({ seeds: ranges.map(([from, size]) => `${from + 1}..${from + size}`) });
    const all = ranges.flatMap(([from, size]) => upTo(size).map((i) => from + i));
    expect(cells.map(({ seed }) => seed)).toEqual([...new Set(all)]);
  });
  await fc.assert(property, { seed: 11, numRuns: 50 });
});

test('a parameter that the schema would drop is refused', () =>
  expect(cellsOf({ params: { ['__proto__']: 1 } })).rejects.toThrow(
    /params.__proto__.*cannot have this name/,
  ));

test('growth meets its limits before it starts, or as soon as a policy passes them', async () => {
  const grow = 100_000;
  for (const start of [{ nodes: 1 }, { graph: 'tiered:n=1' }])
    await expect(simulateWithin(2e8, 'ideal-open', { ...start, grow })).rejects.toThrow(
      /10,000,200,001 valid/,
    );
  await expect(simulate('all-neighbors', { nodes: 1, grow })).rejects.toThrow(/limit of 30,000,000 edges/);
  await expect(simulate('random', { nodes: 5e6, grow: 1 })).rejects.toThrow(/after growth/);
  const everyone = { name: 'x', configure: ({ nodes }) => ({ threshold: 1, validators: nodes }) };
  await expect(simulateWithin(100, everyone, { nodes: 1, grow })).rejects.toThrow(/names 121 validators/);
});
