import { expect, test } from 'vitest';
import { bruteForce } from '../../../testing/brute-force.js';
import { examplesExperiment } from '../examples.js';
import { exampleClaims, scalabilityClaims } from './theory-claims.js';

function statusOf(secondsFor, largest) {
  const timings = Array.from({ length: largest - 3 }, (_, i) => ({
    shape: 'flat',
    method: 'search',
    family: 'quorums',
    nodes: i + 4,
    seconds: secondsFor(i + 4),
  }));
  return scalabilityClaims({ scalability: { timings } })[0].status;
}

test.each([10, 16, 23, 39])('no power of n passes for exponential on up to %i nodes', (largest) => {
  const statuses = [2, 5, 8, 20].map((degree) => statusOf((n) => n ** degree, largest));
  expect(statuses).toEqual(['differs', 'differs', 'no-data', 'no-data']);
  expect(statusOf((n) => 3e-4 + 1e-7 * n ** 5, largest)).not.toBe('reproduced');
});

test('exponential growth passes, but not on three sizes', () => {
  expect(statusOf((n) => 3e-4 + 1e-7 * 2 ** n, 23)).toBe('reproduced');
  expect(statusOf((n) => 9 ** n, 6)).toBe('no-data');
});

test('the theorem on expanders fails in one cluster without a one-node quorum', async () => {
  const examples = await examplesExperiment.run();
  const { nodes, analysis, quorums } = examples.counterexample;
  expect([analysis.clusters.length, quorums.some(({ length }) => length === 1)]).toEqual([1, false]);
  expect(bruteForce({ nodes }).topTier).not.toContain('2');
  expect(examples.counterexample.quorumExpanders).not.toContain('2');
  // In the paper's five-node example, node 0's slice {0,1,3} is none for 1 or 3, and so on.
  expect(examples['five-nodes'].quorumExpanders).toEqual(['1', '2', '3', '4']);
  expect(exampleClaims({ examples }).find(({ id }) => id === 'expanders-theorem')).toMatchObject({
    measured: '{0,2,3}',
    status: 'differs',
  });
});
