import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexFbas, range } from '../../../../model/indexed-fbas.js';
import { disguised, knownNetwork, SHAPES } from '../../../../scripts/bench/known-networks.js';
import { bruteForce, canonical, histogramOf, minimalSets } from '../../../../testing/brute-force.js';
import { node, symmetricSystems, systems, tangled, withModules } from '../../../../testing/systems.js';
import { analyze } from '../../../analyze.js';
import { estimateFamily } from '../../../describe/estimated-family.js';
import { histogramBySampling } from './histogram.js';

const KEYS = { quorums: 'minimalQuorums', blocking: 'minimalBlockingSets' };
const NAMES = Object.keys(KEYS);
const holds = ({ low, high, rough }, truth) =>
  !rough && low <= truth * (1 + 1e-9) && truth <= high * (1 + 1e-9);
const idsOf = (prefix, count) => range(count).map((i) => prefix + i);
const setOf = (threshold, validators, innerQuorumSets = []) => ({ threshold, validators, innerQuorumSets });
const sharing = (ids, quorumSet) => ({ nodes: ids.map((id) => ({ id, quorumSet })) });

async function sample(fbas, name, runs, { seed = 0, groupOf } = {}) {
  const found = {};
  const idOf = (member) => fbas.nodes[member].id;
  const findings = {
    partOfTopTier: (members, outsiders) => {
      found.members = members.map(idOf);
      found.outsiders = new Set(outsiders.map(idOf));
    },
    example: (_, set) => (found.example = set.map(idOf)),
    estimate: (_, sampled) => (found.sampled = sampled),
  };
  const problem = { fbas: indexFbas(fbas), goals: [name], seed, effort: { [name]: runs }, groupOf };
  await histogramBySampling(problem, findings, { spend: () => undefined });
  const { outsiders = new Set() } = found;
  return { ...found, ...estimateFamily(found.sampled, { exact: {}, exactUpTo: 0, outsiders }) };
}

test.each(NAMES)('modules and classes of like nodes keep the %s of brute force', async (name) => {
  const networks = [withModules, symmetricSystems, systems(8)].flatMap((each) =>
    fc.sample(each, { seed: 7, numRuns: 100 }),
  );
  for (const fbas of networks.filter(({ nodes }) => nodes.length <= 10)) {
    const truth = bruteForce(fbas);
    if (truth.minimalQuorums.length === 0) continue;
    const { sampled, members, outsiders, example } = await sample(fbas, name, 1);
    const counts = [...sampled.runs[0].entries()].filter(([, count]) => count > 0);
    const sets = truth[KEYS[name]];
    expect(Object.fromEntries(counts.map(([size, count]) => [size, String(count)]))).toEqual(
      histogramOf(sets),
    );
    expect(members.toSorted()).toEqual(truth.topTier.toSorted());
    expect(members.filter((id) => outsiders.has(id))).toEqual([]);
    expect(canonical(sets)).toContain(canonical([example])[0]);
  }
});

test.each(NAMES)('the %s of groups are those of the merged sets', async (name) => {
  const fbas = tangled(12);
  const groupOf = fbas.nodes.map((_, i) => `g${(i * i) % 11}`);
  const merged = bruteForce(fbas)[KEYS[name]].map((set) => [
    ...new Set(set.map((id) => groupOf[+id.slice(1)])),
  ]);
  const { count } = await sample(fbas, name, 1, { groupOf });
  expect(count.value).toBe(minimalSets(merged).length);
});

test('sets of several clusters add up as quorums, and multiply as blocking sets', async () => {
  const tier = (prefix, size, threshold) => idsOf(prefix, size).map((id, _, ids) => node(id, threshold, ids));
  const fbas = disguised({ nodes: [...tier('a', 20, 16), ...tier('b', 13, 12), ...tier('c', 4, 3)] });
  const quorums = (await sample(fbas, 'quorums', 13)).histogram;
  expect([3, 16, 12].map((size, i) => holds(quorums[size], [4, 4845, 13][i]))).toEqual([true, true, true]);
  const blocking = (await sample(fbas, 'blocking', 13)).histogram;
  expect(Object.keys(blocking)).toEqual(['9']);
  expect(blocking[9].value / (15504 * 78 * 6)).toBeCloseTo(1, 1);
});

test('sampled counts hold those of the diagrams, and lean to neither side', async () => {
  const held = [];
  const ratios = [];
  const shapes = Object.keys(SHAPES).map((shape) => disguised(knownNetwork(shape, 26, 1)));
  const modules = knownNetwork('organizations', 30, 2).nodes;
  const mixed = { nodes: [...disguised({ nodes: modules.slice(0, 22) }).nodes, ...modules.slice(22)] };
  for (const [seed, fbas] of [tangled(22), mixed, ...shapes].entries()) {
    const name = NAMES[seed % 2];
    const exact = await analyze(fbas, { only: [name], engine: 'diagram' });
    const truth = exact[KEYS[name]];
    const { count, histogram, members } = await sample(fbas, name, 15, { seed });
    expect(members.toSorted()).toEqual(exact.topTier.toSorted());
    expect(Object.keys(histogram)).toEqual(Object.keys(truth.histogram));
    for (const [size, sets] of Object.entries(truth.histogram)) held.push(holds(histogram[size], +sets));
    held.push(holds(count, +truth.count));
    expect(count.high / count.low).toBeLessThan(1.15);
    ratios.push(count.value / truth.count);
  }
  expect(held.filter(Boolean).length / held.length).toBeGreaterThan(0.9);
  expect(Math.abs(ratios.reduce((a, b) => a + b) / ratios.length - 1)).toBeLessThan(0.01);
});

test('a large kind of set is found behind a small one', async () => {
  // Any one of 40 nodes blocks, and so do 15 of the other 45.
  const [needed, crowd] = [idsOf('n', 40), idsOf('c', 45)];
  const fbas = sharing([...needed, ...crowd], setOf(41, needed, [setOf(31, crowd)]));
  for (const form of [fbas, disguised(fbas)]) {
    const { count, histogram } = await sample(form, 'blocking', 13);
    expect(Object.keys(histogram)).toEqual(['1', '15']);
    expect(count.rough).toBeUndefined();
    expect(count.value / 344_867_425_664).toBeCloseTo(1, 1);
  }
});

test('a kind that is found but cannot be drawn makes the total rough', async () => {
  // One hub is a quorum. So is one of two pairs from each of 36 groups, which hardly any draw gets right.
  const crowd = idsOf('c', 4 * 36);
  const pairs = range(2 * 36).map((i) => setOf(2, crowd.slice(2 * i, 2 * i + 2)));
  const groups = range(36).map((i) => setOf(1, [], pairs.slice(2 * i, 2 * i + 2)));
  const fbas = sharing(['hub', ...crowd], setOf(1, ['hub'], [setOf(36, [], groups)]));
  const { count, histogram } = await sample(disguised(fbas), 'quorums', 11);
  expect(histogram[1].rough).toBeUndefined();
  expect([count.rough, histogram[72].rough]).toEqual([true, true]);
  expect(holds((await sample(fbas, 'quorums', 11)).count, 2 ** 36 + 1)).toBe(true);
});
