import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deleteNodes, isQuorum } from '../../../../model/fbas.js';
import { indexFbas, range } from '../../../../model/indexed-fbas.js';
import { knownNetwork } from '../../../../scripts/bench/known-networks.js';
import { Random } from '../../../../support/random.js';
import { bruteForce } from '../../../../testing/brute-force.js';
import { check, symmetricSystems, systems, withModules } from '../../../../testing/systems.js';
import { analyze } from '../../../analyze.js';
import { UNLIMITED } from '../../../kernel/node-table.js';
import { contractModules } from '../../modules.js';
import { Work } from '../work.js';
import { splitByAnnealingModules } from './annealing.js';
import { blockingByModules } from './blocking.js';
import { splittingByModules, suitsModuleSearch } from './splitting.js';

const newWork = () => new Work({ ...UNLIMITED, seconds: 30, secondsLeft: () => 30 });
const leastOf = (sets) => Math.min(...sets.map(({ length }) => length));

/** Three or four organizations, of which some have a level of their own inside. Each names most of the others. */
const organizations = fc.nat().map((seed) => {
  const random = new Random(seed, 'organizations');
  const most = (entries) => Math.min(entries, (entries >> 1) + 1 + random.below(2));
  const sizes = random.pick([
    [3, 3, 3],
    [3, 2, 2, 2],
    [4, 3, 1, 1],
    [5, 2, 1, 1],
  ]);
  const members = sizes.map((size, i) => range(size).map((member) => `${i}.${member}`));
  const sets = members.map((ids) =>
    ids.length > 3 && random.next() < 0.5
      ? {
          threshold: 2,
          validators: ids.slice(3),
          innerQuorumSets: [{ threshold: 2, validators: ids.slice(0, 3) }],
        }
      : { threshold: most(ids.length), validators: ids },
  );
  const nodes = members.flatMap((ids) => {
    const innerQuorumSets = sets.filter(() => random.next() < 0.85);
    const quorumSet = { threshold: most(innerQuorumSets.length), validators: [], innerQuorumSets };
    return ids.map((id) => ({ id, quorumSet }));
  });
  return { nodes };
});

const networks = fc
  .oneof(organizations, organizations, withModules, symmetricSystems, systems(6))
  .filter(({ nodes }) => nodes.length <= 9);

function expectSplit(system, { set, separated }) {
  const ids = (nodes) => nodes.map((node) => system.nodes[node].id);
  for (const side of separated) expect(isQuorum(deleteNodes(system, ids(set)), ids(side))).toBe(true);
  expect(new Set([set, ...separated].flat()).size).toBe([set, ...separated].flat().length);
}

test('whole modules give the smallest blocking size of brute force', () =>
  check(
    fc.property(networks, (system) => {
      const truth = bruteForce(system);
      fc.pre(truth.intersection !== 'no-quorum');
      const find = blockingByModules(contractModules(indexFbas(system)), newWork());
      const least = leastOf(truth.minimalBlockingSets);
      expect(find(least - 1)).toBe(false);
      const ids = find(least).set.map((node) => system.nodes[node].id);
      expect(truth.minimalBlockingSets.map((set) => set.toSorted())).toContainEqual(ids.toSorted());
    }),
    200,
  ));

test('whole modules give the smallest splitting size of brute force, or say that they cannot tell', () => {
  const outcomes = { split: 0, open: 0 };
  check(
    fc.property(networks, (system) => {
      const fbas = indexFbas(system);
      const contracted = contractModules(fbas);
      fc.pre(suitsModuleSearch(contracted));
      const least = leastOf(bruteForce(system, 'all').minimalSplittingSets);
      const work = newWork();
      const find = (most) => work.within(Infinity, () => splittingByModules(fbas, contracted, work)(most));
      if (least > 0) expect(find(Math.min(least - 1, fbas.ids.length))).toBeFalsy();
      if (least === Infinity) return;
      const found = find(least);
      if (found === undefined) return void outcomes.open++;
      expect(found.set).toHaveLength(least);
      expectSplit(system, found);
      if (least > 0) outcomes.split++;
    }),
    250,
  );
  expect(outcomes.split).toBeGreaterThan(50);
  expect(outcomes.open).toBeLessThan(outcomes.split / 20);
});

test('annealing finds true splits of nested quorum sets, and the smallest of 14 organizations', async () => {
  const system = knownNetwork('organizations', 56, 3);
  const { minimalSplittingSets } = await analyze(system, { only: ['splitting'], smallestOnly: true });
  const { atLeast, atMost } = minimalSplittingSets.smallest;
  expect(atLeast).toBe(atMost);
  const fbas = indexFbas(system);
  const asNodes = { fbas, trees: range(fbas.ids.length) };
  for (const [contracted, most] of [
    [contractModules(fbas), atMost],
    [asNodes, atMost + 3],
  ]) {
    const work = newWork();
    const found = work.within(work.patient, () => splitByAnnealingModules(fbas, contracted, work)(most));
    expect(found.set.length).toBeLessThanOrEqual(most);
    expectSplit(system, found);
  }
});
