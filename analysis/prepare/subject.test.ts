import { expect, test } from 'vitest';
import { analysisSummary } from '../../reports/terminal/analysis-summary.js';
import { node } from '../../testing/systems.js';
import { analyze } from '../analyze.js';

const four = (...attributes) => ({
  nodes: Array.from('abcd', (id, i) => ({ ...node(id, 3, 'abcd'), attributes: attributes[i] })),
});

async function analyzed(network, options) {
  const warnings = [];
  const result = await analyze(network, { ...options, onWarning: (message) => warnings.push(message) });
  return { result, warnings };
}

test.each([
  [{ active: false }, {}, 'holds'],
  [{ active: false }, { ignoreInactiveNodes: true }, 'no-quorum'],
  [{ active: false }, { onlyValidating: true }, 'no-quorum'],
  [{ status: 'missing' }, { ignoreInactiveNodes: true }, 'no-quorum'],
  [{ isValidating: false }, { ignoreInactiveNodes: true }, 'holds'],
  [{ isValidating: false }, { onlyValidating: true }, 'no-quorum'],
])('two of four nodes with %o, under %o: %s, and a warning if they count', async (down, filter, expected) => {
  const { result, warnings } = await analyzed(four(down, down), filter);
  expect(result.quorumIntersection).toBe(expected);
  expect(result.reportedDown).toEqual(expected === 'holds' ? ['a', 'b'] : undefined);
  expect(warnings).toEqual(expected === 'holds' ? [expect.stringMatching(/^2 core.*--only-validating/)] : []);
});

test.each(['ahead', 'behind'])('a core node that is %s is not filtered, but named', async (status) => {
  const { result, warnings } = await analyzed(four({ status }, { status }), { onlyValidating: true });
  expect(result.quorumIntersection).toBe('holds');
  expect(warnings).toEqual([expect.stringMatching(/another ledger.*\(a, b\); --crashed/)]);
});

test('a node that is down outside the core gets no warning', async () => {
  const { nodes } = four({ status: 'tracking' });
  const leaf = { ...node('leaf', 1, 'a'), attributes: { active: false } };
  expect((await analyzed({ nodes: [...nodes, leaf] })).warnings).toEqual([]);
});

test('a validator that is only named can lie, unless it is crashed or filtered', async () => {
  const network = { nodes: [...four().nodes, node('follower', 1, ['offline'])] };
  const all = await analyze(network, { splittingScope: 'all' });
  expect(all.nodeCount).toBe(5);
  expect(all.minimalSplittingSets.smallest.example).toEqual(['offline']);
  expect((await analyze(network, { byzantine: ['offline'] })).quorumIntersection).toBe('broken');
  const crashed = await analyze(network, { splittingScope: 'all', crashed: ['offline'] });
  expect(crashed.minimalSplittingSets.smallest.atMost).toBe(2);

  const described = { nodes: [...network.nodes, { id: 'offline', attributes: { active: false } }] };
  const options = { splittingScope: 'all', ignoreInactiveNodes: true, byzantine: ['offline'] };
  const { result, warnings } = await analyzed(described, options);
  expect(result.minimalSplittingSets.smallest.atMost).toBe(2);
  expect(warnings).toEqual([expect.stringMatching(/not taken as Byzantine.*offline/)]);
});

test('nodes without a country are counted and marked', async () => {
  const network = four({ geoData: { countryName: 'Utopia' } }, { geoData: { countryName: '' } });
  const { result, warnings } = await analyzed(network, { mergeBy: 'country' });
  expect(result.ungrouped).toEqual(['b', 'c', 'd']);
  expect(warnings).toEqual([expect.stringMatching(/^3 .*country/)]);
  expect(analysisSummary(result)).toContain('Utopia, b (no country), c (no country)');
});

test.each([
  ['isp', 'Examplehost Gmbh', 'Examplehost Inc.', 1],
  ['isp', 'Amazon.com Inc.', 'Amazon Technologies Inc.', 1],
  ['team', 'Café S.A.', 'cafe', 1],
  ['team', 'United States', 'United Kingdom', 0],
  ['isp', 'The Cloud', 'The Other Cloud', 0],
])('merged by %s, %s and %s get %i warnings', async (mergeBy, one, other, count) => {
  const network = four(...[one, other, 'x', 'y'].map((name) => ({ [mergeBy]: name })));
  const { warnings } = await analyzed(network, { mergeBy });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('look like one group')));
});

test.each([
  [{}, 'broken', 0],
  [{ ignoreOneNodeQuorums: true }, 'holds', 1],
  [{ crashed: ['a'] }, 'holds', 1],
])('a new quorum set under %o: %s, with %i warnings that it is left out', async (more, expected, count) => {
  const quorumSets = { a: node('a', 1, 'a').quorumSet };
  const { result, warnings } = await analyzed(four(), { quorumSets, ...more });
  expect(result.quorumIntersection).toBe(expected);
  expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/filtered out or faulty.*: a$/)));
});

