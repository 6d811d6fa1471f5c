import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { deleteNodes, isQuorum, reachOf } from '../../../model/fbas.js';
import { indexFbas, range, restrict } from '../../../model/indexed-fbas.js';
import { bruteForce, canonical } from '../../../testing/brute-force.js';
import { check, node, symmetricSystems, systems, tangled } from '../../../testing/systems.js';
import { analyze } from '../../analyze.js';
import { UNLIMITED } from '../../kernel/node-table.js';
import { splitByAnnealing } from './annealing.js';
import { searchBlockingSets } from './blocking-search.js';
import { loadSolver } from './clingo.js';
import { firstBounds } from './first-bounds.js';
import { shrinkingBlockingSets, shrinkingQuorums } from './local-search.js';
import { Membership } from './membership.js';
import { PartialQuorum } from './partial-quorum.js';
import { searchQuorums } from './quorum-search.js';
import { safetyBounds } from './safety.js';
import { blockingBounds, quorumBounds } from './smallest.js';
import { leastBlockingSizes } from './spare.js';
import { SplittingProgram } from './splitting-program.js';
import { topTierBounds } from './top-tier.js';
import { viewpointSearch } from './viewpoint.js';
import { Work } from './work.js';

const allowanceOf = (seconds = 300) => ({ ...UNLIMITED, seconds, secondsLeft: () => seconds });
const flat = systems(8, 0);
const mixed = fc.oneof(flat, systems(8));
const indexed = (system) => restrict(indexFbas(system), range(system.nodes.length));

const KEYS = {
  quorums: 'minimalQuorums',
  blocking: 'minimalBlockingSets',
  splitting: 'minimalSplittingSets',
};

