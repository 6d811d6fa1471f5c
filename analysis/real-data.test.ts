import { expect, test } from 'vitest';
import { readNetwork } from '../datasets/networks/read-network.js';
import { simulate } from '../simulations/simulator/simulate.js';
import { dataFile } from '../testing/environment.js';
import { analyze } from './analyze.js';

const [g1998, g2020, g2024] = ['19980101.as-rel', '20200101.as-rel2', '20240101.as-rel2'].map((name) =>
  dataFile(`caida/${name}.txt.bz2`),
);
const study = async (policy, graph, options) =>
  analyze(await simulate(policy, { graph }), { ignoreOneNodeQuorums: true, ...options });
const counts = (result) => [
  result.topTier.length,
  result.minimalQuorums.count,
  result.minimalBlockingSets.count,
  result.minimalSplittingSets.count,
];

test.skipIf(!g1998).each(['diagram', 'search'])('Higher-Tier 1998 by the %s engine', async (engine) => {
  expect(counts(await study('higher-tier-neighbors', g1998, { engine }))).toEqual([15, '127', '216', '479']);
});

test.skipIf(!g1998)('mirroring on 1998 ends in 11 of 15', async () => {
  expect(counts(await study('symmetry-mirroring', g1998))).toEqual([15, '1365', '3003', '6435']);
});

test.skipIf(!g2024)('Higher-Tier 2024', async () => {
  expect(counts(await study('higher-tier-neighbors', g2024))).toEqual([40, '4316280', '7258948', '2240803']);
});

test.skipIf(!g2020)('Higher-Tier 2020', async () => {
  expect(counts(await study('higher-tier-neighbors', g2020))).toEqual([
    46,
    '450328802',
    '489949249',
    '69551869',
  ]);
});

test.skipIf(!g1998)(
  'the largest All Neighbors cluster of 1998 has exactly three blocking sets of 3',
  async () => {
    const result = await study('all-neighbors', g1998, {
      largestCluster: true,
      only: ['blocking'],
      effort: 1,
      estimateHistograms: false,
      timeLimit: 20,
    });
    expect(result.nodeCount).toBe(355);
    expect(result.topTier).toHaveLength(354);
    expect(result.minimalBlockingSets).toMatchObject({
      complete: false,
      histogram: { 3: '3' },
      smallest: { atLeast: 3, atMost: 3 },
    });
  },
);

test.skipIf(!g1998)('413 single nodes split the whole Higher-Tier network of 1998', async () => {
  const result = await study('higher-tier-neighbors', g1998, {
    only: ['splitting'],
    splittingScope: 'all',
    timeLimit: 20,
  });
  expect(result.minimalSplittingSets.histogram[1]).toBe('413');
});

const core2018 = dataFile('other/core-2018-12.json');

test.skipIf(!core2018)('the single walk completes a core that regions do not', async () => {
  const result = await analyze(await readNetwork(core2018), {
    only: ['splitting'],
    engine: 'diagram',
    timeLimit: 60,
  });
  expect(result.minimalSplittingSets.count).toBe('96992244');
});
