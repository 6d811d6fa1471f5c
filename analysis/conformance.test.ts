import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deleteNodes, isQuorum, keepNodes } from '../model/fbas.js';
import { bruteForce, canonical, histogramOf, minimalSets, withUndescribed } from '../testing/brute-force.js';
import { check, node, symmetricSystems, systems } from '../testing/systems.js';
import { simulate } from '../simulations/simulator/simulate.js';
import { analyze } from './analyze.js';

const KEYS = ['minimalQuorums', 'minimalBlockingSets', 'minimalSplittingSets'];

function expectDisjointQuorums(fbas, [a, b]) {
  expect(isQuorum(fbas, a) && isQuorum(fbas, b)).toBe(true);
  expect(a.filter((id) => b.includes(id))).toEqual([]);
}

async function expectDefinitions(fbas, options) {
  const truth = bruteForce(withUndescribed(fbas), options.splittingScope);
  const result = await analyze(fbas, { ...options, failureProbabilities: [0.2] });
  expect(result.quorumIntersection).toBe(truth.intersection);
  expect(canonical(result.clusters.map(Object.entries))).toEqual(
    canonical(truth.clusters.map(Object.entries)),
  );
  expect(result.topTier).toEqual(truth.topTier);
  expect(result.haltProbability[0].probability).toBeCloseTo(truth.haltProbability(0.2), 12);
  for (const key of KEYS) {
    const sets = truth[key];
    expect(canonical(result.families[key]), key).toEqual(canonical(sets));
    expect(result[key]).toMatchObject({ complete: true, count: String(sets.length) });
    expect(result[key].histogram).toEqual(histogramOf(sets));
    if (sets.length === 0) continue;
    const least = Math.min(...sets.map(({ length }) => length));
    expect(result[key].smallest).toMatchObject({ atLeast: least, atMost: least });
    expect(canonical(sets)).toContain(canonical([result[key].smallest.example])[0]);
    for (const { id, share } of result[key].shares)
      expect(share).toBeCloseTo(sets.filter((set) => set.includes(id)).length / sets.length, 12);
  }
  if (truth.intersection === 'broken') expectDisjointQuorums(fbas, result.disjointQuorums);
  if (truth.minimalSplittingSets.length > 0) {
    const { faulty, quorums } = result.minimalSplittingSets.separates;
    expect(faulty).toEqual(result.minimalSplittingSets.smallest.example);
    expectDisjointQuorums(deleteNodes(fbas, faulty), quorums);
  }
  return truth;
}

describe.each([
  { engine: 'auto' },
  { engine: 'diagram', symmetry: false },
  { engine: 'search', symmetry: false, intersectionCheck: 'complement' },
  { engine: 'search', symmetry: false, intersectionCheck: 'pairwise' },
])('%o agrees with the definitions', (engine) => {
  test.each(['core', 'all'])('on random nested systems, scope %s', async (splittingScope) => {
    let telling = 0;
    await check(
      fc.asyncProperty(systems(), async (fbas) => {
        const truth = await expectDefinitions(fbas, { ...engine, splittingScope });
        if (truth.minimalSplittingSets.some(({ length }) => length > 1)) telling++;
      }),
      250,
    );
    expect(telling, 'systems with a splitting set of several nodes').toBeGreaterThan(40);
  });

  test('on symmetric systems', () =>
    check(
      fc.asyncProperty(symmetricSystems, async (fbas) => void (await expectDefinitions(fbas, engine))),
      150,
    ));

  test('where the printed has_potential prunes a splitting set', async () => {
    const nodes = [node('0', 2, '02'), node('1', 3, '013'), node('2', 3, '123'), node('3', 2, '13')];
    expect((await expectDefinitions({ nodes }, engine)).minimalSplittingSets).toEqual([['1', '2']]);
  });

  test('where a splitting set needs a node that is neither top tier nor a quorum expander', async () => {
    const either = (other) => [
      { threshold: 1, validators: [other] },
      { threshold: 2, validators: ['s', 'e'] },
    ];
    const nodes = [
      node('a', 1, '', either('b')),
      node('b', 1, '', either('a')),
      node('e', 2, 'ab'),
      node('s', 1, 'ab'),
    ];
    const truth = await expectDefinitions({ nodes }, engine);
    expect(truth.topTier).toEqual(['a', 'b']);
    expect(canonical(truth.minimalSplittingSets)).toContain('e,s');
  });
});

test('merging maps each minimal set to its groups and keeps the minimal ones', () =>
  check(
    fc.asyncProperty(
      systems(),
      fc.array(fc.constantFrom('x', 'y', 'z', undefined), { minLength: 7, maxLength: 7 }),
      async ({ nodes }, drawn) => {
        const teams = ['x', ...drawn];
        const groupOf = new Map(nodes.map(({ id }, i) => [id, teams[i] ?? id]));
        const truth = bruteForce({ nodes });
        const result = await analyze(
          { nodes: nodes.map((each, i) => ({ ...each, attributes: { team: teams[i] } })) },
          { mergeBy: 'team' },
        );
        for (const key of KEYS) {
          expect(canonical(result.families[key])).toEqual(
            canonical(minimalSets(truth[key].map((set) => [...new Set(set.map((id) => groupOf.get(id)))]))),
          );
        }
        const { separates, smallest } = result.minimalSplittingSets;
        if (!smallest) return;
        expectDisjointQuorums(deleteNodes({ nodes }, separates.faulty), separates.quorums);
        expect(canonical([new Set(separates.faulty.map((id) => groupOf.get(id)))])).toEqual(
          canonical([smallest.example]),
        );
      },
    ),
    200,
  ));

