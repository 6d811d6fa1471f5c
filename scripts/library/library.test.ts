import { join } from 'node:path';
import { DirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import {
  compare,
  history,
  InputError,
  readGraph,
  readResult,
  scenario,
  simulate,
  sweep,
} from '../../index.js';
import { allNeighbors } from '../../policies/all-neighbors.js';
import { articleOf } from '../../reports/report.js';
import { ROOT } from '../../testing/environment.js';
import { cliWithoutFigures, scratch } from '../../testing/run.js';

const mine = { ...allNeighbors, name: 'mine' };
const withThreshold = (threshold) => ({
  name: 'fixed',
  configure: ({ nodes }) => ({ threshold, validators: [...nodes] }),
});
const [four, five] = await Promise.all([readGraph('complete:n=4'), readGraph('complete:n=5')]);
const blocking = ({ buffers }) => buffers.blocking.atMost;

test.each(['cascade', 'sybil', 'top-tier-change', 'adoption'])(
  'the scenario %s gives the same for objects as for names',
  async (name) => {
    const options = { runs: 1, steps: 1, sybils: 1 };
    const named = await scenario(name, { ...options, policy: 'all-neighbors', graph: 'complete:n=4' });
    const given = await scenario(name, { ...options, policy: { ...allNeighbors }, graph: four });
    expect({ ...given, inputs: [] }).toEqual({ ...named, inputs: [] });
    expect(JSON.stringify(articleOf(given))).toContain('a given graph of 4 nodes');
  },
);

test('a saved scenario is the one that the library gives, with the same defaults', async () => {
  const cwd = scratch();
  await cliWithoutFigures(['scenario', 'cascade', '--nodes', '4', '--out', 'o'], { cwd });
  expect(await readResult(join(cwd, 'o'))).toEqual(await scenario('cascade', { nodes: 4 }));
});

test('a cascade runs on a given network', async () => {
  const network = await simulate(withThreshold(3), { nodes: 4 });
  const { rounds, inputs } = await scenario('cascade', { network });
  expect(rounds.map(({ fallen }) => fallen.length)).toEqual([2, 2]);
  expect(inputs).toEqual([{ name: 'a given network of 4 nodes' }]);
});

test('a network evolves through given graphs, by the dates in their labels', async () => {
  const graphs = [
    { graph: five, label: '2021-01-01' },
    { graph: four, label: '2020-01-01' },
  ];
  const { steps } = await scenario('evolve', { policy: mine, graphs });
  expect(steps.map(({ date, nodes }) => [date, nodes])).toEqual([
    ['2020-01-01', 4],
    ['2021-01-01', 5],
  ]);
});

test('a comparison keeps apart objects of one name', async () => {
  const { runs } = await compare([withThreshold(3), withThreshold(4), 'super-safe'], { graph: four });
  expect(runs.map((run) => [run.label, blocking(run)])).toEqual([
    ['fixed', 2],
    ['fixed (2)', 1],
    ['super-safe', 1],
  ]);
});

test('a sweep takes objects beside names, and never reuses the cells of a policy object', async () => {
  const pair = new DirectedGraph();
  for (const [from, to] of ['ab', 'ba']) pair.mergeEdge(from, to);
  const folder = scratch();
  const rowsFor = async (policy) => {
    const graphs = ['complete:n=4', { graph: five, label: 'five' }, pair];
    const { rows } = await sweep(
      { graphs, policies: [policy, { policy: 'super-safe', label: 'all' }] },
      folder,
    );
    return rows.map((row) => `${row.graph} ${row.policy} ${blocking(row.measured)}`).join();
  };
  expect(await rowsFor(withThreshold(2))).toBe(
    'complete:n=4 fixed 3,complete:n=4 all 1,five fixed 4,five all 1,graph 3 fixed 1,graph 3 all 1',
  );
  expect(await rowsFor(withThreshold(4))).toContain('complete:n=4 fixed 1,complete:n=4 all 1,five fixed 2');
});

test('a history reads a folder, and a bad file costs only its day', async () => {
  const quorumSet = { threshold: 2, validators: ['a', 'b'] };
  const nodes = JSON.stringify(['a', 'b'].map((publicKey) => ({ publicKey, quorumSet })));
  const { days, failures } = await history(scratch({ '2020-01-01.json': nodes, '2020-01-02.json': '[{' }));
  expect(days.map(({ date, byNode }) => [date, byNode.top_tier_size])).toEqual([['2020-01-01', 2]]);
  expect(failures.map(({ file }) => file)).toEqual(['2020-01-02.json']);
});

test('a result of the first release is read', async () => {
  expect((await readResult(join(ROOT, 'testing/released/format-1/sybil.json'))).scenario).toBe('sybil');
});

test.each([
  [() => scenario('sybl'), /Did you mean "sybil"/],
  [() => scenario('evolve'), /two graphs or more/],
  [() => scenario('cascade', { network: { nodes: [] }, nodes: 4 }), /one or the other/],
  [() => simulate({ name: 'x' }, { nodes: 3 }), /a policy is a built-in name, a file, or an object/],
  [() => history(scratch({ 'a.json': '[{' })), /no readable snapshot.*\n.*a\.json/],
  [() => sweep({ graphs: four, policies: mine, seed: 1 }, scratch()), /experiment\.seed: .*"seeds"/],
  [
    () => sweep({ graphs: four, policies: [mine, 'rando'] }, scratch()),
    /experiment\.policies\[1\]: .*"random"/,
  ],
  [
    () => sweep({ graphs: [four, { graph: five, label: 'graph 1' }], policies: mine }, scratch()),
    /own label/,
  ],
  [() => sweep({ graphs: [null], policies: mine }, scratch()), /a graph is a file/],
])('bad input is refused (%#)', async (call, message) => {
  const result = call();
  await expect(result).rejects.toThrow(InputError);
  await expect(result).rejects.toThrow(message);
});
