import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { INTERRUPTED, ONLY_ESTIMATES, OUT_OF_MEMORY, OUT_OF_TIME } from '../analysis/schedule/limits.js';
import { analysisOptions } from '../simulations/studies/study.js';
import { input } from '../testing/environment.js';
import { cli, cliWithoutFigures, readJson, readText, scratch } from '../testing/run.js';
import { partialHint } from './command-line/hints.js';

test('the flags that a summary names repeat it', async () => {
  const words = ['analyze', input('five-nodes.json'), '--engine', 'estimate', '--only', 'blocking'];
  const first = await cli([...words, '--seed', '-4', '--effort', '8']);
  const [, flags] = /To repeat them: (.*)/.exec(first.stdout);
  expect([first.code, flags]).toEqual([3, '--seed -4 --effort halt=8,blocking=8']);
  expect((await cli([...words, ...flags.split(' ')])).stdout).toBe(first.stdout);
});

test.each([
  [OUT_OF_TIME, false, ['--time-limit', '--only']],
  [OUT_OF_TIME, true, ['--time-limit', '--only']],
  [OUT_OF_MEMORY, false, ['--memory-limit']],
  ['the decision diagram was forecast to outgrow the memory limit', true, ['--memory-limit', '--effort']],
  [ONLY_ESTIMATES, false, ['--engine']],
  [ONLY_ESTIMATES, true, ['--engine', '--effort']],
  [INTERRUPTED, true, []],
])('the hint where %s (rough: %s) names %j', (reason, rough, flags) => {
  const hint = partialHint({ minimalQuorums: { complete: false, reason, estimate: { count: { rough } } } });
  expect(hint.match(/--[\w-]+/g) ?? []).toEqual(flags);
});

test('the hint names the time limit if that ended the sampling, after a diagram ran out of memory', () => {
  const result = { minimalQuorums: { complete: false, reason: OUT_OF_MEMORY } };
  expect(partialHint(result, true)).toMatch(/--time-limit.*--memory-limit/);
});

test('a study passes on its seed, and spends no time on histograms', () => {
  expect(analysisOptions({ seed: 5 })).toMatchObject({ seed: 5, estimateHistograms: false });
});

const experiment = (effort) =>
  `graphs: ['tiered:n=20']\npolicies: higher-tier-neighbors\nseeds: 3\nanalysis:\n  engine: estimate\n  only: blocking\n  effort: ${effort}\n`;

test('a sweep has estimates in columns of their own, from the seed of the cell', async () => {
  const cwd = scratch({ 'e.yaml': experiment('{ halt: 12, blocking: 10 }') });
  expect((await cli(['sweep', 'e.yaml', '--out', 'out'], { cwd })).code).toBe(3);
  const [row] = parse(readText(cwd, 'out/results.csv'), { columns: true });
  const { haltEstimate, minimalBlockingSets } = readJson(cwd, 'out', row.file).analysis;
  expect(row).toMatchObject({
    blocking_count: '',
    blocking_mean_size: '',
    blocking_count_estimate: String(minimalBlockingSets.estimate.count.value),
    blocking_mean_size_estimate_low: String(minimalBlockingSets.estimate.mean.low),
    halt_estimate_high: String(haltEstimate[0].high),
    halt_estimate_rough: 'false',
    estimate_seed: '3',
    estimate_effort: 'halt=12,blocking=10',
  });
  expect(readText(cwd, 'out/index.html')).toContain('effort=(halt=12,blocking=10)');
});

test.each(['0', '{ splitting: 3 }'])('an effort of %s is refused with its place', async (effort) => {
  const cwd = scratch({ 'e.yaml': experiment(effort) });
  expect(await cli(['sweep', 'e.yaml', '--dry-run'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/e\.yaml, line 7 \(analysis\.effort/),
  });
});

test('paper warns of core nodes that are down or behind, and names no flag that it lacks', async () => {
  const doubts = [{ isValidating: false }, { status: 'behind' }];
  const nodes = JSON.stringify(
    readJson(input('five-nodes.json')).map((node, i) => ({ ...node, ...doubts[i] })),
  );
  const cwd = scratch({
    'data/stellar/stellarbeat_nodes_2020-01-01.json': nodes,
    'data/stellar/mobilecoin_2021.json': nodes,
  });
  const { stderr } = await cliWithoutFigures(['paper', '--only', 'stellar', '--data-dir', 'data'], { cwd });
  expect(stderr).toMatch(/count as running on 2020-01-01[^]*reported down, but counted[^]*at another ledger/);
  expect(stderr).not.toContain('--');
});
