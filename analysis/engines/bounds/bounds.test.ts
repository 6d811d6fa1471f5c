import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { deleteNodes, isQuorum } from '../../../model/fbas.js';
import { indexFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { bruteForce, canonical } from '../../../testing/brute-force.js';
import { check, systems } from '../../../testing/systems.js';
import { UNLIMITED } from '../../kernel/node-table.js';
import { blockingBounds } from './blocking-by-size.js';
import { firstBounds } from './first-bounds.js';
import { quorumsBySolver, safetyBySolver } from './solver.js';
import { topTierByExamples } from './top-tier.js';

const KEYS = {
  quorums: 'minimalQuorums',
  blocking: 'minimalBlockingSets',
  splitting: 'minimalSplittingSets',
};

/** Runs an engine, holds each thing that it reports to brute force, and returns what kinds it reported. */
async function audit(engine, system) {
  const truth = bruteForce(system, 'all');
  fc.pre(truth.intersection !== 'no-quorum');
  const fbas = restrict(indexFbas(system), range(system.nodes.length));
  const ids = (nodes) => nodes.map((node) => fbas.ids[node]);
  const separates = (faulty, [a, b]) =>
    [a, b].every((side) => isQuorum(deleteNodes(system, ids(faulty)), ids(side))) &&
    !a.some((node) => b.includes(node));
  const findings = {
    progress: () => undefined,
    intersection: vi.fn((pair) =>
      expect(pair ? separates([], pair) : truth.intersection === 'holds').toBe(true),
    ),
    topTier: vi.fn((nodes) => expect(ids(nodes).sort()).toEqual(truth.topTier.toSorted())),
    atLeast: vi.fn((name, size) =>
      expect(truth[KEYS[name]].filter(({ length }) => length < size)).toEqual([]),
    ),
    upToSize: vi.fn((name, size, sets) =>
      expect(canonical(sets.map(ids))).toEqual(
        canonical(truth[KEYS[name]].filter(({ length }) => length <= size)),
      ),
    ),
    example: vi.fn((name, set, pair) => {
      if (name === 'splitting') expect(separates(set, pair)).toBe(true);
      else if (name === 'quorums') expect(isQuorum(system, ids(set))).toBe(true);
      else
        expect(truth.minimalQuorums.every((quorum) => quorum.some((id) => ids(set).includes(id)))).toBe(true);
    }),
  };
  await engine({ fbas, goals: ['intersection', ...Object.keys(KEYS)] }, findings, {
    ...UNLIMITED,
    secondsLeft: () => 1000,
  });
  return findings;
}

test('first bounds are true', async () => {
  let proofs = 0;
  await check(
    fc.asyncProperty(fc.oneof(systems(8, 0), systems(8, 0), systems()), async (system) => {
      const findings = await audit(firstBounds, system);
      expect(findings.example).toHaveBeenCalled();
      proofs += findings.intersection.mock.calls.length;
    }),
    600,
  );
  expect(proofs).toBeGreaterThan(100);
});

test('cascade search finds exactly the minimal blocking sets of each size', () =>
  check(
    fc.asyncProperty(
      systems(8),
      async (system) => void expect((await audit(blockingBounds, system)).upToSize).toHaveBeenCalled(),
    ),
    300,
  ));

test('the solver decides intersection and finds exactly the minimal sets of each size', () =>
  check(
    fc.asyncProperty(systems(), async (system) => {
      expect((await audit(quorumsBySolver, system)).upToSize).toHaveBeenCalled();
      expect((await audit(safetyBySolver, system)).intersection).toHaveBeenCalled();
    }),
    40,
  ));

test('a top tier that is proved by examples is the top tier', async () => {
  const outcomes = { proved: 0, open: 0 };
  await check(
    fc.asyncProperty(systems(5), async (system) => {
      const { topTier } = await audit(topTierByExamples, system);
      outcomes[topTier.mock.calls.length > 0 ? 'proved' : 'open']++;
    }),
    200,
  );
  expect(Math.min(outcomes.proved, outcomes.open)).toBeGreaterThan(20);
});
