import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexFbas, range } from '../../../model/indexed-fbas.js';
import { bruteForce } from '../../../testing/brute-force.js';
import { check, symmetricSystems, systems, tangled } from '../../../testing/systems.js';
import { analyze } from '../../analyze.js';
import { sampleInfluence } from './influence.js';
import { SplitTest } from './split-test.js';

const subsetsOf = (items) => range(2 ** items.length).map((bits) => items.filter((_, i) => bits & (1 << i)));
const containsAny = (ids, sets) => sets.some((set) => set.every((id) => ids.includes(id)));
const networks = fc.oneof(systems(7, 0), systems(7), symmetricSystems);

test('the test of a split agrees with brute force on every set of Byzantine nodes', () =>
  check(
    fc.property(networks, (system) => {
      const described = new Set(system.nodes.map(({ id }) => id));
      const sets = bruteForce(system, 'all').minimalSplittingSets.filter((set) =>
        set.every((id) => described.has(id)),
      );
      const fbas = indexFbas(system);
      const splitTest = new SplitTest(fbas);
      for (const nodes of subsetsOf(range(fbas.ids.length))) {
        const ids = nodes.map((node) => fbas.ids[node]);
        expect(splitTest.splits(nodes, Infinity)).toBe(containsAny(ids, sets));
      }
    }),
    200,
  ));

test('a test that runs out of steps is undecided, not negative', () => {
  expect(new SplitTest(indexFbas(tangled(30))).splits([0], 1)).toBeUndefined();
});

test.each([undefined, 'team'])('the exact chance of a fork is that of brute force, merged by %s', (mergeBy) =>
  check(
    fc.asyncProperty(networks, async ({ nodes }) => {
      const system = { nodes: nodes.map((node, i) => ({ ...node, attributes: { team: `t${i % 3}` } })) };
      const unitOf = (node) => (mergeBy ? node.attributes.team : node.id);
      const units = [...new Set(system.nodes.map(unitOf))];
      const sets = bruteForce(system).minimalSplittingSets;
      let chance = 0;
      for (const lying of subsetsOf(units)) {
        const ids = system.nodes.filter((node) => lying.includes(unitOf(node))).map(({ id }) => id);
        if (containsAny(ids, sets)) chance += 0.2 ** lying.length * 0.8 ** (units.length - lying.length);
      }
      const result = await analyze(system, {
        measure: ['fork'],
        only: [],
        mergeBy,
        failureProbabilities: [0.2],
      });
      expect(result.forkProbability[0].probability).toBeCloseTo(chance, 12);
      expect([result.partial, result.minimalSplittingSets]).toEqual([false, undefined]);
    }),
    80,
  ),
);

test('the estimated chance of a fork holds the exact one, and can be repeated', async () => {
  const options = { measure: ['fork'], only: [], failureProbabilities: [0, 0.05, 0.2, 1] };
  const fbas = tangled(16, 0.7);
  const { forkProbability } = await analyze(fbas, options);
  const estimated = await analyze(fbas, { ...options, engine: 'estimate', effort: 3 });
  expect([estimated.forkProbability, estimated.partial]).toEqual([undefined, true]);
  estimated.forkEstimate.forEach(({ low, high }, i) => {
    expect(low).toBeLessThanOrEqual(forkProbability[i].probability);
    expect(high).toBeGreaterThanOrEqual(forkProbability[i].probability);
    expect(high - low).toBeLessThan(0.03);
  });
  const again = await analyze(fbas, { ...options, engine: 'estimate', ...estimated.estimation });
  expect(again.forkEstimate).toEqual(estimated.forkEstimate);
});

test('the estimated influence holds the exact one', async () => {
  const fbas = tangled(14);
  const { influence } = await analyze(fbas, { measure: ['influence'], only: [] });
  const { influenceEstimate } = await sampleInfluence(
    { fbas: indexFbas(fbas), seed: 0 },
    { spend: () => undefined },
  );
  const held = Object.entries(influence).flatMap(([id, exact]) =>
    Object.entries(influenceEstimate[id]).map(([key, { low, high }]) => {
      expect(high - low).toBeLessThan(0.02);
      return low <= exact[key] && exact[key] <= high;
    }),
  );
  expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(25);
});
