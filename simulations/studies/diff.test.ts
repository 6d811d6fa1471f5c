import { expect, test } from 'vitest';
import { diffSummary } from '../../reports/terminal/diff-summary.js';
import { dataFile } from '../../testing/environment.js';
import { cli, scratch } from '../../testing/run.js';
import { diff } from './diff.js';
import { describeChange } from './quorum-set-change.js';

const set = (threshold, validators, ...innerQuorumSets) => ({
  threshold,
  validators: [...validators],
  innerQuorumSets,
});
const tier = (threshold, ids, attributesOf = () => ({})) => ({
  nodes: [...ids].map((id) => ({
    id,
    name: `Node ${id}`,
    quorumSet: set(threshold, ids),
    attributes: attributesOf(id),
  })),
});
const words = (result) => diffSummary(result).replace(/\s+/g, ' ');

test('a replaced member and a raised threshold are named, with what they did', async () => {
  const result = await diff(tier(3, 'abcd'), tier(4, 'abce'));
  expect(result).toMatchObject({
    partial: false,
    nodes: { joined: ['e'], left: ['d'] },
    topTier: { joined: ['e'], left: ['d'] },
    quorumSets: [{ nodes: ['a', 'b', 'c'], added: ['e'], removed: ['d'], moved: [] }],
  });
  for (const sentence of [
    'Node a, Node b, Node c: 3 of 4 → 4 of 4. Added Node e. Removed Node d.',
    'Easier: it takes 2 → 1 node to halt it.',
    'the chance of a halt is 0.014 → 0.185.',
    'It took 2 nodes to split its core, and now no set can.',
  ])
    expect(words(result)).toContain(sentence);
});

test('a fork without faults is not told as a set of 0 nodes', async () => {
  const result = await diff(tier(4, 'abcd'), tier(2, 'abcd'));
  expect(words(result)).toContain('No set could split its core, and now that takes no fault at all.');
});

test('another order is no change', async () => {
  const result = await diff(tier(3, 'abcd'), tier(3, 'dcba'));
  expect(result).toMatchObject({ topTier: { joined: [], left: [] }, quorumSets: [] });
  expect(words(result)).toContain('Unchanged: it takes 2 nodes to halt it.');
});

test('a node that a filter takes has left the top tier, but not the network', async () => {
  const newer = tier(3, 'abcd', (id) => ({ active: id !== 'd' }));
  expect(await diff(tier(3, 'abcd'), newer, { ignoreInactiveNodes: true })).toMatchObject({
    nodes: { left: [], nowFilteredOut: ['d'] },
    topTier: { left: ['d'] },
  });
});

test('inner sets are followed through a change', () => {
  const before = set(2, 'x', set(2, 'abc'), set(2, 'def'));
  expect(describeChange(before, set(2, '', set(3, 'defx'), set(2, 'cba')))).toMatchObject({
    added: [],
    removed: [],
    moved: ['x'],
    thresholds: [
      { before: { threshold: 2, entries: 3 }, after: { threshold: 2, entries: 2 } },
      { inner: [...'defx'], before: { threshold: 2, entries: 3 }, after: { threshold: 3, entries: 4 } },
    ],
  });
});

test('a set that is wrapped in another has not changed its threshold', () => {
  const [plain, wrapped] = [set(1, 'y', set(2, 'abc')), set(1, 'y', set(2, 'x', set(2, 'abc')))];
  expect(describeChange(plain, wrapped)).toMatchObject({ added: ['x'], thresholds: [] });
  expect(describeChange(wrapped, plain)).toMatchObject({ removed: ['x'], thresholds: [] });
});

