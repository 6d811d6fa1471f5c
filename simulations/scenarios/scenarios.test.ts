import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { validatorsOf } from '../../model/quorum-set.js';
import { bruteForce } from '../../testing/brute-force.js';
import { input } from '../../testing/environment.js';
import { check, systems, tangled } from '../../testing/systems.js';
import { buffersOf } from '../buffers.js';
import { adoptionScenario } from './adoption.js';
import { cascadeScenario } from './cascade.js';
import { sybilScenario } from './sybil.js';
import { handOver } from './theorems.js';
import { topTierChangeScenario } from './top-tier-change.js';

test('a top tier can hand over to any nodes safely', () =>
  check(
    fc.asyncProperty(
      systems(6),
      fc.subarray(['n0', 'n1', 'n2', 'n3', 'n4', 'x', 'y'], { minLength: 1 }),
      async (fbas, successors) => {
        const before = await analyze(fbas);
        fc.pre(before.quorumIntersection === 'holds');
        const after = bruteForce(handOver(fbas, before.topTier, successors));
        expect([after.intersection, after.topTier.sort()]).toEqual(['holds', successors]);
      },
    ),
    150,
  ));

test('outsiders cannot change a self-centered top tier without losing intersection', async () => {
  const outcomes = new Set();
  await check(
    fc.asyncProperty(systems(3), systems(7), async (fbas, { nodes: changes }) => {
      const { quorumIntersection, topTier } = await analyze(fbas);
      const members = fbas.nodes.filter(({ id }) => topTier.includes(id));
      fc.pre(
        quorumIntersection === 'holds' &&
          members.every(({ quorumSet }) => validatorsOf(quorumSet).every((id) => topTier.includes(id))),
      );
      const after = bruteForce({ nodes: [...members, ...changes.filter(({ id }) => !topTier.includes(id))] });
      outcomes.add(after.intersection);
      if (after.intersection === 'holds') expect(after.topTier).toEqual(topTier);
    }),
    200,
  );
  expect(outcomes).toEqual(new Set(['holds', 'broken']));
});

test("cascade follows the paper's example", async () => {
  const { rounds } = await cascadeScenario('all-neighbors', { graph: input('cascade.as-rel.txt') });
  expect(rounds.map(({ fallen }) => fallen.join(''))).toEqual(['2', '0', '1', '3456']);
});

test('adoption of Super Safe takes the blocking set down to 1', async () => {
  const { points } = await adoptionScenario('ideal-open', 'super-safe', { nodes: 7, steps: 7, runs: 1 });
  expect(points.map(({ buffers }) => buffers.blocking.atMost)).toEqual([3, 2, 1, 1, 1, 1, 1, 1]);
});

test('Sybils win where the closed forms say, and the check stops one attacker but not two', async () => {
  const firstWin = ({ points }, checked, measure) =>
    points.find((point) => point.checked === checked && point.buffers[measure]?.atMost === 0)?.sybils;
  const alone = await sybilScenario('symmetry-mirroring', { nodes: 7, sybils: 6 });
  // With k Sybils the set is ⌈(2n+1)/3⌉ of n = 7 + k: they halt it once that is above 6, and split it once 2t − n ≤ k + 1.
  expect([firstWin(alone, false, 'blocking'), firstWin(alone, false, 'splitting')]).toEqual([2, 3]);
  expect([firstWin(alone, true, 'blocking'), firstWin(alone, true, 'splitting')]).toEqual([
    undefined,
    undefined,
  ]);
  expect(
    firstWin(
      await sybilScenario('symmetry-mirroring', { nodes: 7, sybils: 3, byzantine: ['0', '1'] }),
      true,
      'blocking',
    ),
  ).toBe(1);
});

test('a removal takes as many backers as a blocking set has among the rest', async () => {
  const { theorems, points } = await topTierChangeScenario('ideal-open', { nodes: 7 });
  expect(
    theorems.map(({ intersection, topTier }) => [intersection, topTier.old, topTier.new].join()),
  ).toEqual(['holds,7,0', 'holds,0,7', 'holds,7,0', 'broken,7,7']);
  const removal = points.filter(({ change, othersReact }) => change === 'removal' && !othersReact);
  expect(removal.map(({ isInTopTier }) => isInTopTier)).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
    false,
  ]);
});

test('bounds on the chance of a halt enclose the exact value', async () => {
  const exact = await analyze(tangled(12), { failureProbabilities: [0.05] });
  const { atLeast, atMost } = buffersOf({ ...exact, haltProbability: undefined }).halt;
  const [{ probability }] = exact.haltProbability;
  expect([atLeast > 0, atLeast < probability, probability < atMost, atMost < 1]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});
