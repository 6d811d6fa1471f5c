import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check, node, systems } from '../testing/systems.js';
import { Cascade } from './cascade.js';
import { deleteNodes, isQuorum, isSlice } from './fbas.js';
import { indexFbas } from './indexed-fbas.js';
import { thresholdRule } from './threshold.js';

const five = {
  nodes: [
    node('0', 3, '01234'),
    node('1', 3, '012'),
    node('2', 3, '012'),
    node('3', 3, '034'),
    node('4', 3, '034'),
  ],
};

test('a node is in its own slices, but counts only where it is listed', () => {
  expect(isSlice(new Set('ab'), node('a', 1, 'bc'))).toBe(true);
  expect(isSlice(new Set('b'), node('a', 1, 'bc'))).toBe(false);
  expect(isSlice(new Set('ab'), node('a', 2, 'bc'))).toBe(false);
});

test('a quorum is not empty, and deleting a node frees those who needed it', () => {
  expect(['', '012', '12', '012x'].map((ids) => isQuorum(five, ids))).toEqual([false, true, false, false]);
  expect(isQuorum(deleteNodes(five, ['0']), '12')).toBe(true);
});

test('thresholds are free of floating-point error', () => {
  expect([1, 3, 4, 15, 46].map(thresholdRule())).toEqual([1, 3, 3, 11, 31]);
  for (let percent = 1; percent <= 100; percent++) expect(thresholdRule(percent / 100)(100)).toBe(percent);
  expect(thresholdRule(1e-9)(5)).toBe(1);
});

test('a cascade falls in rounds, and can be undone', () => {
  const nodes = [
    node('0', 3, '012'),
    node('1', 3, '0123'),
    ...Array.from('23456', (id) => node(id, 5, '0123456')),
  ];
  const cascade = new Cascade(indexFbas({ nodes }));
  expect(cascade.rounds([2])).toEqual([[2], [0], [1], [3, 4, 5, 6]]);
  const mark = cascade.fail(2);
  expect(cascade.standing).toBe(0);
  cascade.undo(mark);
  cascade.fail(1);
  expect(cascade.largestQuorum()).toEqual([2, 3, 4, 5, 6]);
});

test('each round takes those whom the rounds before left without a slice, in ascending order', () => {
  const property = fc.property(systems(14), fc.nat(), (fbas, pick) => {
    const indexed = indexFbas(fbas);
    const cascade = new Cascade(indexed);
    const nodeOf = (number) => fbas.nodes.find(({ id }) => id === indexed.ids[number]);
    let standing = cascade.largestQuorum();
    const failed = standing.filter((_, i) => i === pick % standing.length);
    const expected = [];
    let round = failed;
    while (round.length > 0) {
      expected.push(round);
      standing = standing.filter((number) => !round.includes(number));
      const ids = new Set(standing.map((number) => indexed.ids[number]));
      round = standing.filter((number) => !isSlice(ids, nodeOf(number)));
    }
    expect(cascade.rounds(failed)).toEqual(expected);
  });
  check(property, 300);
});
