import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonical } from '../../testing/brute-force.js';
import { check } from '../../testing/systems.js';
import {
  and,
  anyOf,
  atLeast,
  branch,
  cofactor,
  disjointSolutions,
  not,
  or,
  relabel,
  upwardClosure,
} from './bdd.js';
import { Census } from './census.js';
import { NodeTable, ONE, UNLIMITED, ZERO } from './node-table.js';
import { sift } from './sift.js';
import { contains, difference, familyOf, minimalSolutions, selectBy, smallestSet } from './zdd.js';

// Over three variables, a function or a family is one byte: bit x says whether the subset x is in it.
const BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const SUBSETS = [0, 1, 2, 3, 4, 5, 6, 7];
const levelsOf = (subset) => [0, 1, 2].filter((level) => subset & (1 << level));
const setsOf = (byte) => SUBSETS.filter((subset) => byte & (1 << subset)).map(levelsOf);
const byteOf = (test) => SUBSETS.reduce((byte, subset) => byte | (Number(test(subset)) << subset), 0);

function bddOf(table, holds, order, subset = 0, level = 0) {
  if (level === order.length) return holds(subset) ? ONE : ZERO;
  return branch(
    table,
    level,
    bddOf(table, holds, order, subset, level + 1),
    bddOf(table, holds, order, subset | (1 << order[level]), level + 1),
  );
}

const table = new NodeTable();
const bdds = BYTES.map((byte) => bddOf(table, (subset) => byte & (1 << subset), [0, 1, 2]));
const zdds = BYTES.map((byte) => familyOf(table, setsOf(byte)));

test('and, or and difference are right for every pair over three variables', () => {
  for (const a of BYTES) {
    expect(BYTES.map((b) => and(table, bdds[a], bdds[b]))).toEqual(BYTES.map((b) => bdds[a & b]));
    expect(BYTES.map((b) => or(table, bdds[a], bdds[b]))).toEqual(BYTES.map((b) => bdds[a | b]));
    expect(BYTES.map((b) => difference(table, zdds[a], zdds[b]))).toEqual(BYTES.map((b) => zdds[a & ~b]));
  }
});

test('negation, cofactors, other levels and sums of sets are right for every function', () => {
  for (const byte of BYTES) {
    const holds = (set) => (byte & (1 << set)) !== 0;
    expect(not(table, bdds[byte])).toBe(bdds[255 ^ byte]);
    for (const fixed of SUBSETS)
      expect(cofactor(table, bdds[byte], levelsOf(fixed))).toBe(bdds[byteOf((set) => holds(set & ~fixed))]);
    expect(relabel(table, bdds[byte], (level) => 2 * level)).toBe(
      bddOf(table, (set) => holds(set & 7), [0, 3, 1, 4, 2]),
    );
    expect(anyOf(table, setsOf(byte))).toBe(upwardClosure(table, bdds[byte], () => true)(bdds[byte]));
  }
});

test('diagrams survive moving to another table, and being collected together', () => {
  const other = new NodeTable();
  const moved = bdds.map((f) => other.unpack(table.pack(f)));
  const kept = BYTES.filter((byte) => byte % 7 === 0);
  const roots = other.collectAll(kept.map((byte) => moved[byte]));
  expect(other.size).toBeLessThan(BYTES.length / 2);
  expect(roots.map((f) => table.unpack(other.pack(f)))).toEqual(kept.map((byte) => bdds[byte]));
});

test('closure, minimal solutions and disjoint solutions are right for every function', () => {
  for (const byte of BYTES) {
    const holds = (set) => SUBSETS.some((subset) => (subset & set) === subset && byte & (1 << subset));
    const minimalOf = (test) =>
      zdds[byteOf((set) => test(set) && levelsOf(set).every((level) => !test(set ^ (1 << level))))];
    const closed = upwardClosure(table, bdds[byte], () => true)(bdds[byte]);
    expect(closed).toBe(bdds[byteOf(holds)]);
    expect(minimalSolutions(table, closed)).toBe(minimalOf(holds));
    expect(minimalSolutions(table, closed, true)).toBe(minimalOf((set) => !holds(7 ^ set)));
    expect(disjointSolutions(table, closed) !== undefined).toBe(
      SUBSETS.some((set) => holds(set) && holds(7 ^ set)),
    );
  }
});

test('every family is counted, listed, searched and filtered rightly', () => {
  for (const byte of BYTES) {
    const [zdd, sets] = [table.pack(zdds[byte]), setsOf(byte)];
    const census = new Census(zdd);
    expect(census.count).toBe(BigInt(sets.length));
    expect(canonical(sets.map((_, i) => census.setAt(BigInt(i))))).toEqual(canonical(sets));
    for (const size of [0, 1, 2, 3])
      expect(canonical(census.setsOfSize(size))).toEqual(
        canonical(sets.filter(({ length }) => length === size)),
      );
    expect(byteOf((subset) => contains(zdd, levelsOf(subset)))).toBe(byte);
    expect(smallestSet(zdd)?.length ?? Infinity).toBe(Math.min(...sets.map(({ length }) => length)));
    for (const level of [0, 1, 2]) {
      const withIt = byteOf((subset) => levelsOf(subset).includes(level));
      expect(selectBy(table, zdd, level, true)).toBe(zdds[byte & withIt]);
      expect(selectBy(table, zdd, level, false)).toBe(zdds[byte & ~withIt]);
      expect(census.occurrences().get(level) ?? 0n).toBe(BigInt(setsOf(byte & withIt).length));
    }
  }
});

test('counts beyond 2^53 are exact, after the table has grown and been collected', () => {
  const large = new NodeTable();
  const variables = Array.from({ length: 300 }, (_, level) => branch(large, level, ZERO, ONE));
  const f = large.collect(atLeast(large, 150, variables));
  expect(large.size).toBe(150 * 151 + 2);
  const factorial = (n) => (n === 0n ? 1n : n * factorial(n - 1n));
  expect(new Census(large.pack(minimalSolutions(large, f))).histogram()).toEqual(
    new Map([[150, factorial(300n) / factorial(150n) ** 2n]]),
  );
});

test('sifting reports the size that its order really gives, which is never worse', () =>
  check(
    fc.property(fc.array(fc.integer({ min: 1, max: 255 }), { minLength: 1, maxLength: 6 }), (terms) => {
      const holds = (set) => terms.some((term) => (term & set) === term);
      const packed = (order) => table.pack(bddOf(table, holds, order));
      const { order, size } = sift(packed(SUBSETS), 8, UNLIMITED);
      expect(packed(order).nodes.length / 3).toBe(size);
      expect(size).toBeLessThanOrEqual(packed(SUBSETS).nodes.length / 3);
    }),
    200,
  ));
