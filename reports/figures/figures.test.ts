import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { flatTier } from '../../simulations/paper/synthetic-tiers.js';
import { tableOf } from '../article.js';
import { figureOf } from '../../testing/tables.js';
import { toLatex } from '../output/latex.js';
import { drawFigure } from '../output/render-svg.js';
import { chanceText } from '../sentences/wording.js';
import { histogramFigure } from './histograms.js';
import { rangeText } from '../table/cells.js';

const labels = { name: 'x', title: 'Title', subtitle: 'Subtitle', caption: 'Caption.' };
const drawn = async (minimalQuorums) =>
  (await drawFigure(histogramFigure({ settings: {}, minimalQuorums }, labels))).svg;
const barHeights = (svg) =>
  Array.from(svg.matchAll(/v([\d.]+)h-[\d.]+Z" fill="#0067a3"/g), ([, height]) => Number(height));

test('a count of 1 stays visible beside one of a billion, over whole-number ticks', async () => {
  const svg = await drawn({ complete: true, count: '1000000001', histogram: { 1: '1', 2: '1000000000' } });
  expect(barHeights(svg)).toHaveLength(2);
  expect(barHeights(svg)[0]).toBeGreaterThan(4);
  expect(svg).not.toMatch(/>\d+\.\d+</);
});

test('a count beyond the range of doubles is drawn and named', async () => {
  const svg = await drawn((await analyze(flatTier(1200), { only: ['quorums'] })).minimalQuorums);
  expect([barHeights(svg).length, svg]).toEqual([1, expect.stringMatching(/about \d\.\d\d·10³/)]);
});

test('the empty set is not drawn as one way to split a network', async () => {
  const nodes = ['a', 'b'].map((id) => ({ id, quorumSet: { threshold: 1, validators: [id] } }));
  const { svg } = await drawFigure(histogramFigure(await analyze({ nodes }), labels));
  expect(svg).toContain('only the empty set');
  expect(svg).toContain('no quorum intersection');
});

test('no chance is drawn as a certainty, or off its axis without a word', async () => {
  const points = [0, 1].map((value) => ({ x: `at ${value}`, value }));
  const { svg } = await drawFigure(figureOf(points, { unit: 'chance' }), { titles: false });
  for (const text of ['>below 1·10⁻³⁰⁰<', '>over 0.999<', 'drawn at its end']) expect(svg).toContain(text);
});

test('ticks name the values that were measured, without rounding them', async () => {
  const { svg } = await drawFigure(figureOf([0.55, 0.667, 0.85].map((x) => ({ x, value: 1 }))));
  expect(svg.match(/(?<=>)0\.\d+(?=<)/g)).toEqual(['0.55', '0.667', '0.85']);
});

test('a partial family looks partial', async () => {
  expect(
    await drawn({
      complete: false,
      completeUpToSize: 3,
      histogram: { 3: '3' },
      smallest: { atLeast: 3, atMost: 3 },
    }),
  ).toMatch(/not counted[^]*partial|partial[^]*not counted/);
});

test('table cells tell values, ranges and bounds apart', () => {
  const cells = [
    [3, 3],
    [2, 5],
    [{ atLeast: 2, atMost: 9 }, 4],
    [{ atLeast: 2 }],
    [undefined],
    [4, undefined],
  ].map((values) => rangeText(values));
  expect(cells).toEqual(['3', '2–5', '2–9*', '≥ 2*', 'none', '4 or none']);
});

test('LaTeX tables keep text as text', () => {
  expect(toLatex(tableOf('t', '50% & more', ['[a]_b \\input{x} ≥ $1'], { Name: String }), 't')).toContain(
    '{[}a{]}\\_b \\textbackslash{}input\\{x\\} $\\geq$ \\$1 \\\\',
  );
});

test('LaTeX tables have powers of ten in their figures, and not in their names', () => {
  const table = tableOf('t', 'C', ['1e5'], { Name: String, Chance: () => '2.5e-7 to 3e+17' });
  expect(toLatex(table, 't')).toContain('1e5 & $2.5{\\cdot}10^{-7}$ to $3{\\cdot}10^{17}$');
});

test('a narrow LaTeX table takes one column, and a long one several floats', () => {
  const floats = (rows) =>
    toLatex(tableOf('t', 'C', Array(rows).fill('x'), { Name: String }), 't').match(/begin\{table\*?\}/g);
  expect([floats(3), floats(120).length]).toEqual([['begin{table}'], 3]);
});

test('titles can be left out, and an unusable config is bad input', async () => {
  const figure = histogramFigure(await analyze(flatTier(4)), labels);
  expect((await drawFigure(figure)).svg).toContain('Subtitle');
  expect((await drawFigure(figure, { titles: false })).svg).not.toContain('Subtitle');
  await expect(drawFigure(figure, { config: { title: null } })).rejects.toMatchObject({ name: 'InputError' });
});

test('no chance reads as a certainty', () => {
  expect([0, 5e-10, 0.0502, 1].map(chanceText)).toEqual(['below 1e-300', '5.0e-10', '0.0502', 'over 0.999']);
});
