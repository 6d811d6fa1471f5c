import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indexFbas, range } from '../../../model/indexed-fbas.js';
import { Random } from '../../../support/random.js';
import { bruteForce, withUndescribed } from '../../../testing/brute-force.js';
import { check, node, systems } from '../../../testing/systems.js';
import { anyOf, or } from '../../kernel/bdd.js';
import { NodeTable, UNLIMITED } from '../../kernel/node-table.js';
import { smallSplittingSets, splitAlone } from '../isolation.js';
import { buildConstraints } from './constraints.js';
import { chooseFollowers, faultyEncoding } from './faulty-encoding.js';
import { CostForecast } from './cost-forecast.js';
import { findRegions } from './regions.js';
import { splitByRegions } from './splitting-by-regions.js';
import { containsSplittingSet } from './splitting-walk.js';

/** Like the cores of real graphs: a few nodes with wide quorum sets, and others that hang on some of them. */
const hierarchies = (least, most) =>
  fc.nat().map((seed) => {
    const random = new Random(seed, 'hierarchy');
    const ids = range(least + random.below(most - least + 1)).map((i) => `n${i}`);
    const wide = 3 + random.below(ids.length - 3);
    const nodes = ids.map((id, i) => {
      const share = (j) => (i < wide ? 0.7 : j < wide ? 2.5 / wide : 0.1);
      const others = ids.filter((_, j) => j !== i && random.next() < share(j));
      const validators = [id, ...(others.length > 0 ? others : [ids[i === 0 ? 1 : 0]])];
      return node(id, Math.ceil((2 * validators.length + 1) / 3), validators);
    });
    // The order of the nodes is that of the levels, and must not matter.
    const keys = new Map(nodes.map((each) => [each, random.next()]));
    return { nodes: nodes.sort((a, b) => keys.get(a) - keys.get(b)) };
  });

function byWalk(fbas) {
  const table = new NodeTable();
  const mayBeFaulty = fbas.ids.map(() => true);
  const constraints = buildConstraints(table, fbas, faultyEncoding(table, mayBeFaulty));
  return { table, splits: containsSplittingSet(table, constraints, mayBeFaulty) };
}

/** Equal functions are one node, so this also shows that the regions' result is monotone. */
function expectRegionsToGive(table, expected, fbas, seen) {
  const alone = splitAlone(fbas);
  const mayBeFaulty = fbas.ids.map((_, each) => !alone.has(each));
  const known = smallSplittingSets(fbas, mayBeFaulty);
  const regions = findRegions(fbas, mayBeFaulty, Infinity);
  const singles = anyOf(
    table,
    [...alone].map((each) => [each]),
  );
  const forecast = new CostForecast({ ...UNLIMITED, secondsLeft: () => Infinity });
  for (const closeBelow of [0, 12, Infinity]) {
    const larger = splitByRegions(table, { fbas, mayBeFaulty, known, regions, closeBelow }, forecast);
    expect(or(table, singles, larger), `closed below ${closeBelow}`).toBe(expected);
  }
  if (known.length > 0) seen.known++;
  if (chooseFollowers(fbas).size > 1) seen.followers++;
  if (regions.filter(({ nodes }) => nodes.size > 1).length > 2) seen.regions++;
}

test.each([
  ['hierarchies', hierarchies(5, 8)],
  ['nested systems', systems().map(withUndescribed)],
])('both methods find the splitting sets of the definition, on %s', (_, networks) => {
  const seen = { known: 0, followers: 0, regions: 0 };
  check(
    fc.property(networks, (network) => {
      const fbas = indexFbas(network);
      const truth = bruteForce(network, 'all');
      if (truth.intersection === 'no-quorum') return;
      const { table, splits } = byWalk(fbas);
      const sets = truth.minimalSplittingSets.map((set) => set.map((id) => fbas.ids.indexOf(id)));
      expect(splits).toBe(anyOf(table, sets));
      expectRegionsToGive(table, splits, fbas, seen);
    }),
    120,
  );
  expect(Math.min(seen.known, seen.regions)).toBeGreaterThan(5);
});

test('both methods agree beyond brute force', () => {
  const seen = { known: 0, followers: 0, regions: 0 };
  check(
    fc.property(hierarchies(9, 13), (network) => {
      const fbas = indexFbas(network);
      const { table, splits } = byWalk(fbas);
      expectRegionsToGive(table, splits, fbas, seen);
    }),
    25,
  );
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(8);
});

test('a region is what is strongly connected with its pivot once earlier pivots are gone', () => {
  const nodes = [node('h', 3, 'habc'), node('a', 3, 'ahb'), node('b', 3, 'bha'), node('c', 2, 'ch')];
  const fbas = indexFbas({ nodes });
  const mayBeFaulty = [true, true, true, true];
  const regions = findRegions(fbas, mayBeFaulty, 2);
  expect(regions.map(({ pivot }) => fbas.ids[pivot])).toEqual(['h', 'a', 'b', 'c']);
  expect(regions.map((region) => [...region.nodes])).toEqual([[0, 1, 2, 3], [1, 2], [2], [3]]);
  expect(findRegions(fbas, mayBeFaulty, 1)).toBeUndefined();
});
