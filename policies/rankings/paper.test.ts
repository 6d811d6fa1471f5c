import { expect, test } from 'vitest';
import { applyFilters } from '../../analysis/prepare/filters.js';
import { readGraph } from '../../datasets/graphs/read-graph.js';
import { findClusters } from '../../model/clusters.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { simulate } from '../../simulations/simulator/simulate.js';
import { dataFile } from '../../testing/environment.js';

const file = dataFile('caida/20220101.as-rel2.txt.bz2');

test.skipIf(!file)('the three clusters of 2022 come from the early stop, which the run records', async () => {
  const graph = await readGraph(file);
  const outcome = async (params) => {
    const run = await simulate('higher-tier-neighbors', { graph, params });
    const clusters = findClusters(indexFbas(applyFilters(run, { ignoreOneNodeQuorums: true })));
    return [run.ranking.params.tolerance, clusters.length];
  };
  expect(await outcome({})).toEqual([0.00001, 3]);
  expect(await outcome({ tolerance: 1e-12 })).toEqual([1e-12, 1]);
});
