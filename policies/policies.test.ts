import { expect, test } from 'vitest';
import { generateGraph } from '../datasets/generators/generate.js';
import { describeGraph } from '../datasets/graphs/describe-graph.js';
import { simulate } from '../simulations/simulator/simulate.js';
import { edgesOf, graphFrom } from '../testing/reading.js';
import { rankings } from './built-in.js';

// 1 and 2 peer. 3 buys from both, 4 from 3, 5 from 3 and 1, and 6 from 5.
const { graph } = await graphFrom('1|2|0\n1|3|-1\n2|3|-1\n3|4|-1\n3|5|-1\n1|5|-1\n5|6|-1');
const scores = (name, on, params = {}) => [
  ...rankings.find((each) => each.name === name).rank(on, params).scores,
];

test('in-degree and customer cone', () => {
  expect(scores('in-degree', graph)).toEqual([3, 2, 2, 0, 1, 0]);
  expect(scores('customer-cone', graph)).toEqual([5, 5, 4, 1, 2, 1]);
});

test('damped PageRank solves its equations, whatever nodes are called', async () => {
  const [proto, a, b] = scores(
    'pagerank',
    (await graphFrom('from,to\n__proto__,a\na,__proto__\nb,a')).graph,
    { damping: 0.8, tolerance: 1e-12 },
  );
  expect(b).toBeCloseTo(0.2 / 3, 9);
  expect(proto).toBeCloseTo(0.2 / 3 + 0.8 * a, 9);
  expect(a).toBeCloseTo(0.2 / 3 + 0.8 * (proto + b), 9);
});

test('random draws distinct nodes evenly, by the seed, and settles', async () => {
  const run = (seed) => simulate('random', { nodes: 200, params: { size: 50 }, seed });
  const { nodes, rounds } = await run(1);
  expect([rounds, nodes]).toEqual([1, (await run(1)).nodes]);
  expect(nodes).not.toEqual((await run(2)).nodes);
  expect(
    nodes.every(({ id, quorumSet: { validators } }) => validators.length === 50 && validators.includes(id)),
  ).toBe(true);
  const times = nodes.map(
    ({ id }) => nodes.filter(({ quorumSet }) => quorumSet.validators.includes(id)).length,
  );
  expect([Math.min(...times) > 25, Math.max(...times) < 75]).toEqual([true, true]);
  expect(
    (await simulate('random', { nodes: 3, params: { size: 9 } })).nodes[0].quorumSet.validators,
  ).toHaveLength(3);
});

test('fame-weighted draws in proportion to in-degree', async () => {
  const fans = Array.from({ length: 2000 }, (_, i) => `${i % 4 === 0 ? 1 : 2}|${i + 3}|-1`).join('\n');
  const { nodes } = await simulate('fame-weighted', {
    graph: (await graphFrom(fans)).graph,
    params: { size: 2 },
  });
  const drawn = nodes.slice(2).map(({ quorumSet }) => quorumSet.validators[1]);
  expect(new Set(drawn)).toEqual(new Set(['1', '2']));
  expect(drawn.filter((id) => id === '2').length / 2000).toBeCloseTo(0.75, 1);
});

test('global-rank trusts those above the average, or all if none is', async () => {
  expect((await simulate('global-rank', { graph, ranking: 'in-degree' })).nodes[5].quorumSet).toMatchObject({
    threshold: 3,
    validators: ['1', '2', '3'],
  });
  expect((await simulate('global-rank', { nodes: 7 })).nodes[0].quorumSet.validators).toHaveLength(7);
});

test('quality-tiers nests its levels, and the tier factor moves neighbors between them', async () => {
  const ranked = (
    await graphFrom('1|2|0\n2|3|0\n2|4|0\n3|5|0\n3|6|0\n1|5|-1\n1|6|-1\n1|7|-1\n1|8|-1\n1|9|-1')
  ).graph;
  const setOf = async (params) =>
    (await simulate('quality-tiers', { graph: ranked, ranking: 'in-degree', params })).nodes[1].quorumSet;
  const lowest = { threshold: 1, validators: ['4'], innerQuorumSets: [] };
  expect(await setOf({})).toEqual({
    threshold: 3,
    validators: ['2', '1'],
    innerQuorumSets: [{ threshold: 2, validators: ['3'], innerQuorumSets: [lowest] }],
  });
  expect(await setOf({ tierFactor: 2.5 })).toEqual({
    threshold: 3,
    validators: ['2', '1', '3'],
    innerQuorumSets: [lowest],
  });
});

test.each([
  ['complete:n=6', { nodes: 6, peerLinks: 15, customerLinks: 0 }],
  ['tiered:n=40,top=4,providers=2', { nodes: 40, peerLinks: 6, customerLinks: 72, components: 1 }],
  ['barabasi-albert:n=200,m=3', { nodes: 200, peerLinks: 6 + 196 * 3, components: 1 }],
  ['watts-strogatz:n=50,k=6,p=0.3', { nodes: 50, peerLinks: 150, customerLinks: 0 }],
  ['watts-strogatz:n=50,k=6,p=0', { largestInDegree: 6, components: 1 }],
])('the generator %s', (recipe, description) => {
  expect(describeGraph(generateGraph(recipe, 4))).toMatchObject(description);
  expect(edgesOf(generateGraph(recipe, 4))).toEqual(edgesOf(generateGraph(recipe, 4)));
});

test.each([
  ['barabasi-albert:n=3,m=3', /must be below/],
  ['barabasi-albert:nn=3', /Did you mean "n"/],
  ['watts-strogatz:k=3', /must be even/],
  ['complete:n=1e6', /beyond the limit/],
  ['tiered:n=many', /must be a whole number/],
])('%s is refused', (recipe, message) => expect(() => generateGraph(recipe)).toThrow(message));
