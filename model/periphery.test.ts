import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../support/random.js';
import { check, node, systems } from '../testing/systems.js';
import { Cascade } from './cascade.js';
import { findClusters } from './clusters.js';
import { indexFbas, range } from './indexed-fbas.js';
import { Numbering } from './numbering.js';
import { splitOffPeriphery, withoutPeriphery } from './periphery.js';

/** Each follower names some of the nodes before it, and perhaps itself. */
const withFollowers = fc.tuple(systems(5), fc.nat()).map(([{ nodes }, seed]) => {
  const random = new Random(seed, 'followers');
  const all = [...nodes];
  for (const id of range(6).map(String)) {
    const pick = () => [id, ...all.map((each) => each.id)].filter(() => random.next() < 0.3);
    const inner = random.next() < 0.3 ? [{ threshold: random.below(3), validators: pick() }] : [];
    all.push(node(id, 1 + random.below(3), pick(), inner));
  }
  return { nodes: random.shuffled(all) };
});

function clustersOf(fbas) {
  const idsOf = (nodes) => nodes.map((each) => fbas.nodes[each].id).join();
  return findClusters(indexFbas(fbas)).map(({ nodes, largestQuorum }) => [
    idsOf(nodes),
    idsOf(largestQuorum),
  ]);
}

test('a network has the same clusters without its periphery, and as many nodes in quorums as its cascade says', () => {
  let peeled = 0;
  check(
    fc.property(withFollowers, (fbas) => {
      const rest = withoutPeriphery(fbas);
      peeled += fbas.nodes.length - rest.nodes.length;
      expect(clustersOf(rest)).toEqual(clustersOf(fbas));
      expect(splitOffPeriphery(fbas).inQuorums).toBe(new Cascade(indexFbas(fbas)).standing);
    }),
    400,
  );
  expect(peeled).toBeGreaterThan(400);
});

test('the nodes of a long, shared quorum set stay', () => {
  const ids = range(300).map(String);
  const quorumSet = { threshold: 201, validators: ids };
  const fbas = { nodes: [...ids, 'follower'].map((id) => ({ id, quorumSet })) };
  expect(withoutPeriphery(fbas).nodes.map(({ id }) => id)).toEqual(ids);
  expect(splitOffPeriphery(fbas).inQuorums).toBe(301);
});

test('ids that have the same value keep their own numbers', () => {
  const ids = [
    ...range(50).map(String),
    '07',
    '7.0',
    '7e0',
    '7x',
    '',
    '4294967295',
    '9999999',
    '1e99',
    'constructor',
  ];
  const numbering = new Numbering(ids);
  expect(ids.map((id) => numbering.numberOf(id))).toEqual(range(ids.length));
  expect(['007', '50', 7, undefined].map((id) => numbering.numberOf(id))).toEqual(Array(4).fill(undefined));
});
