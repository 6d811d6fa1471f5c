import { expect, test, vi } from 'vitest';
import { analysisSummary } from '../../reports/terminal/analysis-summary.js';
import { knownNetwork } from '../../scripts/bench/known-networks.js';
import { isQuorum, keepNodes } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { findClusters } from '../../model/clusters.js';
import { simulate } from '../../simulations/simulator/simulate.js';
import { binomial } from '../../simulations/studies/symmetric-tier.js';
import { node, tangled } from '../../testing/systems.js';
import { analyze } from '../analyze.js';
import { Knowledge } from './knowledge.js';

test('at the time limit, each family is marked partial and has true bounds', async () => {
  const fbas = tangled(90);
  const result = await analyze(fbas, { timeLimit: 2 });
  expect(result.partial).toBe(true);
  expect(result.families).toEqual({});
  for (const family of [result.minimalQuorums, result.minimalBlockingSets, result.minimalSplittingSets]) {
    expect(family).toMatchObject({ complete: false, reason: expect.stringMatching(/limit/) });
    expect(Object.keys(family)).not.toContain('count');
    // Whether a splitting set is found by then depends on the machine.
    expect(family.smallest.atLeast).toBeLessThanOrEqual(family.smallest.atMost ?? 90);
  }
  expect(isQuorum(fbas, result.minimalQuorums.smallest.example)).toBe(true);
  const failed = result.minimalBlockingSets.smallest.example;
  expect(findClusters(indexFbas(keepNodes(fbas, ({ id }) => !failed.includes(id))))).toEqual([]);
  expect(result.minimalBlockingSets.cascade.flat()).toHaveLength(90);
});

test("the core's bound on splitting sets is not taken for the whole network's", async () => {
  const ids = Array.from({ length: 60 }, (_, i) => `c${i}`);
  const core = ids.map((id, i) => ({
    id,
    quorumSet: { threshold: 40, validators: ids.toSpliced((7 * i + 3) % 60, 1) },
  }));
  const leaf = { id: 'leaf', quorumSet: { threshold: 2, validators: ['leaf', 'c0'] } };
  const result = await analyze(
    { nodes: [...core, leaf] },
    { splittingScope: 'all', engine: 'search', timeLimit: 3 },
  );
  expect(result.minimalSplittingSets).toMatchObject({
    completeUpToSize: 0,
    smallest: { atLeast: 1, atMost: 1 },
  });
});

test('an abort signal ends the work with a partial result', async () => {
  const controller = new AbortController();
  const result = await analyze(tangled(90), {
    signal: controller.signal,
    onProgress: () => setTimeout(() => controller.abort(), 100),
  });
  expect(result.minimalSplittingSets.reason).toMatch(/interrupted/);
});

test('the memory limit ends a diagram', async () => {
  const result = await analyze(tangled(90), { memoryLimit: 60, engine: 'diagram', only: ['quorums'] });
  expect(result.minimalQuorums.reason).toMatch(/memory/);
});

test('a hard family does not starve an easy one', async () => {
  const result = await analyze(await simulate('ideal-open', { nodes: 19 }), {
    engine: 'search',
    symmetry: false,
    timeLimit: 4,
  });
  expect(result.minimalSplittingSets.complete).toBe(false);
  expect(result.minimalBlockingSets.count).toBe(String(binomial(19, 7)));
});

test('two clusters settle intersection without any engine', async () => {
  const tasks = [];
  const nodes = [...tangled(300).nodes, node('alone', 1, ['alone'])];
  const result = await analyze(
    { nodes },
    { only: ['intersection'], findCauses: false, onProgress: ({ task }) => tasks.push(task) },
  );
  expect(result).toMatchObject({ quorumIntersection: 'broken', partial: false });
  expect(tasks).toEqual([]);
});

test('a symmetric top tier of 1,000 is counted by closed forms', async () => {
  const result = await analyze(await simulate('ideal-open', { nodes: 1000 }));
  expect(result.symmetricClusters).toMatchObject([{ quorumSet: { threshold: 667 } }]);
  expect(result.minimalSplittingSets.histogram).toEqual({ 334: String(binomial(1000, 334)) });
});

test('a chain of 100,000 nodes needs no deep recursion', async () => {
  const nodes = Array.from({ length: 100_000 }, (_, i) => node(`${i}`, 1, [`${Math.min(i + 1, 99_999)}`]));
  expect((await analyze({ nodes })).topTier).toEqual(['99999']);
});

