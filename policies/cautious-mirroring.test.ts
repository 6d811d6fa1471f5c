import { expect, test } from 'vitest';
import { analyze } from '../analysis/analyze.js';
import { generateGraph } from '../datasets/generators/generate.js';
import { simulate } from '../simulations/simulator/simulate.js';
import { bruteForce } from '../testing/brute-force.js';
import { dataFile } from '../testing/environment.js';
import { graphFrom } from '../testing/reading.js';
import { cautiousMirroring } from './cautious-mirroring.js';

const peering = async (links) =>
  (await graphFrom(links.replaceAll('-', '|').replaceAll(' ', '|0\n') + '|0')).graph;

test("it repairs mirroring's smallest counterexample, and is mirroring with a floor of 1", async () => {
  const graph = await peering('0-1 0-3 0-4 0-5 1-3 1-4 2-5 2-6 2-7 6-7');
  const mirrored = await simulate('symmetry-mirroring', { graph });
  expect(bruteForce(mirrored).intersection).toBe('broken');
  expect(bruteForce(await simulate('cautious-mirroring', { graph })).minimalQuorums).toEqual([
    ['0', '1', '3', '4'],
  ]);
  expect((await simulate('cautious-mirroring', { graph, params: { floor: 1 } })).nodes).toEqual(
    mirrored.nodes,
  );
});

test('it still fails where two groups of four each see nobody above them', async () => {
  const graph = await peering('0-2 0-5 0-6 1-3 1-7 1-8 2-4 3-4');
  expect(bruteForce(await simulate('cautious-mirroring', { graph })).intersection).toBe('broken');
});

test('a node looks only at itself and its neighbors', async () => {
  const configure = ({ node, params, neighbors, rank, quorumSetOf, thresholdFor }) => {
    const within = (ids, look) => (id) => {
      if (!ids.includes(id)) throw new Error(`${node} looked at ${id}`);
      return look(id);
    };
    const near = [node, ...neighbors(node)];
    const view = {
      neighbors: within([node], neighbors),
      rank: within(near, rank),
      quorumSetOf: within(near, quorumSetOf),
    };
    return cautiousMirroring.configure({ node, params, thresholdFor, ...view });
  };
  const graph = generateGraph('internet-like:n=100');
  const blinkered = await simulate({ ...cautiousMirroring, configure }, { graph });
  expect(blinkered.nodes).toEqual((await simulate('cautious-mirroring', { graph })).nodes);
});

const january2003 = dataFile('caida/20030101.as-rel.txt.bz2');

test.skipIf(!january2003)(
  'it keeps intersection in January 2003, with the buffers of a symmetric tier',
  async () => {
    const network = await simulate('cautious-mirroring', { graph: january2003 });
    expect(await analyze(network, { only: ['blocking', 'splitting'] })).toMatchObject({
      quorumIntersection: 'holds',
      clusters: [{ size: 40 }],
      minimalBlockingSets: { smallest: { atLeast: 14, atMost: 14 } },
      minimalSplittingSets: { smallest: { atLeast: 14, atMost: 14 } },
    });
  },
);