test('a quorum set for an unknown node adds it, with a warning', async () => {
  const { result, warnings } = await analyzed(four(), { quorumSets: { A: node('A', 2, 'ab').quorumSet } });
  expect(result.nodeCount).toBe(5);
  expect(warnings).toEqual([expect.stringMatching(/added as new: "A". Did you mean "a"/)]);
});

test('one node cannot get two quorum sets', async () => {
  const network = { nodes: four().nodes.map((each) => ({ ...each, name: `Node ${each.id}` })) };
  const { quorumSet } = node('a', 1, 'a');
  await expect(analyze(network, { quorumSets: { a: quorumSet, 'Node a': quorumSet } })).rejects.toThrow(
    /two/,
  );
});

const withRelay = () => ({
  nodes: [
    ...four().nodes,
    { ...node('r', 1, 'a'), attributes: { active: false } },
    node('x', 1, 'r'),
    node('y', 1, 'a'),
  ],
});

test.each([
  [{}, undefined],
  [{ viewpoint: 'y' }, undefined],
  [{ viewpoint: 'x' }, ['r']],
  [{ quorumSets: { y: node('y', 1, 'r').quorumSet } }, ['r']],
  [{ measure: ['intact'] }, ['r']],
  [{ measure: ['live'] }, ['r']],
  [{ measure: ['influence'] }, undefined],
])('under %j, the result counts on these nodes outside the core that are down: %j', async (options, down) => {
  const { result, warnings } = await analyzed(withRelay(), options);
  expect(result.reportedDown).toEqual(down);
  expect(warnings).toEqual(down ? [expect.stringMatching(/^1 node reported down.*\(r\)/)] : []);
});

test.each([[{ viewpoint: 'x' }], [{ quorumSets: { x: node('x', 2, 'ar').quorumSet } }]])(
  'a condition that is met under %j does not hide that the node is stuck',
  async (options) => {
    const result = await analyze(withRelay(), {
      ...options,
      onlyValidating: true,
      require: ['splitting>=2'],
    });
    expect(result.inNoQuorum).toEqual(['x']);
    expect(analysisSummary(result)).toMatch(/splitting>=2 is met for .*, but no quorum holds x\./);
  },
);

test('when merging, a whole group can crash, under the name that results give it', async () => {
  const network = four(...[...'xxyz'].map((id) => ({ organizationId: id, homeDomain: `${id}.org` })));
  const result = await analyze(network, { mergeBy: 'org', crashed: ['x.org'] });
  expect([result.settings.crashed, result.quorumIntersection]).toEqual([['a', 'b'], 'no-quorum']);
  await expect(analyze(network, { crashed: ['x.org'] })).rejects.toThrow(/unknown node/);
});

test('a name that a node shares with its group is pointed out', async () => {
  const { nodes } = four({ team: 'a' }, { team: 'a' }, { team: 'x' }, { team: 'y' });
  const { result, warnings } = await analyzed({ nodes }, { mergeBy: 'team', crashed: ['a'] });
  expect([result.settings.crashed, warnings]).toEqual([['a'], [expect.stringMatching(/not for the group/)]]);
});

test.each([{}, { splittingScope: 'all' }, { measure: ['live'] }])(
  'a quorum set that also names a stranger is another one, under %j',
  async (options) => {
    const nodes = [node('a', 2, 'abc'), node('b', 2, 'abc'), node('c', 2, 'abcx')];
    const { requirements } = await analyze({ nodes }, { ...options, require: ['symmetric'] });
    expect(requirements).toMatchObject([{ status: 'unmet', witness: [['a', 'c']] }]);
  },
);

test('where no quorum set can be met, nothing splits, and no bound is infinite', async () => {
  const result = await analyze({ nodes: [node('a', 2, 'a')] }, { engine: 'estimate', splittingScope: 'all' });
  expect(result.minimalSplittingSets).toMatchObject({ complete: true, count: '0' });
});

test('a top tier that nobody sought gets no bounds', async () => {
  const result = await analyze(four(), { only: ['blocking'], byzantine: ['a'] });
  expect([result.partial, result.topTierBounds]).toEqual([false, undefined]);
});

test('a node that Byzantine nodes can starve is not said to be in no quorum at all', async () => {
  const result = await analyze(four(), { byzantine: ['a', 'b'], viewpoint: 'd' });
  expect(analysisSummary(result).replace(/\s+/g, ' ')).toContain('In no quorum of honest nodes: d.');
});
