// Files that a release wrote. They are never changed or made anew: a new format version gets a folder beside them.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../support/installation.js';
import { ROOT } from '../../testing/environment.js';
import { cli, readJson, readText, scratch } from '../../testing/run.js';
import { createProgram, execute } from '../command-line/program.js';

const sample = (...path) => join(ROOT, 'testing/released/format-1', ...path);

test('the current format has samples', () => {
  expect(readdirSync(join(ROOT, 'testing/released'))).toContain(`format-${FORMAT_VERSION}`);
});

test.each([
  ['analysis.json', 3, 'Top tier: 5 nodes'],
  ['analysis-merged.json', 3, '2 organizations can halt it'],
  ['analysis-partial.json', 1, 'It takes 4 to 11 nodes to halt it (partial)'],
  ['comparison.json', 2, 'higher-tier-neighbors (smallest set: 3)'],
  ['history.json', 2, '4 nodes in 4 organizations on 2030-01-01'],
  ['cascade.json', 1, 'no quorum is left after 2 rounds'],
  ['adoption.json', 1, 'from 3 to 3'],
  ['sybil.json', 1, 'succeeds with 1 Sybil'],
  ['top-tier-change.json', 2, '1 of 4 members sufficed'],
  ['paper.json', 13, '19 are reproduced, 2 differ'],
  ['sweep/result.json', 1, '2 cells: 2 ok'],
  ['1.1/analysis-estimated.json', 1, 'estimated as'],
  ['1.1/analysis-measures.json', 3, 'Influence'],
  ['1.1/analysis-viewpoint.json', 1, 'Minimal blocking sets'],
  ['1.1/comparison.json', 6, 'on every measure'],
  ['1.1/evolve.json', 2, 'fresh start'],
  ['1.1/refutation.json', 1, 'intersection'],
  ['1.1/sweep/result.json', 1, '2 cells'],
  ['1.1/sweep-axes/result.json', 4, '16 cells: 12 ok, 4 failed'],
  ['1.1/comparison-failed.json', 2, 'flaky failed'],
  ['1.1/history.json', 1, 'Quorum intersection is lacking on 2030-03-01'],
  ['1.1/cascade.json', 1, 'no quorum is left after 1 round'],
  ['1.1/adoption.json', 1, 'from 2 to 1'],
  ['1.1/sybil.json', 1, 'succeeds with 1 Sybil'],
  ['1.1/top-tier-change.json', 2, '2 of 3 members sufficed'],
  ['1.1/paper.json', 1, '10 are reproduced, 2 differ'],
  ['1.2/scorecard.json', 3, 'symmetry-mirroring does not fork (2 graphs tried)'],
  ['1.2/capture.json', 1, 'hostage'],
  ['1.2/analysis-fork.json', 1, 'Byzantine with probability p'],
])('report opens %s whole', async (name, figures, finding) => {
  const out = scratch();
  // In this process, since loading Vega for each would take longer than the drawing.
  await execute(await createProgram('report'), 'fbas-lab', ['report', sample(name), '--out', out]);
  expect(readJson(out, 'result.json')).toMatchObject(readJson(sample(name)));
  const page = readText(out, 'index.html');
  expect(page).toContain(finding);
  expect(page.match(/<figure id="figure-/g).length).toBeGreaterThanOrEqual(figures);
});

test("report opens a sweep's cell", async () => {
  const out = scratch();
  await cli(['report', sample('sweep', readJson(sample('sweep/result.json')).rows[1].file), '--out', out]);
  expect(readJson(out, 'result.json').minimalBlockingSets.histogram).toEqual({ 2: '21' });
});

test('an experiment file runs on into its folder, gives the same values, and loses no cell', async () => {
  const out = scratch();
  cpSync(sample('sweep'), out, { recursive: true });
  expect((await cli(['sweep', sample('experiment.yaml'), '--out', out])).code).toBe(0);
  // A cell's name depends on the version that computed it.
  const rowsIn = (folder) =>
    parse(readText(folder, 'results.csv'), { columns: true }).map((row) => ({ ...row, file: '' }));
  expect(rowsIn(out)).toMatchObject(rowsIn(sample('sweep')));
  for (const name of readdirSync(sample('sweep/cells')))
    expect(readText(out, 'cells', name)).toBe(readText(sample('sweep/cells', name)));
});

test('a file of a later format is refused as such', async () => {
  const cwd = scratch({ 'later.json': JSON.stringify({ formatVersion: FORMAT_VERSION + 1 }) });
  expect(await cli(['report', 'later.json'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('needs a newer fbas-lab'),
  });
});
