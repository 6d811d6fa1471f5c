import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../../../analysis/analyze.js';
import { validatorsOf } from '../../../model/quorum-set.js';
import { articleOf } from '../../../reports/report.js';
import { bruteForce } from '../../../testing/brute-force.js';
import { input } from '../../../testing/environment.js';
import { check, systems, tangled } from '../../../testing/systems.js';
import { scratch } from '../../../testing/run.js';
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

const edges = (list) => ({
  graph: join(scratch({ 'g.csv': `source,target\n${list.replaceAll(' ', '\n')}\n` }), 'g.csv'),
  directed: true,
});
const FOUR = 'a,b b,a a,c c,a a,d d,a b,c c,b b,d d,b c,d d,c';
const sizesIn = (points) => [
  ...new Set(points.map(({ buffers }) => `${buffers.blocking.atMost} ${buffers.splitting?.atMost}`)),
];

test.each([
  ['a leaf', 'leaf,a'],
  ['a one-node quorum', 'other,leaf'],
])('the Sybils of %s, whom the core does not trust, leave its buffers alone', async (_, more) => {
  const options = { ...edges(`${FOUR} ${more}`), byzantine: ['leaf'], sybils: 12 };
  const { points, insiders } = await sybilScenario('all-neighbors', options);
  expect([sizesIn(points), insiders]).toEqual([['2 2'], []]);
});

test('Sybils cannot draw a bystander into the cluster that is measured', async () => {
  // Node p trusts only a, which can split it off at any time. The Sybils name p, and a names the Sybils.
  const options = { ...edges(`${FOUR} p,a leaf,p`), byzantine: ['leaf', 'a'], sybils: 2 };
  expect(sizesIn((await sybilScenario('all-neighbors', options)).points)).toEqual(['1 1']);
});

test('a backer that becomes a quorum on its own breaks intersection, and an old one-node quorum does not', async () => {
  const { points } = await topTierChangeScenario('all-neighbors', edges('a,c a,d b,d c,a d,b d,c x,alone'));
  const made = points.filter(({ buffers }) => buffers.newOneNodeQuorums > 0);
  expect(made.map(({ buffers }) => buffers.intersection)).toContain('broken');
  expect(new Set(points.map(({ buffers }) => buffers.oneNodeQuorumsLeftOut))).toEqual(new Set([1]));
  expect(points[0].buffers.intersection).toBe('holds');
});

test('adopters that become quorums on their own break intersection', async () => {
  const cwd = scratch({
    'solo.mjs': 'export default { configure: ({ node }) => ({ threshold: 1, validators: [node] }) };',
  });
  const options = { nodes: 4, steps: 4, runs: 1 };
  const { points } = await adoptionScenario('ideal-open', join(cwd, 'solo.mjs'), options);
  expect(points.map(({ buffers }) => buffers.intersection).join()).toBe('holds,broken,broken,broken,broken');
});

test('a one-node quorum that adopts another policy takes part again', async () => {
  const options = { ...edges(`${FOUR} x,alone`), steps: 1, runs: 1 };
  const { points } = await adoptionScenario('all-neighbors', 'super-safe', options);
  expect(points.map(({ buffers }) => [buffers.oneNodeQuorumsLeftOut, buffers.topTier])).toEqual([
    [1, 4],
    [0, 6],
  ]);
});

test('a ranking that only the adopted policy uses is recorded with its tolerance', async () => {
  const options = { ...edges(FOUR), steps: 1, runs: 1, params: { tolerance: 1e-9, tierFactor: 3 } };
  expect(await adoptionScenario('ideal-open', 'higher-tier-neighbors', options)).toMatchObject({
    simulation: { ranking: { name: 'paper', params: { tolerance: 1e-9 } } },
    toParams: { tierFactor: 3 },
  });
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

test.each([
  ['higher-tier-neighbors', false, 'never looked at anything that shows these Sybils'],
  ['global-rank', true, 'no honest node ended up naming one'],
  ['symmetry-mirroring', true, 'Without a check, halting'],
])('a Sybil attack on %s says what was tested', async (policy, sybilsSeen, finding) => {
  const result = await sybilScenario(policy, { graph: 'tiered:n=24', sybils: 1 });
  const text = articleOf(result).findings.join(' ');
  expect(result.sybilsSeen).toBe(sybilsSeen);
  expect(text).toContain(finding);
  expect(text).toContain('Attacks on the graph or the ranking were not tested');
  expect(text.includes('fails')).toBe(result.points.some(({ namedBy }) => namedBy > 0));
});
