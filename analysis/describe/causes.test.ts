import { expect, test } from 'vitest';
import { toBuffers } from '../../measures/stored.js';
import { otherClustersNote } from '../../reports/articles/buffers.js';
import { articleOf } from '../../reports/report.js';
import { analysisSummary } from '../../reports/terminal/analysis-summary.js';
import { diffSummary } from '../../reports/terminal/diff-summary.js';
import { history } from '../../scripts/library/history.js';
import { diff } from '../../simulations/studies/diff.js';
import { scratch } from '../../testing/run.js';
import { analyze } from '../analyze.js';

const node = (id, threshold, validators, attributes) => ({
  id,
  quorumSet: { threshold, validators },
  attributes,
});
const cluster = (ids, threshold) => [...ids].map((id) => node(id, threshold, [...ids]));
const alone = node('z', 1, ['z']);
const flat = (text) => text.replace(/\s+/g, ' ');
const safety = (result) => flat(analysisSummary(result).match(/Safe\?[^]*?(?=\n\S|$)/)[0]);

test.each([
  ['holds', cluster('abcd', 3), 'quorum intersection holds'],
  ['broken', cluster('abcd', 2), 'quorum intersection is still broken.'],
  ['broken', [...cluster('ab', 2), ...cluster('cd', 2)], 'quorum intersection is still broken: 2 clusters'],
  ['no-quorum', [node('y', 0, []), node('a', 2, ['y', 'z'])], 'no quorum is left'],
])('what holds without the one-node quorums is computed: %s', async (expected, nodes, words) => {
  const fbas = { nodes: [...nodes, alone] };
  const result = await analyze(fbas);
  expect(result.oneNodeQuorums.without.quorumIntersection).toBe(expected);
  expect((await analyze(fbas, { ignoreOneNodeQuorums: true })).quorumIntersection).toBe(expected);
  expect(safety(result)).toMatch(/^Safe\? No.* Cause: .*z\)\. Without/);
  expect(safety(result)).toContain(words);
  expect(articleOf(result).findings[0]).toContain(words);
});

test('what holds without them is not guessed when the analysis is stopped', async () => {
  const nodes = [node('a', 2, ['a', 'b']), node('b', 2, ['b', 'c']), node('c', 2, ['c', 'a']), alone];
  const result = await analyze({ nodes }, { signal: AbortSignal.abort() });
  expect(safety(result)).toContain('Without it, quorum intersection was not decided');
});

test('a one-node quorum that breaks nothing, or has crashed, is no cause', async () => {
  expect((await analyze({ nodes: [alone, node('a', 1, ['z'])] })).oneNodeQuorums).toBeUndefined();
  const crashed = await analyze({ nodes: [...cluster('abcd', 2), alone] }, { crashed: ['z'] });
  expect(crashed.oneNodeQuorums).toBeUndefined();
});

test("a verdict on an attacker's larger cluster says what was left out", async () => {
  const honest = [...cluster('abc', 3), node('f', 1, ['a'])];
  const attacked = { nodes: [...honest, ...cluster('stuvw', 4)] };
  const result = await analyze(attacked, { largestCluster: true });
  expect(result.largestClusterLeftOut).toEqual({ clusters: 1, clusterNodes: [...'abc'], inOtherQuorums: 4 });
  const changed = flat(diffSummary(await diff({ nodes: honest }, attacked, { largestCluster: true })));
  expect(changed).toContain('Safe? Yes → Only within the kept cluster');
  for (const text of [safety(result), articleOf(result).findings[0], changed]) {
    expect(text).not.toContain('Yes:');
    expect(text).toMatch(/whole network lacks quorum intersection.*1 other cluster with 3 nodes \(a, b, c\)/);
  }
  const required = await analyze(attacked, { largestCluster: true, require: ['intersection'] });
  expect(flat(analysisSummary(required))).toContain('is met. That holds only within the kept cluster.');
  expect(safety(await analyze({ nodes: honest }, { largestCluster: true }))).toMatch(/^Safe\? Yes/);
});

test.each([
  [cluster('abcd', 2), {}, undefined],
  [[...cluster('abc', 3), alone], {}, '--ignore-one-node-quorums'],
  [[...cluster('abc', 3), ...cluster('de', 2)], {}, '--largest-cluster'],
  [[...cluster('abc', 3), node('f', 1, ['a'])], { byzantine: ['a'] }, undefined],
])('the verdict names the flag that takes its cause away: %#', async (nodes, options, flag) => {
  expect(safety(await analyze({ nodes }, options)).match(/--[\w-]+/)?.[0]).toBe(flag);
});

test('a history names the one-node quorums, whether it keeps them or not', async () => {
  const nodes = [...cluster('abcd', 3), alone].map(({ id, quorumSet }) => ({ publicKey: id, quorumSet }));
  const folder = scratch({ 'nodes_2030-01-01.json': JSON.stringify(nodes) });
  const findingsWith = async (options) => articleOf(await history(folder, options)).findings;
  const [lead] = await findingsWith({ keepOneNodeQuorums: true });
  expect(lead).toMatch(/lacking on 2030-01-01.*\(z\)\. Without it, quorum intersection holds/);
  expect((await findingsWith({})).join(' ')).toMatch(/left out on 2030-01-01 \(z\)\. With them, .* broken/);
});

test('a study counts the networks whose other clusters it left out', async () => {
  const networks = [cluster('abc', 3), [...cluster('abc', 3), ...cluster('de', 2)]];
  const results = await Promise.all(networks.map((nodes) => analyze({ nodes }, { largestCluster: true })));
  const runs = results.map((result) => toBuffers(result, 0.05));
  expect(otherClustersNote(runs)).toEqual([expect.stringContaining('broken in 1 of 2 whole networks')]);
  expect(otherClustersNote(runs.slice(0, 1))).toEqual([]);
});

const down = [node('a', 2, ['a', 'b'], { active: false }), node('b', 2, ['a', 'b'])];

test.each([
  [cluster('abcd', 3), { crashed: ['a', 'b'] }, { cause: 'crashed', nodes: ['a', 'b'] }],
  [cluster('ab', 2), { byzantine: ['a', 'b'] }, { cause: 'byzantine', nodes: ['a', 'b'] }],
  [down, { ignoreInactiveNodes: true, crashed: ['b'] }, { cause: 'down', nodes: ['a'] }],
  [[alone, node('a', 1, ['z'])], { ignoreOneNodeQuorums: true }, { cause: 'one-node-quorums', nodes: ['z'] }],
  [[node('a', 2, ['b', 'c']), { id: 'b' }], {}, { cause: 'unknown-quorum-sets', nodes: ['b', 'c'] }],
  [[node('a', 3, ['a', 'b'])], {}, undefined],
])('the lack of a quorum is traced to its cause: %#', async (nodes, options, expected) => {
  const result = await analyze({ nodes }, options);
  expect(result.quorumIntersection).toBe('no-quorum');
  expect(result.noQuorumCause).toEqual(expected);
});
