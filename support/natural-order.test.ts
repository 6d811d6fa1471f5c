import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { expandPatterns, filesIn } from '../scripts/command-line/patterns.js';
import { inOrderOfTime } from '../simulations/studies/scenarios/dated-graphs.js';
import { expand } from '../simulations/sweep/expand.js';
import { readExperiment } from '../simulations/sweep/experiment-file.js';
import { scratch } from '../testing/run.js';
import { inNaturalOrder } from './natural-order.js';

const steps = (...numbers) => numbers.map((number) => `step${number}.csv`);

test('numbers count by their value, and all else as text', () => {
  const sorted = [
    'B',
    'a',
    'a01',
    'a1',
    'a2-9',
    'a2-10',
    'a10',
    'a99999999999999999998',
    'a99999999999999999999',
  ];
  expect(inNaturalOrder(sorted.toReversed())).toEqual(sorted);
});

test('folders, patterns and the patterns of a sweep are in that order', async () => {
  const folder = scratch({
    ...Object.fromEntries(steps(1, 10, 2).map((name) => [`s/${name}`, 'source,target\na,b\nb,a\n'])),
    'e.yaml': 'graphs: s/*.csv\npolicies: super-safe\n',
  });
  const cells = await expand(await readExperiment(join(folder, 'e.yaml'), {}), folder, {});
  const ofSweep = cells.map(({ graph }) => graph.source);
  for (const files of [filesIn(join(folder, 's')), await expandPatterns([join(folder, 's/*')]), ofSweep])
    expect(files.map((file) => basename(file))).toEqual(steps(1, 2, 10));
});

test.each([
  [steps(1, 10, 2), steps(1, 2, 10), /by their numbers/],
  [steps(10, 1, 2), steps(1, 2, 10), /by their numbers/],
  [steps(10, 9), steps(10, 9), /against their numbers/],
  [steps(2, 10, 1), steps(2, 10, 1), /^$/],
  [steps(1, 2, 1), steps(1, 2, 1), /^$/],
  [['tiered:n=100', 'tiered:n=20', 'tiered:n=30'], ['tiered:n=100', 'tiered:n=20', 'tiered:n=30'], /^$/],
])("a network evolves in the given order, unless that is a shell's: %j", (given, taken, warning) => {
  const warnings = [];
  const series = inOrderOfTime(given, { onWarning: (text) => warnings.push(text) });
  expect(series.map(({ graph }) => graph)).toEqual(taken);
  expect(warnings.join()).toMatch(warning);
});
