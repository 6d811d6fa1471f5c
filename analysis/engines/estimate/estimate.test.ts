import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexFbas, range } from '../../../model/indexed-fbas.js';
import { flatTier } from '../../../simulations/paper/synthetic-tiers.js';
import { bruteForce, canonical, histogramOf, minimalSets } from '../../../testing/brute-force.js';
import { check, node, systems, tangled } from '../../../testing/systems.js';
import { analyze } from '../../analyze.js';
import { estimateFamily } from '../../describe/estimated-family.js';
import { allMinimalSets } from './exhaustive.js';
import { haltBySampling } from './halt.js';
import { histogramBySampling } from './histogram.js';
import { averageOf, rangeOf } from './interval.js';
import { CascadeOracle, loadMachine } from './oracle.js';

const KEYS = { quorums: 'minimalQuorums', blocking: 'minimalBlockingSets' };
const unlimited = { spend: () => undefined };
const holds = ({ low, high }, truth) => low <= truth * (1 + 1e-9) && truth <= high * (1 + 1e-9);
const share = (flags) => flags.filter(Boolean).length / flags.length;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const withQuorum = (size) => systems(size).filter((fbas) => bruteForce(fbas).minimalQuorums.length > 0);

async function sampleHistogram(fbas, name, runs, { seed = 0, groupOf } = {}) {
  const found = {};
  const findings = {
    progress: () => undefined,
    partOfTopTier: (members) => (found.members = members.map((member) => fbas.nodes[member].id)),
    example: (_, set) => (found.example = set.map((member) => fbas.nodes[member].id)),
    estimate: (_, sampled) => (found.estimate = estimateFamily(sampled, {}, 0)),
  };
  const problem = { fbas: indexFbas(fbas), goals: [name], seed, effort: { [name]: runs }, groupOf };
  await histogramBySampling(problem, findings, unlimited);
  return found;
}

async function sampleHalt(fbas, failureProbabilities, steps, seed = 0) {
  let found;
  const findings = { progress: () => undefined, haltEstimate: (ranges) => (found = ranges) };
  await haltBySampling(
    { fbas: indexFbas(fbas), failureProbabilities, seed, effort: { halt: steps } },
    findings,
    unlimited,
  );
  return found;
}

test('the oracle agrees with the definitions on every set', async () => {
  const machine = await loadMachine();
  check(
    fc.property(systems(8), (fbas) => {
      const truth = bruteForce(fbas);
      for (const [name, key] of Object.entries(KEYS)) {
        const oracle = new CascadeOracle(machine, indexFbas(fbas), range(fbas.nodes.length), name, unlimited);
        const sets = allMinimalSets(oracle).map((set) => set.map((member) => fbas.nodes[member].id));
        expect(canonical(sets)).toEqual(canonical(truth[key]));
      }
    }),
    150,
  );
});

test.each([0, 3, 4, 15, 16, 127, 128, 4095, 4096])(
  'a quorum set can spare %i entries, and no more',
  async (spare) => {
    const ids = range(spare + 5).map(String);
    const quorumSet = { threshold: 5, validators: ids };
    const fbas = indexFbas({ nodes: ids.map((id) => ({ id, quorumSet })) });
    const oracle = new CascadeOracle(await loadMachine(), fbas, range(ids.length), 'blocking', unlimited);
    const rows = new Int32Array(2 * oracle.words);
    for (const row of [0, 1])
      for (let v = 0; v < spare + row; v++) rows[row * oracle.words + (v >> 5)] |= 1 << v;
    const passes = new Uint8Array(2);
    oracle.test(rows, Int32Array.of(0, 1), 2, passes);
    expect([...passes]).toEqual([0, 1]);
  },
);

