import { expect, test } from 'vitest';
import { analyze, diff, simulate } from '../../index.js';
import { buffersOf } from '../../simulations/studies/buffers.js';
import { halt } from '../../measures/halt.js';
import { fromBuffers } from '../../measures/stored.js';
import { valueText } from '../table/cells.js';
import { diffSummary } from '../terminal/diff-summary.js';
import { exactChanceText } from './wording.js';

const haltText = (runs) =>
  valueText(
    halt,
    runs.map((buffers) => fromBuffers(buffers).halt),
  );

const stuck = { nodes: [{ id: '0', quorumSet: { threshold: 2, validators: ['0', 'gone'] } }] };

test.each([
  ['no quorum', () => stuck, 0.05, '1'],
  ['no node fails', () => simulate('ideal-open', { nodes: 4 }), 0, '0'],
  ['all nodes fail', () => simulate('ideal-open', { nodes: 4 }), 1, '1'],
  ['rounded up', () => simulate('super-safe', { nodes: 20 }), 0.99, 'over 0.999'],
  ['rounded down', () => simulate('ideal-open', { nodes: 10 }), 1e-100, 'below 1e-300'],
])('a chance is 0 or 1 only if it is certain: %s', async (_, network, p, text) => {
  const result = await analyze(await network(), { failureProbabilities: [p] });
  expect(exactChanceText(result.haltProbability[0], result)).toBe(text);
  expect(haltText([buffersOf(result, undefined, p)])).toBe(text);
});

test('diff gives a certain halt as 1', async () => {
  const result = await diff(await simulate('ideal-open', { nodes: 4 }), stuck);
  expect(diffSummary(result).replace(/\s+/g, ' ')).toContain('the chance of a halt is 0.014 → 1.');
});
