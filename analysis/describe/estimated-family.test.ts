import { expect, test } from 'vitest';
import { range } from '../../model/indexed-fbas.js';
import { estimateFamily } from './estimated-family.js';

/** 20 runs on 10 nodes. */
function estimate(countsOf, sampled = {}, proofs = {}) {
  const runs = range(20).map((run) => Float64Array.from(range(11), (size) => countsOf(run)[size] ?? 0));
  return estimateFamily(
    { runs, isTotalDoubtful: false, doubtfulSizes: [], unmet: [], ...sampled },
    { exact: {}, exactUpTo: 0, outsiders: new Set(), ...proofs },
  );
}

const steady = (run) => ({ 3: 100 + (run % 2) });

test('exact counts win over the runs, and a size that was not seen has no entry', () => {
  const countsOf = (run) => ({ 1: 7, 2: 9, 4: 100 + (run % 2) });
  const { histogram, count } = estimate(countsOf, {}, { exact: { 2: '12' }, exactUpTo: 2 });
  expect(Object.keys(histogram)).toEqual(['2', '4']);
  expect(histogram[2]).toEqual({ value: 12, low: 12, high: 12 });
  expect(count.value).toBeCloseTo(112.5);
});

test('the interval of a mean reaches no lower than the proven smallest size', () => {
  const { mean } = estimate(steady, {}, { exactUpTo: 2 });
  expect(mean.low).toBeCloseTo(3, 9);
  expect(mean.high).toBeGreaterThan(3.001);
});

test('a size between two rough ones is rough too', () => {
  const wild = (run) => (run === 0 ? 1000 : 1);
  const { histogram } = estimate((run) => ({ 2: wild(run), 3: 50, 4: wild(run), 5: 50 }));
  expect([2, 3, 4, 5].map((size) => histogram[size].rough)).toEqual([true, true, true, undefined]);
});

test('total and mean are rough while a node was in no set, unless it is proved to be in none', () => {
  const open = estimate(steady, { unmet: ['a', 'b'] }, { outsiders: new Set(['a']) });
  expect([open.count.rough, open.mean.rough]).toEqual([true, true]);
  const proved = estimate(steady, { unmet: ['a'] }, { outsiders: new Set(['a']) });
  expect(proved.count.rough).toBeUndefined();
  // The other nine nodes have only so many sets of three.
  expect(proved.histogram[3].high).toBe(84);
});

test('sets that were found but never drawn give rough values, however well the runs agree', () => {
  expect(estimate(steady, { isTotalDoubtful: true }).count.rough).toBe(true);
  expect(estimate(steady, { doubtfulSizes: [3] }).count.rough).toBe(true);
  const { histogram, count } = estimate(steady, { doubtfulSizes: [5] });
  expect(histogram[5]).toEqual({ value: 1, low: 1, high: 252, rough: true });
  expect(count.rough).toBeUndefined();
  expect(estimate(() => ({}), { doubtfulSizes: [5] })).toMatchObject({
    count: { rough: true },
    mean: { rough: true },
  });
});