/** Runs an engine, holds each thing that it reports to brute force, and returns what kinds it reported. */
async function audit(engine, system, seconds) {
  const truth = bruteForce(system, 'all');
  fc.pre(truth.intersection !== 'no-quorum');
  const fbas = indexed(system);
  const ids = (nodes) => nodes.map((node) => fbas.ids[node]);
  const separates = (faulty, [a, b]) =>
    [a, b].every((side) => isQuorum(deleteNodes(system, ids(faulty)), ids(side))) &&
    !a.some((node) => b.includes(node));
  const findings = {
    intersection: vi.fn((pair) =>
      expect(pair ? separates([], pair) : truth.intersection === 'holds').toBe(true),
    ),
    partOfTopTier: vi.fn((members, outsiders) => {
      expect(truth.topTier).toEqual(expect.arrayContaining(ids(members)));
      expect(ids(outsiders).filter((id) => truth.topTier.includes(id))).toEqual([]);
    }),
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
  await engine({ fbas, goals: ['intersection', ...Object.keys(KEYS)] }, findings, allowanceOf(seconds));
  return { ...findings, truth };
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

test.each([
  ['quorums', quorumBounds],
  ['blocking', blockingBounds],
])('the search for %s finds exactly the minimal sets of each size', (_, engine) =>
  check(
    fc.asyncProperty(mixed, async (system) => {
      const { upToSize } = await audit(engine, system);
      expect(upToSize.mock.lastCall[1]).toBe(system.nodes.length);
    }),
    400,
  ),
);

test.each([
  ['flat', flat, 400],
  ['nested', systems(), 40],
])('intersection and splitting sets are exact on %s systems', (_, arbitrary, runs) =>
  check(
    fc.asyncProperty(arbitrary, async (system) => {
      const { intersection, upToSize, truth } = await audit(safetyBounds, system);
      expect(intersection).toHaveBeenCalled();
      if (truth.intersection === 'holds' && truth.minimalSplittingSets.length > 0)
        expect(upToSize).toHaveBeenCalled();
    }),
    runs,
  ),
);

test('searches that stall at any point report only what is true', () =>
  check(
    fc.asyncProperty(flat, fc.integer({ min: -26, max: -12 }), async (system, exponent) => {
      for (const engine of [quorumBounds, blockingBounds, topTierBounds, safetyBounds])
        await audit(engine, system, 3 ** exponent);
    }),
    40,
  ));

test('every node is sorted into or out of the top tier', async () => {
  let outsiders = 0;
  await check(
    fc.asyncProperty(mixed, async (system) => {
      const { calls } = (await audit(topTierBounds, system)).partOfTopTier.mock;
      expect(calls.flat(2)).toHaveLength(system.nodes.length);
      outsiders += calls.flatMap(([, each]) => each).length;
    }),
    300,
  );
  expect(outsiders).toBeGreaterThan(100);
});

/** Checks a part of an engine on its own, since on small systems another part would get there first. */
const checkPart = (arbitrary, runs, test) =>
  check(
    fc.property(arbitrary, (system) => {
      const truth = bruteForce(system, 'all');
      fc.pre(truth.intersection !== 'no-quorum');
      const fbas = indexed(system);
      const ids = (nodes) => nodes.map((node) => fbas.ids[node]);
      test({ system, truth, fbas, ids, work: new Work(allowanceOf()) });
    }),
    runs,
  );
const leastOf = (sets) => Math.min(...sets.map(({ length }) => length));

test.each(['near', 'wanted'])('the search decides membership of the top tier, strategy %s', (strategy) =>
  checkPart(mixed, 300, ({ truth, fbas, work }) => {
    const partial = new PartialQuorum(fbas);
    const membership = new Membership(partial, work);
    for (const node of partial.cascade.largestQuorum())
      expect(membership.decide(node, strategy) !== false).toBe(truth.topTier.includes(fbas.ids[node]));
  }),
);

test('the bound by prices loses no quorum of organizations', () =>
  checkPart(symmetricSystems, 200, ({ truth, fbas, ids, work }) => {
    const size = leastOf(truth.minimalQuorums);
    const found = [];
    searchQuorums(fbas, size, work, (quorum) => void found.push(ids(quorum)));
    expect([...new Set(canonical(found))]).toEqual(
      canonical(truth.minimalQuorums.filter(({ length }) => length === size)),
    );
  }));

test('local search yields minimal sets', () =>
  checkPart(mixed, 200, ({ truth, fbas, ids, work }) => {
    for (const set of shrinkingQuorums(fbas, 1, work))
      expect(canonical(truth.minimalQuorums)).toContain(canonical([ids(set)])[0]);
    for (const set of shrinkingBlockingSets(fbas, 1, work))
      expect(canonical(truth.minimalBlockingSets)).toContain(canonical([ids(set)])[0]);
  }));

test('annealing finds a smallest splitting set', () =>
  checkPart(flat, 150, ({ system, truth, fbas, ids, work }) => {
    fc.pre(truth.minimalSplittingSets.length > 0);
    const size = leastOf(truth.minimalSplittingSets);
    const { set, separated } = splitByAnnealing(fbas, work)(size);
    expect(canonical(truth.minimalSplittingSets)).toContain(canonical([ids(set)])[0]);
    for (const side of separated) expect(isQuorum(deleteNodes(system, ids(set)), ids(side))).toBe(true);
  }));

test('what disjoint clusters have to spare adds up', () => {
  const cluster = (names, threshold) => Array.from(names, (id) => node(id, threshold, names));
  const fbas = indexed({ nodes: [...cluster('abcdefg', 5), ...cluster('wxyz', 3)] });
  expect([...leastBlockingSizes(fbas, () => undefined)]).toEqual([3, 5]);
});

test('a dense network is searched to its smallest blocking sets', () => {
  const fbas = indexed(tangled(14, 0.8));
  const { minimalBlockingSets } = bruteForce(tangled(14, 0.8));
  const size = leastOf(minimalBlockingSets);
  const found = [];
  searchBlockingSets(fbas, size, new Work(allowanceOf()), (set) => void found.push(set));
  expect(size).toBeGreaterThan(2);
  expect(found).toHaveLength(minimalBlockingSets.filter(({ length }) => length === size).length);
});

test('the solver takes a program of any length', async () => {
  const solve = await loadSolver(allowanceOf());
  const program = `first. %${'.'.repeat(2_000_000)}\nlast.`;
  expect(solve(program, 1, new Work(allowanceOf()))[0].sort()).toEqual(['first', 'last']);
});

test('a solver that runs out of steps proves nothing', async () => {
  const work = new Work(allowanceOf());
  const program = new SplittingProgram(indexed(tangled(24, 0.8)), await loadSolver(allowanceOf()), work);
  expect(work.within(3e6, () => program.find(5))).toBeUndefined();
  expect(work.within(3e6, () => program.list(12, []))).toBeUndefined();
});

test("the bounds on a viewpoint's splitting sets hold those of its diagram", () =>
  check(
    fc.asyncProperty(systems(7, 0), async (system) => {
      const viewpoint = system.nodes[0].id;
      const reach = reachOf(system, [viewpoint]);
      const fbas = indexed({ nodes: system.nodes.filter(({ id }) => reach.has(id)) });
      const { families } = await analyze(system, { viewpoint, only: ['splitting'] });
      const sets = [...families.minimalSplittingSets].filter((set) =>
        set.every((id) => fbas.ids.includes(id)),
      );
      const expectSplit = (nodes) =>
        expect(sets.some((set) => set.every((id) => nodes.includes(fbas.ids.indexOf(id))))).toBe(true);
      const findings = {
        intersection: (pair) => expect(leastOf(sets) === 0).toBe(pair !== undefined),
        atLeast: (_, size) => expect(sets.filter(({ length }) => length < size)).toEqual([]),
        example: (_, nodes) => expectSplit(nodes),
      };
      await viewpointSearch({ fbas }, findings, allowanceOf());
    }),
    150,
  ));

test('counting closes the splitting size of a choice of flat sets', async () => {
  const choices = fc.tuple(flat, flat).map(([before, after]) => ({
    nodes: before.nodes.map(({ id, quorumSet }, i) =>
      node(id, 1, [], [quorumSet, after.nodes.at(i)?.quorumSet].filter(Boolean)),
    ),
  }));
  await check(
    fc.asyncProperty(choices, async (system) => void (await audit(firstBounds, system))),
    150,
  );
  const either = [
    { threshold: 5, validators: [...'abcdefg'] },
    { threshold: 5, validators: [...'bcdefgh'] },
  ];
  const { atLeast, example } = await audit(firstBounds, {
    nodes: Array.from('abcdefgh', (id) => node(id, 1, [], either)),
  });
  expect(atLeast).toHaveBeenCalledWith('splitting', 2);
  expect(example.mock.calls.find(([name]) => name === 'splitting')[1]).toHaveLength(2);
});

test('single nodes are ruled out where a few members of a large cluster list few others', async () => {
  const inner = range(36).map((i) => `n${i}`);
  const outer = range(8).map((i) => `x${i}`);
  const nodes = [
    ...inner.map((id, i) => node(id, 26, [...inner, ...outer.slice(i, i + 1)])),
    ...outer.map((id, i) => node(id, 3, [id, ...inner.slice(3 * i, 3 * i + 3)])),
  ];
  const findings = { atLeast: vi.fn(), example: vi.fn(), upToSize: vi.fn() };
  await safetyBounds({ fbas: indexed({ nodes }), goals: ['splitting'] }, findings, allowanceOf(0.1));
  expect(findings.atLeast).toHaveBeenLastCalledWith('splitting', 2);
  expect(findings.example.mock.lastCall[1]).toHaveLength(2);
});
