import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compare, diff, history, scenario, simulate } from '../../index.js';
import { MEASURES } from '../../measures/all.js';
import { exactly } from '../../measures/quantity.js';
import { ROOT } from '../../testing/environment.js';
import {
  cli,
  cliWithoutFigures,
  readJson,
  readText,
  run,
  scratch,
  withCommandOnPath,
} from '../../testing/run.js';
import { blocksOf } from '../article.js';
import { comparisonRows } from '../articles/comparison.js';
import { drawFigure } from '../output/render-svg.js';
import { articleOf } from '../report.js';
import { studyTableOf } from '../table/table-of.js';
import { diffSummary } from '../terminal/diff-summary.js';
import { select } from './choice.js';
import { plotFigure } from './figure.js';
import { tableOfResults } from './plot.js';
import { plotRows } from './points.js';

const released = (...path) => join(ROOT, 'testing/released/format-1', ...path);
const sweep = readJson(released('1.1/sweep-axes/result.json'));
const rowsOf = (choice, results = [sweep]) => plotRows(select(tableOfResults(results), choice));
const BLOCKING = { x: 'threshold', y: 'smallest-blocking', series: 'policy' };

test('what still varies is refused, or pooled and named with its forks and failures', () => {
  expect(() => rowsOf({ ...BLOCKING, facet: 'graph' })).toThrow(/size still varies.*--over size/);
  const rows = rowsOf({ ...BLOCKING, over: ['graph', 'size'], where: { threshold: '0.50' } });
  expect(rows).toMatchObject([
    {
      policy: 'random',
      at_least: 2,
      at_most: 3,
      mean: 2.5,
      intersection: 'broken',
      spread_over: 'graph size',
    },
    { policy: 'picky', runs: 2, intersection: 'broken in 2, no result in 2' },
  ]);
});

test('chances of a halt for different p do not share a line', () => {
  const other = { ...sweep, analysis: { failureProbability: 0.2 } };
  const choice = { ...BLOCKING, y: 'halt', over: ['graph', 'size', 'result'] };
  expect(() => rowsOf(choice, [sweep, other])).toThrow(/p still varies/);
});

test.each([
  [{ y: 'hallt' }, /Did you mean "halt"/],
  [{ x: 'treshold' }, /Did you mean "threshold"/],
  [{ where: { policy: 'randm' } }, /Did you mean "random"/],
  [{ labels: { random: 'picky' } }, /same label/],
  [{ facet: 'policy' }, /chosen twice/],
])('a bad choice is refused: %j', (choice, message) => {
  expect(() => rowsOf({ ...BLOCKING, ...choice })).toThrow(message);
});

test('every stored study has a table with values', () => {
  const results = ['.', '1.1']
    .flatMap((folder) => readdirSync(released(folder)).map((name) => released(folder, name)))
    .filter((file) => /(adoption|cascade|comparison|evolve|history|sybil|change)[^/]*\.json$/.test(file));
  expect(results.length).toBeGreaterThan(12);
  for (const file of results)
    expect(Object.values(studyTableOf(readJson(file)).rows[0].values).some(Boolean), file).toBe(true);
});

test('a new measure appears in tables, figures, the CSV and diff', async () => {
  const read = ({ analysis }) => exactly(analysis?.intactNodes?.length);
  MEASURES.push({
    name: 'intact',
    label: 'Intact nodes',
    unit: 'nodes',
    shown: 'core',
    needs: 'intact',
    read,
  });
  onTestFinished(() => void MEASURES.pop());
  const result = await compare(['ideal-open'], { nodes: 4 });
  const article = articleOf(result);
  expect(blocksOf(article, 'table')[0].columns.map(({ label }) => label)).toHaveProperty(
    '10',
    'Intact nodes',
  );
  expect(blocksOf(article, 'figure')[1].data).toContainEqual(
    expect.objectContaining({ measure: 'intact', mean: 4 }),
  );
  expect(comparisonRows(result)[0]).toMatchObject({ intact_at_least: 4 });
  const snapshot = join(
    scratch({ '2030-01-01.json': readText(ROOT, 'testing/inputs/five-nodes.json') }),
    '2030-01-01.json',
  );
  for (const other of [await history([snapshot]), await scenario('sybil', { nodes: 4, sybils: 1 })]) {
    const [[table], figures] = ['table', 'figure'].map((kind) => blocksOf(articleOf(other), kind));
    expect(table.columns.at(-1).label).toContain('Intact nodes');
    expect(table.rows[0].at(-1)).toMatch(/^\d+$/);
    expect(figures.map(({ plotted }) => plotted?.flags).join()).toContain('intact');
  }
  const networks = await Promise.all([4, 7].map((nodes) => simulate('ideal-open', { nodes })));
  expect(diffSummary(await diff(...networks))).toContain('Intact nodes: 4 → 7.');
});

