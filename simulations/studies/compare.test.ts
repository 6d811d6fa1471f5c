import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, readGraph, refute, sweep } from '../../index.js';
import { blocksOf } from '../../reports/article.js';
import { articleOf } from '../../reports/report.js';
import { scratch } from '../../testing/run.js';
import { check, node, systems } from '../../testing/systems.js';
import { isQuorum } from '../../model/fbas.js';
import { toGraphology } from '../../model/graphology.js';
import { measureEveryone } from './everyone.js';
import { unbeatenAmong } from './unbeaten.js';

test('the share in no quorum and the live share follow from the definitions', () =>
  check(
    fc.asyncProperty(systems(6), async (fbas) => {
      const n = fbas.nodes.length;
      const sets = Array.from({ length: 2 ** n }, (_, bits) => bits);
      const idsOf = (bits) => fbas.nodes.filter((_, i) => bits & (1 << i)).map(({ id }) => id);
      const quorums = sets.filter((bits) => bits && isQuorum(fbas, idsOf(bits)));
      const standing = (up) =>
        idsOf(quorums.reduce((all, each) => (each & ~up ? all : all | each), 0)).length;
      const chance = (up) => 0.8 ** idsOf(up).length * 0.2 ** (n - idsOf(up).length);
      const { shareInNoQuorum, liveShare } = await measureEveryone(fbas, 0.2, 0);
      expect(shareInNoQuorum).toBeCloseTo(1 - standing(2 ** n - 1) / n, 12);
      expect(liveShare.value).toBeCloseTo(
        sets.reduce((sum, up) => sum + (chance(up) * standing(up)) / n, 0),
        12,
      );
    }),
    40,
  ));

test('a quorum set is as large as the validators that it names at any depth', async () => {
  const nested = node('a', 2, 'ab', [{ threshold: 1, validators: ['b', 'c', 'd'] }]);
  const { quorumSetSize } = await measureEveryone(
    { nodes: [nested, node('b', 1, 'a'), node('c', 1, 'ab'), { id: 'd' }] },
    0.1,
    0,
  );
  expect(quorumSetSize).toEqual({ mean: 1.75, median: 1.5, max: 4 });
});

test('a policy is beaten only by one that is clearly as good on all measures, in its worst run', () => {
  const run = (label, blocking, splitting = 2) => ({
    label,
    buffers: {
      intersection: 'holds',
      blocking: { atLeast: blocking[0], atMost: blocking[1] },
      splitting: { atLeast: splitting, atMost: splitting },
      halt: { atLeast: 0.1, atMost: 0.1 },
    },
  });
  const best = run('best', [4, 4]);
  expect(unbeatenAmong([best, run('worse', [3, 3]), run('equal', [4, 4]), run('trades', [2, 2], 3)])).toEqual(
    ['best', 'equal', 'trades'],
  );
  expect(unbeatenAmong([best, run('open', [2, 5]), run('below', [2, 3])])).toEqual(['best', 'open']);
  expect(unbeatenAmong([best, run('varies', [9, 9]), run('varies', [3, 3])])).toEqual(['best']);
});

test('a comparison has each policy’s histograms, and what it does for all nodes', async () => {
  const result = await compare(['super-safe', 'ideal-open'], { nodes: 7 });
  expect(result.runs.map(({ families }) => families.minimalBlockingSets.histogram)).toEqual([
    { 1: '7' },
    { 3: '35' },
  ]);
  expect(result.runs[0].everyone.liveShare.value).toBeCloseTo(0.95 ** 7, 12);
  const figure = blocksOf(articleOf(result), 'figure').find(({ name }) => name === 'blocking-sets');
  expect(figure.data.map(({ family }) => family)).toEqual(['super-safe', 'ideal-open']);
});

test('a sweep is one call, and reads a graph in the format that its file names', async () => {
  const folder = scratch({
    'g.txt': 'a b c\nb a c\nc a b\n',
    'e.yaml': 'graphs: [g.txt]\nformat: adjacency-list\npolicies: [all-neighbors]\n',
  });
  const { rows } = await sweep(join(folder, 'e.yaml'), join(folder, 'out'), { jobs: 1 });
  expect(rows).toMatchObject([
    { status: 'ok', measured: { nodes: 3, everyone: { quorumSetSize: { mean: 3 } } } },
  ]);
});

test('a network without any quorum is beaten, although nothing splits it', async () => {
  const policy = 'export default { configure: ({ nodes }) => ({ threshold: 8, validators: nodes }) };';
  const file = join(scratch({ 'dead.mjs': policy }), 'dead.mjs');
  expect((await compare(['ideal-open', file], { nodes: 7 })).unbeaten).toEqual(['ideal-open']);
});

test('a warning is given once for a policy, however many seeds meet it', async () => {
  const policy =
    'export default { configure: ({ node, nodes, random }) => ({ threshold: node === nodes[0] ? 9 : 3 + 0 * random(), validators: nodes }) };';
  const file = join(scratch({ 'stuck.mjs': policy }), 'stuck.mjs');
  const warnings = [];
  const { runs } = await compare([file], { nodes: 5, runs: 3, onWarning: (text) => warnings.push(text) });
  expect(runs).toHaveLength(3);
  expect(warnings.filter((text) => text.includes('never met'))).toHaveLength(1);
});

test('a graph that was read, or made in graphology, compares as its source does', async () => {
  const graph = await readGraph('tiered:n=24');
  const on = (each) => compare(['higher-tier-neighbors'], { graph: each });
  const [named, read, made] = [await on('tiered:n=24'), await on(graph), await on(toGraphology(graph))];
  expect(read.runs[0].buffers).toEqual(named.runs[0].buffers);
  expect(made.runs[0].buffers).toEqual(named.runs[0].buffers);
  expect(made.inputs).toEqual(read.inputs);
  expect(articleOf(read).subtitle).toContain('On a given graph of 24 nodes');
  await expect(on(readGraph('tiered'))).rejects.toThrow(/needs an await/);
  await expect(refute('ideal-open', { require: ['intersection'], graph })).rejects.toThrow(/generator/);
});
