import Graph from 'graphology';
import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { paperRanking } from '../../policies/rankings/paper.js';
import { graphFrom } from '../../testing/reading.js';
import { simulate } from './simulate.js';

const setsOf = ({ nodes }) =>
  nodes.map(
    ({ id, quorumSet }) => `${id}: ${quorumSet.threshold} of ${quorumSet.validators.toSorted().join('')}`,
  );

test.each([0, 1, 2, 3, 4, 5])('the stand-in graph behaves like the real ones with seed %i', async (seed) => {
  const study = async (policy) =>
    analyze(await simulate(policy, { graph: 'internet-like', seed }), { ignoreOneNodeQuorums: true });
  expect((await study('all-neighbors')).quorumIntersection).toBe('broken');
  const tiered = await study('higher-tier-neighbors');
  expect(tiered).toMatchObject({ quorumIntersection: 'holds', symmetricClusters: [] });
  expect(tiered.topTier.length).toBeGreaterThanOrEqual(12);
  expect(tiered.topTier.length).toBeLessThanOrEqual(20);
});

test('the paper ranking starts at 1/(largest id + 1), and loses the score of nodes without neighbors', async () => {
  const rank = async (text) => [...paperRanking.rank((await graphFrom(text)).graph, { tolerance: 0 }).scores];
  expect(await rank('1|9|0')).toEqual([0.1, 0.1]);
  expect(await rank('a|b|0')).toEqual([0.5, 0.5]);
  expect(await rank('1|9|-1')).toEqual([0, 0]);
  expect(await rank('1|4294967295|0')).toEqual([2 ** -32, 2 ** -32]);
});

test('Higher-Tier Neighbors takes peers only where no neighbor is higher, and mirroring closes the gaps', async () => {
  const { graph } = await graphFrom('1|2|0\n2|3|0\n3|4|0\n4|1|0\n1|3|0\n1|5|-1\n5|6|-1');
  expect(setsOf(await simulate('higher-tier-neighbors', { graph }))).toEqual([
    '1: 3 of 1234',
    '2: 3 of 123',
    '3: 3 of 1234',
    '4: 3 of 134',
    '5: 2 of 15',
    '6: 2 of 56',
  ]);
  const mirrored = await simulate('symmetry-mirroring', { graph, threshold: 0.5 });
  expect(setsOf(mirrored)).toEqual([
    '1: 2 of 1234',
    '2: 2 of 1234',
    '3: 2 of 1234',
    '4: 2 of 1234',
    '5: 1 of 15',
    '6: 1 of 56',
  ]);
  expect(mirrored).toMatchObject({
    settled: true,
    ranking: { name: 'paper', params: { tolerance: 1 / 49 } },
  });
});

test('a graphology graph goes in, and policies get one', async () => {
  const graph = new Graph();
  graph.mergeUndirectedEdge('a', 'b');
  graph.mergeDirectedEdge('c', 'a');
  const policy = {
    name: 'fans',
    configure: ({ node, graph }) => ({ threshold: 1, validators: graph.inNeighbors(node).concat(node) }),
  };
  expect(setsOf(await simulate(policy, { graph }))).toEqual(['a: 1 of abc', 'b: 1 of ab', 'c: 1 of c']);
});

test('an oscillation is reported with its period, and endless change as such', async () => {
  const warnings = [];
  const counting = (modulus) => ({
    name: 'count',
    configure: ({ node, quorumSetOf }) => ({
      threshold: (quorumSetOf(node).threshold + 1) % modulus,
      validators: ['0', '1', '2'],
    }),
  });
  const options = { nodes: 3, maxRounds: 20, onWarning: (message) => warnings.push(message) };
  expect(await simulate(counting(3), options)).toMatchObject({ settled: false, period: 3 });
  expect(warnings).toEqual([expect.stringMatching(/did not settle: it oscillates with period 3/)]);
  const endless = await simulate(counting(100), options);
  expect([endless.settled, endless.period, endless.rounds]).toEqual([false, undefined, 20]);
});

test.each([
  [undefined, /expected \{ threshold, validators \}/],
  [{ threshold: 1.5, validators: [] }, /whole number/],
  [{ threshold: 1, validators: ['7'] }, /"7" is not a node/],
  [{ threshold: 1, validators: [0] }, /not a string/],
  [{ threshold: 1, validators: ['0', '0'] }, /listed twice/],
  [{ threshold: 1, validators: [], inner: [] }, /the key "inner"/],
])('the invalid quorum set %j is refused', (returned, message) =>
  expect(simulate({ name: 'x', configure: () => returned }, { nodes: 2 })).rejects.toThrow(message),
);

test('growth adds nodes, and the others reconsider', async () => {
  expect(setsOf(await simulate('ideal-open', { nodes: 1, grow: 3 }))).toEqual(
    ['0', '1', '2', '3'].map((id) => `${id}: 3 of 0123`),
  );
  const grown = await simulate('all-neighbors', { graph: 'internet-like:n=60', grow: 5 });
  expect(grown.nodes).toHaveLength(65);
  expect(grown.nodes.at(-1).quorumSet.validators).toHaveLength(3);
});

test('a parameter that a policy neither declares nor reads gets a warning', async () => {
  const warnings = [];
  const configure = ({ nodes, params }) => ({ threshold: params.needs, validators: nodes });
  const params = { needs: 3, neds: 2, tolerance: 0.1 };
  const run = await simulate(
    { name: 'p', configure },
    { nodes: 4, params, onWarning: (each) => warnings.push(each) },
  );
  expect(setsOf(run)[0]).toBe('0: 3 of 0123');
  expect(warnings).toEqual(['p never reads the value of the parameter neds']);
});

test('a Set of validators is named as the fault, and not the threshold that its length gives', async () => {
  const configure = ({ nodes, thresholdFor }) => {
    const validators = new Set(nodes);
    return { threshold: thresholdFor(validators.length), validators };
  };
  await expect(simulate({ name: 'p', configure }, { nodes: 4 })).rejects.toThrow(/is a Set/);
});
