import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sybilScenario } from '../../simulations/studies/scenarios/sybil.js';
import { jsonText } from '../../support/files.js';
import { ROOT } from '../../testing/environment.js';
import { readJson } from '../../testing/run.js';
import { articleOf } from '../report.js';
import { leftOutNote } from './buffers.js';
import { sweepRows } from './sweep-table.js';

const released = (name) => readJson(join(ROOT, 'testing/released/format-1', name));
const wordsOf = (result) => JSON.stringify(articleOf(result));

test('what the plausibility check stops is counted from the runs', async () => {
  const attack = async (options) =>
    wordsOf(await sybilScenario('symmetry-mirroring', { nodes: 7, sybils: 3, ...options }));
  expect(await attack({})).toContain('The check stops 2 of the 2 attacks');
  expect(await attack({ vouchers: 1 })).toContain('The check stops 0 of the 2 attacks');
  expect(await attack({ sybils: 1 })).toContain('No attack was found that the check would have to stop');
});

test('a Sybil attack of 1.0.0 is described as one on the largest cluster', () => {
  const words = wordsOf(released('sybil.json'));
  expect(words).toMatch(/halting the largest cluster.*can be the Sybils’ own/);
  expect(words).not.toMatch(/top tier’s cluster|within the top tier/);
});

test.each(['top-tier-change.json', 'adoption.json'])(
  '%s of 1.0.0 warns where its filter took nodes',
  (name) => {
    const result = released(name);
    expect(wordsOf(result)).not.toContain('can hide a loss of intersection');
    result.points[1].buffers.oneNodeQuorumsLeftOut = 1;
    expect(wordsOf(result)).toContain('can hide a loss of intersection');
    expect(wordsOf({ ...result, filtered: 'before-change' })).not.toContain(
      'can hide a loss of intersection',
    );
  },
);

test('the paper of 1.0.0 keeps its own counterexample, and marks its weakly tested claims', () => {
  const words = wordsOf(released('paper.json'));
  expect(words).toContain('Node 1 is neither top tier nor a quorum expander, yet {0,1} is');
  expect(words).toContain('judged 2 of them on too little evidence');
});

test('a one-node quorum breaks intersection unless it is the only quorum', () => {
  const runs = [
    { intersection: 'holds', oneNodeQuorumsLeftOut: 0 },
    { intersection: 'holds', oneNodeQuorumsLeftOut: 1 },
    { intersection: 'no-quorum', oneNodeQuorumsLeftOut: 2 },
    { intersection: 'no-quorum', oneNodeQuorumsLeftOut: 1 },
  ];
  expect(leftOutNote(runs)[0]).toMatch(
    /3 of 4 simulated networks had such nodes \(1–2 each\). No quorum was left in 2. With them, intersection is broken in 2/,
  );
});

test('a parameter named like a property of all objects is empty where a cell lacks it', () => {
  const rows = [{ params: { constructor: 3 } }, { params: {} }];
  expect(sweepRows({ rows, analysis: {} }).map((row) => row.param_constructor)).toEqual([3, undefined]);
});

test('JSON holds no raw control characters, and reads back the same', () => {
  const names = ['a\u007f\u009b'];
  expect(jsonText(names)).not.toMatch(/[^\P{Cc}\n]/u);
  expect(JSON.parse(jsonText(names))).toEqual(names);
});