test('the solver completes the splitting sets of a network that no diagram can hold', async () => {
  const fbas = await simulate('higher-tier-neighbors', { graph: 'tiered:n=260,top=7,growth=6,providers=1' });
  const { minimalSplittingSets: family } = await analyze(fbas, {
    splittingScope: 'all',
    only: ['splitting'],
  });
  // Each node below the top needs its one provider, who can split it off. Only providers can split anything alone.
  const providers = new Set(fbas.nodes.slice(7).map(({ quorumSet }) => quorumSet.validators[1]));
  expect(family).toMatchObject({
    complete: true,
    histogram: { 1: String(providers.size) },
    separates: { faulty: family.smallest.example },
  });
});

test('estimates repeat to the byte for a seed and an effort', async () => {
  const options = { engine: 'estimate', seed: 3, effort: 2 };
  const [first, second] = [await analyze(tangled(12), options), await analyze(tangled(12), options)];
  expect(first.haltEstimate).toBeDefined();
  expect(JSON.stringify(first)).toBe(JSON.stringify(second));
});

test('a count that met every set is not rough, however small the effort', async () => {
  const exact = await analyze(tangled(12));
  const { count } = (await analyze(tangled(12), { engine: 'estimate', effort: 1 })).minimalQuorums.estimate;
  expect(count.rough).toBeUndefined();
  expect(count.value).toBeCloseTo(Number(exact.minimalQuorums.count), 6);
});

test('a small network starts no bounds or estimates', async () => {
  const learn = vi.spyOn(Knowledge.prototype, 'learn');
  const result = await analyze(tangled(12));
  const kinds = learn.mock.calls.map(([{ kind }]) => kind);
  learn.mockRestore();
  expect(result.partial).toBe(false);
  expect(result.estimation).toBeUndefined();
  expect(kinds.filter((kind) => /partOfTopTier|upToSize/.test(kind))).toEqual([]);
});

test('progress names the open questions and the end of the time limit', async () => {
  const stop = new AbortController();
  const reports = [];
  const onProgress = (progress) => reports.push(progress) && /blocking/.test(progress.task) && stop.abort();
  const nodes = [...tangled(90).nodes, node('a', 1, ['b']), node('b', 1, ['a'])];
  await analyze({ nodes }, { only: ['blocking'], timeLimit: 100, signal: stop.signal, onProgress });
  expect(reports.at(-1).task).toBe('finding blocking sets');
  expect(reports.at(-1).deadline).toBeGreaterThan(Date.now());
});

test('asked only for the smallest sizes, it proves those of the diagrams and is not partial', async () => {
  const options = { only: ['blocking', 'splitting'], failureProbabilities: [0.1] };
  const fbas = tangled(29, 0.25);
  const quick = await analyze(fbas, { ...options, smallestOnly: true });
  const { minimalBlockingSets, topTier } = await analyze(fbas, { ...options, only: ['blocking'] });
  const { atLeast, atMost, example } = quick.minimalSplittingSets.smallest;
  expect([quick.partial, quick.topTier, atLeast]).toEqual([false, topTier, atMost]);
  expect(quick.minimalBlockingSets.smallest.atMost).toBe(minimalBlockingSets.smallest.atMost);
  expect(quick.minimalSplittingSets.reason).toBe('only the smallest sizes were asked for');
  expect(analysisSummary(quick)).toMatch(/splitting sets of the core: not counted, because/);
  const split = await analyze(fbas, { only: [], byzantine: example });
  expect(split.quorumIntersection).toBe('broken');
});

test('asked only for the smallest sizes, it keeps the diagram while the chance of a fork is rough', async () => {
  const options = {
    only: ['splitting'],
    measure: ['fork'],
    failureProbabilities: [0.05],
    smallestOnly: true,
  };
  const result = await analyze(knownNetwork('organizations', 32, 3), options);
  expect([result.partial, result.openMeasures]).toEqual([false, undefined]);
  expect(result.forkEstimate?.[0].rough).toBeUndefined();
});

test('beside a viewpoint, the chance of a fork is said to be that of the network', async () => {
  const fbas = tangled(6, 0.25);
  const result = await analyze(fbas, { viewpoint: fbas.nodes[0].id, measure: ['fork'] });
  expect(analysisSummary(result).replace(/\s+/g, ' ')).toContain('fork the network, whatever the viewpoint');
});

test('asked only for the smallest sizes, a viewpoint does not wait for its splitting sets', async () => {
  const nodes = [...tangled(60, 0.9).nodes, node('leaf', 3, ['leaf', 'n1', 'n2', 'n3'])];
  const options = { viewpoint: 'leaf', only: ['splitting'], smallestOnly: true, timeLimit: 20 };
  const { partial, minimalSplittingSets } = await analyze({ nodes }, options);
  expect(partial).toBe(false);
  expect(minimalSplittingSets.smallest).toMatchObject({ atLeast: 2, atMost: 2 });
  expect(minimalSplittingSets.reason).toBe('only the smallest sizes were asked for');
});