test.each(Object.keys(KEYS))('estimated %s hold the counts of brute force', async (name) => {
  const held = [];
  const ratios = [];
  const networks = [...fc.sample(withQuorum(9), { seed: 7, numRuns: 30 }), tangled(11), tangled(12, 0.35)];
  for (const [seed, fbas] of networks.entries()) {
    const truth = bruteForce(fbas);
    const sets = truth[KEYS[name]];
    const { estimate, members, example } = await sampleHistogram(fbas, name, 20, { seed });
    const histogram = histogramOf(sets);
    expect(Object.keys(estimate.histogram)).toEqual(Object.keys(histogram));
    expect(members.toSorted()).toEqual(truth.topTier.toSorted());
    expect(canonical(sets)).toContain(canonical([example])[0]);
    for (const [size, count] of Object.entries(histogram)) held.push(holds(estimate.histogram[size], +count));
    held.push(
      holds(estimate.count, sets.length),
      holds(estimate.mean, mean(sets.map(({ length }) => length))),
    );
    expect(estimate.count.high / estimate.count.low).toBeLessThan(1.4);
    ratios.push(estimate.count.value / sets.length);
  }
  expect(share(held)).toBeGreaterThan(0.92);
  expect(Math.abs(mean(ratios) - 1)).toBeLessThan(0.01);
});

test.each(Object.keys(KEYS))('estimated %s of groups are those of the merged sets', async (name) => {
  const fbas = tangled(12);
  const groupOf = fbas.nodes.map((_, i) => `g${(i * i) % 11}`);
  const merged = bruteForce(fbas)[KEYS[name]].map((set) => [
    ...new Set(set.map((id) => groupOf[+id.slice(1)])),
  ]);
  const { estimate } = await sampleHistogram(fbas, name, 20, { groupOf });
  expect(estimate.count.value / minimalSets(merged).length).toBeCloseTo(1, 1);
});

test('sets of several clusters add up as quorums, and multiply as blocking sets', async () => {
  const tier = (prefix, size, threshold) => {
    const ids = range(size).map((i) => prefix + i);
    return ids.map((id) => node(id, threshold, ids));
  };
  const fbas = { nodes: [...tier('a', 14, 10), ...tier('b', 13, 12), ...tier('c', 4, 3)] };
  const quorums = (await sampleHistogram(fbas, 'quorums', 20)).estimate.histogram;
  expect([3, 10, 12].map((size, i) => holds(quorums[size], [4, 1001, 13][i]))).toEqual([true, true, true]);
  const blocking = (await sampleHistogram(fbas, 'blocking', 20)).estimate.histogram;
  expect(Object.keys(blocking)).toEqual(['9']);
  expect(blocking[9].value / (2002 * 78 * 6)).toBeCloseTo(1, 1);
});

test('a rare kind of set between two others is counted right', async () => {
  // Two hubs that need each other, and 24 nodes that need 16 of themselves: one quorum of 2 beside 735,471 of 16.
  const crowd = range(24).map((i) => `c${i}`);
  const hubs = ['x', 'y'];
  const either = [
    { threshold: 2, validators: hubs },
    { threshold: 16, validators: crowd },
  ];
  const fbas = { nodes: [...hubs, ...crowd].map((id) => node(id, 1, [], either)) };
  const { histogram } = (await sampleHistogram(fbas, 'quorums', 30)).estimate;
  expect(Object.keys(histogram)).toEqual(['2', '16']);
  expect([holds(histogram[2], 1), holds(histogram[16], 735_471)]).toEqual([true, true]);
  expect(histogram[16].rough).toBeUndefined();
});

