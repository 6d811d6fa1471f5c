import { expect, test } from 'vitest';
import { analyze } from '../analysis/analyze.js';
import { TrustGraphBuilder } from '../model/trust-graph.js';
import { simulate } from '../simulations/simulator/simulate.js';

/** `a-b` is a link both ways, and `a>b` one way. */
function graphOf(links) {
  const graph = new TrustGraphBuilder();
  for (const link of links) graph.addEdge(...link.split(/[->]/), link.includes('-'));
  return graph.build();
}

const clique = (ids) => [...ids].flatMap((a, i) => Array.from(ids.slice(i + 1), (b) => `${a}-${b}`));
const run = async (links) =>
  analyze(await simulate('rich-club', { graph: graphOf(links) }), { only: ['blocking'] });

test('everyone trusts the k nodes that have k − 1 followers', async () => {
  const { nodes } = await simulate('rich-club', {
    graph: graphOf([...clique('abcde'), 'x>a', 'y>x', 'z>y']),
  });
  for (const { quorumSet } of nodes)
    expect(quorumSet).toMatchObject({ threshold: 4, validators: [...'abcde'] });
});

test('a club of three is no quorum', async () => {
  expect((await run(clique('abc'))).quorumIntersection).toBe('no-quorum');
});

test('a second club follows the first if it sees its leader, and else forks', async () => {
  const clubs = [...clique('abcde'), ...clique('wxyz')];
  expect(await run([...clubs, 'w>m', 'm>a'])).toMatchObject({
    quorumIntersection: 'holds',
    topTier: [...'abcde'],
  });
  expect((await run([...clubs, 'w>m', 'm>n', 'n>o', 'o>a'])).quorumIntersection).toBe('broken');
});
