import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexFbas, range } from '../../../model/indexed-fbas.js';
import { flatTier } from '../../../simulations/paper/synthetic-tiers.js';
import { bruteForce, canonical } from '../../../testing/brute-force.js';
import { check, systems, tangled } from '../../../testing/systems.js';
import { analyze } from '../../analyze.js';
import { minimalAmong } from './counts/minimal.js';
import { haltBySampling } from './halt.js';
import { averageOf, learnedAverageOf, rangeOf } from './interval.js';
import { CascadeOracle, loadMachine } from './oracle.js';
import { Population } from './population.js';

const KEYS = { quorums: 'minimalQuorums', blocking: 'minimalBlockingSets' };
const unlimited = { spend: () => undefined };
const holds = ({ low, high }, truth) => low <= truth * (1 + 1e-9) && truth <= high * (1 + 1e-9);
const share = (flags) => flags.filter(Boolean).length / flags.length;
const withQuorum = (size) => systems(size).filter((fbas) => bruteForce(fbas).minimalQuorums.length > 0);

async function sampleHalt(fbas, failureProbabilities, steps, seed = 0) {
  let found;
  const findings = { haltEstimate: (ranges) => (found = ranges) };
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
        const all = new Population(oracle, 2 ** oracle.size);
        all.rows.set(range(all.count));
        const sets = minimalAmong(all, all.count).map((set) =>
          all.members(set).map((member) => fbas.nodes[member].id),
        );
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

test('a result names the seed and effort that repeat it, and holds no estimate under an exact key', async () => {
  const options = { engine: 'estimate', seed: 3, failureProbabilities: [0.1], effort: 4 };
  const first = await analyze(tangled(19), options);
  expect(first).toMatchObject({ partial: true, minimalQuorums: { complete: false, histogram: {} } });
  expect([first.haltProbability, first.minimalQuorums.count]).toEqual([undefined, undefined]);
  const again = await analyze(tangled(19), { ...options, ...first.estimation });
  expect(JSON.stringify(again)).toBe(JSON.stringify(first));
  const other = await analyze(tangled(19), { ...options, ...first.estimation, seed: 4 });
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

test('runs that step up when they learn of a kind of set are not vouched for', () => {
  const runs = [...Array(10).fill(1), ...Array(14).fill(1000)];
  expect(rangeOf(averageOf(runs), 1, 1e9).rough).toBeUndefined();
  expect(rangeOf(learnedAverageOf(runs), 1, 1e9).rough).toBe(true);
});