test("a history's figure is drawn again by its command, also where a measure has no value", async () => {
  const stored = readJson(released('1.1/history.json'));
  const days = stored.days.map((day) => ({ ...day, byNode: { top_tier_size: 4 } }));
  const cwd = scratch({ 'h.json': JSON.stringify({ ...stored, days }) });
  await cli(['report', 'h.json', '--out', '.'], { cwd });
  const [, html] = /<pre>(fbas-lab plot .*?)\.pdf/.exec(readText(cwd, 'index.html'));
  const command = html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  const plotted = await run('bash', ['-c', `${command}.svg`], { cwd, env: withCommandOnPath() });
  expect(plotted).toMatchObject({ code: 0, stderr: expect.stringContaining('mean-blocking has no value') });
  expect(readText(cwd, 'history.svg')).toBe(readText(cwd, 'figures/history.svg'));
});

test('a large figure has the wanted width, and on a dense line a lone fork keeps its sign', async () => {
  const [safe] = sweep.rows;
  const forked = { ...safe.measured, buffers: { ...safe.measured.buffers, intersection: 'broken' } };
  const rows = Array.from({ length: 1200 }, (_, seed) => ({
    ...safe,
    seed,
    measured: seed < 600 || seed === 1000 ? forked : safe.measured,
  }));
  const figure = plotFigure(studyTableOf({ ...sweep, rows }), { x: 'seed', y: 'top-tier' }, 'dense');
  const { spec, width } = await drawFigure(figure);
  const signed = spec.data.values.filter(({ isForked }) => isForked).map(({ x }) => x);
  expect(width).toBe(336);
  expect(spec.data.values).toHaveLength(1200);
  expect(signed).toContain(1000);
  expect(signed.length).toBeLessThan(20);
  expect(figure.key).toContain('several nearby points');
});

test('the rows, figures, tables and plots of an unfinished comparison say that it is', () => {
  const result = { ...readJson(released('1.1/comparison.json')), unfinished: ['late'] };
  const article = articleOf(result);
  const texts = [
    ...blocksOf(article, 'figure').map(({ subtitle }) => subtitle),
    ...blocksOf(article, 'table').map(({ caption }) => caption),
    select(studyTableOf(result), { y: 'halt' }).context[0],
  ];
  for (const text of texts) expect(text).toMatch(/^Unfinished: .* late\./);
  expect(comparisonRows(result)[0].unfinished).toBe(true);
});

test('a sweep keeps the file of a figure with too many names, and of a parameter with the name of a column', () => {
  const rows = Array.from({ length: 240 }, (_, i) => ({
    ...sweep.rows[0],
    graph: `g${i >> 1}`,
    params: { p: i % 2 },
  }));
  expect(blocksOf(articleOf({ ...sweep, rows }), 'figure')).toMatchObject([
    { name: 'by-graph', title: expect.stringContaining('the first 24 of 120') },
    { name: 'by-p' },
  ]);
});

test("an experiment's own figure is drawn again by the command under it", async () => {
  const head = "graphs: 'complete:n=4'\npolicies: ideal-open\nthresholds: [0.5, 0.9]\n";
  const figure = (y) => `${head}figures: { name: mine, y: ${y}, labels: { 'complete:n=4': "It's four" } }`;
  const cwd = scratch({ 'e.yaml': figure('halt'), 'bad.yaml': figure('hallt') });
  const refused = await cliWithoutFigures(['sweep', 'bad.yaml', '--out', 'bad'], { cwd });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/bad.yaml.*mine.*"halt"/) });
  await cli(['sweep', 'e.yaml', '--out', '.'], { cwd });
  const [, html] = /<pre>(fbas-lab plot .*?)\.pdf/.exec(readText(cwd, 'index.html'));
  const command = html.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  await run('bash', ['-c', `${command}.svg`], { cwd, env: withCommandOnPath() });
  expect(readText(cwd, 'mine.svg')).toContain("It's four");
  expect(readText(cwd, 'mine.svg')).toBe(readText(cwd, 'figures/mine.svg'));
});

test('a text in place of a number is an error that names the file, the row and the measure', async () => {
  const edited = structuredClone(sweep);
  edited.rows[0].measured.buffers.blocking.atLeast = 'two';
  const folder = scratch({ 'result.json': JSON.stringify(edited) });
  const { code, stderr } = await cli([
    'plot',
    folder,
    '--y',
    'smallest-blocking',
    '--out',
    join(folder, 'a.csv'),
  ]);
  expect(code).toBe(2);
  expect(stderr).toMatch(/result\.json: .*row 1, smallest-blocking is "two"/);
});