test('the estimated chance of a halt holds that of brute force, down to tiny ones', async () => {
  const probabilities = [0.3, 0, 0.001, 1, 0.3];
  const held = [];
  for (const [seed, fbas] of fc.sample(withQuorum(8), { seed: 11, numRuns: 10 }).entries()) {
    const truth = bruteForce(fbas);
    const ranges = await sampleHalt(fbas, probabilities, 8, seed);
    expect(ranges.filter(({ rough }) => rough)).toEqual([]);
    held.push(...[0, 2].map((i) => holds(ranges[i], truth.haltProbability(probabilities[i]))));
    expect([ranges[1].high, ranges[3].low]).toEqual([0, 1]);
  }
  expect(share(held)).toBeGreaterThanOrEqual(0.9);

  const [{ probability }] = (await analyze(flatTier(40), { failureProbabilities: [0.025] })).haltProbability;
  const [estimate] = await sampleHalt(flatTier(40), [0.025], 30);
  expect(probability).toBeLessThan(1e-12);
  expect(holds(estimate, probability)).toBe(true);
  expect(estimate.high / estimate.low).toBeLessThan(2);
});

test('runs that one outlier rules are not vouched for, and runs that agree are not exact', () => {
  const ruled = rangeOf(averageOf([...Array(30).fill(1), 1000]), 1, 1e9);
  expect(ruled).toMatchObject({ rough: true, low: 1, high: 1e9 });
  expect(rangeOf(averageOf([5, 5, 5]), 1, 1e9).rough).toBe(true);
  const agreed = rangeOf(averageOf(Array(30).fill(5)), 1, 1e9);
  expect(agreed.low < 5 && agreed.high > 5 && !agreed.rough).toBe(true);
});

test('exact counts win over the runs, and a size that was not seen has no entry', () => {
  const runs = range(20).map((i) => Float64Array.of(0, 7, 9, 0, 100 + (i % 2), 0, 0, 0, 0, 0, 0));
  const { histogram, count } = estimateFamily({ runs, universe: 10 }, { 2: '12' }, 2);
  expect(Object.keys(histogram)).toEqual(['2', '4']);
  expect(histogram[2]).toEqual({ value: 12, low: 12, high: 12 });
  expect(count.value).toBeCloseTo(112.5);
});

test('a result names the seed and effort that repeat it, and holds no estimate under an exact key', async () => {
  const options = { engine: 'estimate', seed: 3, failureProbabilities: [0.1] };
  const first = await analyze(tangled(10), options);
  expect(first).toMatchObject({ partial: true, minimalQuorums: { complete: false, histogram: {} } });
  expect([first.haltProbability, first.minimalQuorums.count]).toEqual([undefined, undefined]);
  const again = await analyze(tangled(10), { ...options, ...first.estimation });
  expect(JSON.stringify(again)).toBe(JSON.stringify(first));
  const other = await analyze(tangled(10), { ...options, ...first.estimation, seed: 4 });
  expect(other.minimalQuorums.estimate).not.toEqual(first.minimalQuorums.estimate);
});

test('runs beyond a proven limit still give an interval, not a point', () => {
  const above = rangeOf(averageOf(Array(30).fill(11)), 1, 10);
  expect(above).toMatchObject({ value: 10, high: 10 });
  expect(above.low).toBeLessThan(10);
  const below = rangeOf(averageOf(Array(30).fill(0.5)), 1, 10);
  expect(below).toMatchObject({ value: 1, low: 1 });
  expect(below.high).toBeGreaterThan(1);
});

test('the interval of a mean reaches no lower than the proven smallest size', () => {
  const runs = range(20).map((i) => Float64Array.of(0, 0, 0, 100 + (i % 2), 0, 0, 0, 0, 0, 0, 0));
  const { mean } = estimateFamily({ runs, universe: 10 }, {}, 2);
  expect(mean.low).toBeCloseTo(3, 9);
  expect(mean.high).toBeGreaterThan(3.001);
});

test('a size between two rough ones is rough too', () => {
  const wild = (i) => (i === 0 ? 1000 : 1);
  const runs = range(20).map((i) => Float64Array.of(0, 0, wild(i), 50, wild(i), 50, 0, 0, 0, 0, 0));
  const { histogram } = estimateFamily({ runs, universe: 10 }, {}, 0);
  expect([2, 3, 4, 5].map((size) => histogram[size].rough)).toEqual([true, true, true, undefined]);
});