test.each([
  [set(4, 'abcd'), 'For Node x itself: Halting Easier: it takes 2 → 1 node to halt Node x.'],
  [set(2, 'az'), 'For Node x itself: Halting Node x is now stuck: it is in no quorum.'],
])(
  'a new quorum set outside the core shows only in the view of its node (%#)',
  async (quorumSet, sentence) => {
    const network = {
      nodes: [...tier(3, 'abcd').nodes, { id: 'x', name: 'Node x', quorumSet: set(3, 'abcd') }],
    };
    const result = await diff(network, network, { quorumSets: { 'Node x': quorumSet } });
    expect(result).toMatchObject({ quorumSets: [{ nodes: ['x'] }], viewpoints: [{ node: 'x' }] });
    expect(words(result)).toContain('Unchanged: it takes 2 nodes to halt it.');
    expect(words(result)).toContain(sentence);
  },
);

test('a quorum set for a new node joins it', async () => {
  const result = await diff(tier(3, 'abcd'), tier(3, 'abcd'), { quorumSets: { x: set(1, 'x') } });
  expect(result).toMatchObject({ nodes: { joined: ['x'] }, after: { quorumIntersection: 'broken' } });
  expect(result.viewpoints).toBeUndefined();
  expect(words(result)).toMatch(/Harder: .* A halt must stop every quorum/);
});

test('a node that forks itself off is not said to gain', async () => {
  const result = await diff(tier(3, 'abcd'), tier(3, 'abcd'), { quorumSets: { a: set(1, 'a') } });
  expect(words(result)).toMatch(/itself: Halting Node a is now a quorum on its own[^.]*\. $/);
});

test.each([
  ['isp', (id) => ({ isp: `${id}, Inc.` }), (id) => ({ isp: `${id} inc` }), 'e inc', 'd, Inc.'],
  [
    'org',
    (id) => ({ organizationId: `old ${id}`, homeDomain: id }),
    (id) => ({ organizationId: `new ${id}`, homeDomain: id }),
    'new e',
    'old d',
  ],
])('a group with another spelling or id has not left (%s)', async (mergeBy, older, newer, joined, left) => {
  const { topTier } = await diff(tier(3, 'abcd', older), tier(3, 'abce', newer), { mergeBy });
  expect(topTier).toEqual({ joined: [joined], left: [left] });
});

test('bounds prove no more than they do', async () => {
  const result = await diff(tier(3, 'abcd'), tier(3, 'abce'));
  result.after.minimalBlockingSets.smallest = { atLeast: 2, atMost: 3 };
  expect(words(result)).toContain('The change is not known: it takes 2 → 2 to 3 nodes (proven bounds)');
});

test('a top tier that is not known gives no exact turnover', async () => {
  const uneven = (ids) => ({
    nodes: [...ids].map((id, i) => ({ id, quorumSet: set(4 + (i % 2), ids.replace(ids.at(i - 1), '')) })),
  });
  const result = await diff(uneven('abcdefg'), uneven('abcdefh'), { signal: AbortSignal.abort() });
  expect(result.partial).toBe(true);
  expect(result.topTier).toBeUndefined();
  expect(['h']).toEqual(expect.arrayContaining(result.topTierAtLeast.joined));
  expect(words(result)).toContain('Who joined or left is not fully known.');
});

test('the command prints one document, and says which network cannot be merged', async () => {
  const file = ({ nodes }) =>
    JSON.stringify(
      nodes.map(({ id, quorumSet, attributes }) => ({ publicKey: id, quorumSet, ...attributes })),
    );
  const cwd = scratch({ old: file(tier(3, 'abcd', (isp) => ({ isp }))), new: file(tier(3, 'abce')) });
  const { code, stdout } = await cli(['diff', 'old', 'new', '--json'], { cwd });
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ formatVersion: 1, topTier: { joined: ['e'], left: ['d'] } });
  expect(await cli(['diff', 'old', 'new', '--merge-by', 'isp'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the new network: no node has a known isp'),
  });
});

const files = ['2020-05-09', '2021-10-04'].map((date) => dataFile(`stellar/stellarbeat_nodes_${date}.json`));
test.skipIf(files.includes(undefined))('real organizations stay, though their ids changed', async () => {
  const filters = ['--ignore-inactive-nodes', '--ignore-one-node-quorums'];
  const { stdout } = await cli(['diff', ...files, ...filters, '--merge-by', 'org']);
  expect(stdout).toContain('The same 7 organizations.');
});