test('crashed nodes are dead; Byzantine ones are deleted for safety and silent for liveness', () =>
  check(
    fc.asyncProperty(
      systems().filter(({ nodes }) => nodes.length > 2),
      async (fbas) => {
        const result = await analyze(fbas, { crashed: ['n0'], byzantine: ['n1'] });
        const running = keepNodes(fbas, ({ id }) => id !== 'n0');
        const deleted = bruteForce(deleteNodes(running, ['n1']));
        expect(result.quorumIntersection).toBe(deleted.intersection);
        const scope = [...bruteForce(running).core, ...deleted.core];
        const inScope = keepNodes(deleteNodes(running, ['n1']), ({ id }) => scope.includes(id));
        expect(canonical(result.families.minimalSplittingSets)).toEqual(
          canonical(bruteForce(inScope, 'all').minimalSplittingSets),
        );
        const silent = bruteForce(keepNodes(running, ({ id }) => id !== 'n1'));
        expect(canonical(result.families.minimalBlockingSets)).toEqual(canonical(silent.minimalBlockingSets));
      },
    ),
    100,
  ));

test.each([[{}], [{ crashed: ['n0'] }], [{ splittingScope: 'all' }], [{ viewpoint: 'n2' }]])(
  'the former core is the honest part of the core without faults, with %j',
  async (options) => {
    const seen = new Set();
    await check(
      fc.asyncProperty(
        systems().filter(({ nodes }) => nodes.length > 2),
        fc.boolean(),
        async ({ nodes }, hasLeaf) => {
          const fbas = { nodes: hasLeaf ? [...nodes, node('leaf', 2, ['leaf', 'n1'])] : nodes };
          const { formerCore, knownSets, quorumIntersection } = await analyze(fbas, {
            ...options,
            byzantine: ['n1'],
          });
          const { core } = bruteForce(fbas);
          const honest = deleteNodes(
            keepNodes(fbas, ({ id }) => !options.crashed?.includes(id)),
            ['n1'],
          );
          const inCore = keepNodes(honest, ({ id }) => core.includes(id));
          const truth = bruteForce(inCore, 'all');
          expect(formerCore.nodes.toSorted()).toEqual(inCore.nodes.map(({ id }) => id).sort());
          expect(formerCore.quorumIntersection).toBe(truth.intersection);
          expect(canonical(knownSets.formerCore)).toEqual(canonical(truth.minimalSplittingSets));
          if (truth.intersection === 'broken') expectDisjointQuorums(inCore, formerCore.disjointQuorums);
          const outer = bruteForce(honest)
            .quorums()
            .filter((quorum) => !quorum.some((id) => core.includes(id)));
          expect(formerCore.misled.toSorted()).toEqual([...new Set(outer.flat())].sort());
          seen.add(`${formerCore.quorumIntersection} in ${quorumIntersection}`);
        },
      ),
      80,
    );
    expect([...seen]).toEqual(
      expect.arrayContaining(['holds in broken', 'holds in holds', 'broken in broken']),
    );
  },
);

test('a Byzantine node does not take the core nodes that hang on it out of the scope', async () => {
  const nodes = [
    ...Array.from('abcdefg', (id) => node(id, 6, 'abcdefgm')),
    node('m', 9, 'abcdefgmx'),
    node('x', 3, 'xma'),
  ];
  expect((await analyze({ nodes })).minimalSplittingSets.smallest.example).toEqual(['a', 'm']);
  expect((await analyze({ nodes }, { byzantine: ['m'] })).minimalSplittingSets.smallest.example).toEqual([
    'a',
  ]);
});

test('a validator that is listed twice counts once, also when it is deleted', async () => {
  const nodes = Array.from('abcd', (id) => node(id, 3, 'aabcd'));
  expect((await analyze({ nodes }, { byzantine: ['a'] })).minimalQuorums.histogram).toEqual({ 2: '3' });
});

test('a chance is never above 1', async () => {
  const { haltProbability } = await analyze(await simulate('super-safe', { nodes: 400 }), {
    only: ['blocking'],
  });
  expect(haltProbability.at(-1)).toEqual({ p: 0.1, probability: 1 });
});

test('names that were cut at their commas are found', async () => {
  const ids = ['Bank', 'Bank, S.A.', 'x,y', 'z'];
  const nodes = ids.map((id) => ({ id, quorumSet: { threshold: 1, validators: ids } }));
  const { settings } = await analyze({ nodes }, { crashed: ['Bank', 'S.A.', 'z', 'x', 'y'] });
  expect(settings.crashed).toEqual(['Bank, S.A.', 'z', 'x,y']);
});
