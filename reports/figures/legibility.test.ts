// What a figure needs to be read at the width of a column, also in grey.
import { expect, test } from 'vitest';
import { ROOT } from '../../testing/environment.js';
import { readJson } from '../../testing/run.js';
import { figureOf } from '../../testing/tables.js';
import { blocksOf } from '../article.js';
import { drawFigure } from '../output/render-svg.js';
import { plotFigure } from '../plot/figure.js';
import { articleOf } from '../report.js';
import { captureTable } from '../table/scorecard.js';
import { timeScale } from './axes.js';
import { histogramPanels } from './histograms.js';
import { membersFigure } from './members.js';
import { COLORS } from './theme.js';

const labels = { name: 'x', title: 'Title', subtitle: 'Subtitle', caption: 'Caption.' };
const stored = (name) => readJson(ROOT, 'testing/released/format-1/1.1', name);
const figuresOf = (result) => blocksOf(articleOf(result), 'figure');
const PLOT = { width: 290, height: 128 };

/** Against white, by the formula of WCAG. */
function contrast(color) {
  const [red, green, blue] = color
    .match(/\w\w/g)
    .map((hex) => parseInt(hex, 16) / 255)
    .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
  return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05);
}

test('marks and texts have the contrast that print in grey needs', async () => {
  const value = { atLeast: 0, estimate: { value: 2, low: 1, high: 3 } };
  const { svg } = await drawFigure(figureOf(COLORS.map((_, i) => ({ x: i, series: `s${i}`, value }))));
  const ofTexts = Array.from(svg.matchAll(/<text[^>]* fill="([^"]+)"/g), ([, fill]) => contrast(fill));
  expect(svg.match(/>≈</g)).toHaveLength(COLORS.length);
  expect(Math.min(...ofTexts)).toBeGreaterThan(4.5);
  expect(Math.min(...COLORS.map(contrast))).toBeGreaterThan(3);
});

test('names and printed chances leave more than half of the width to the plot', async () => {
  const points = ['higher-tier-neighbors', 'symmetry-mirroring'].map((x) => ({
    x,
    value: { atLeast: 3.1e-7, atMost: 1 },
  }));
  const { spec, width } = await drawFigure(figureOf(points, { unit: 'chance' }, { xTitle: 'Policy' }));
  expect(spec.vconcat[0].width).toBeGreaterThan(0.55 * width);
});

test('a timeline of any length has at least three ticks, all on its axis', () => {
  const day = (number) => new Date(Date.UTC(2000, 6, 20 + number)).toISOString().slice(0, 10);
  for (let days = 2; days < 12_000; days = Math.ceil(1.02 * days)) {
    const { axis, scale } = timeScale([day(0), day(days)], PLOT.width);
    expect(axis.values.length, `${days} days`).toBeGreaterThanOrEqual(3);
    expect(axis.values.filter((tick) => tick < scale.domain[0] || tick > scale.domain[1])).toEqual([]);
  }
});

test('a partial family does not stretch the axis of an exact one', () => {
  const families = [
    { complete: true, count: '3', histogram: { 4: '3' } },
    { complete: false, completeUpToSize: 60, histogram: { 60: '1' } },
  ];
  const figure = histogramPanels(
    families.map((family) => ({ key: 'minimalQuorums', label: '', family })),
    'nodes',
    labels,
  );
  expect(figure.draw(PLOT).vconcat[0].layer[0].encoding.x.scale.domain[1]).toBeLessThan(5);
  expect(figure.key).toContain('axes of sizes differ');
});

test('wide bounds do not press the exact values together', () => {
  const scaleOf = (values, unit) =>
    figureOf(
      values.map((value, x) => ({ x, value })),
      { unit },
    ).draw(PLOT).vconcat[0].layer[0].encoding.y.scale;
  expect(scaleOf([2, 5, { atLeast: 2, atMost: 900 }], 'nodes').type).toBe('symlog');
  expect(scaleOf([0.1, 0.02, { atLeast: 1e-25, atMost: 1 }], 'chance').domain[0]).toBeGreaterThan(1e-8);
});

test('the members of a large top tier are named', async () => {
  const seats = Array.from({ length: 90 }, (_, i) => ({
    panel: 'a',
    step: '1',
    node: `n${i}`,
    status: 'member',
  }));
  const { svg } = await drawFigure(membersFigure(seats, { panels: ['a', 'b'], steps: ['1'] }, labels));
  expect(svg.match(/opacity="1">n\d+</g)).toHaveLength(90);
});

test('no line joins separate attackers', async () => {
  const points = [1, 2, 3].map((rank) => ({ rank, attacker: `a${rank}`, hostages: rank, nodes: 9 }));
  const table = captureTable({ points, sybils: 3, inputs: [{ name: 'g' }] });
  const { svg } = await drawFigure(plotFigure(table, { x: 'rank', y: 'hostages' }, 'x'));
  expect([svg.includes('mark-symbol'), svg.includes('mark-line')]).toEqual([true, false]);
});

test('the figure that keeps one-node quorums says so', () => {
  const result = stored('comparison.json');
  result.runs[0].buffers.oneNodeQuorumsLeftOut = 2;
  const subtitles = Object.fromEntries(figuresOf(result).map(({ name, subtitle }) => [name, subtitle]));
  expect(subtitles.buffers).toContain('without one-node quorums');
  expect(subtitles.everyone).toContain('One-node quorums count here');
});

test("a histogram names the paper's top tier only where the data is another edition", () => {
  const result = stored('../paper.json');
  const run = { ...result.experiments['higher-tier'][0], key: '2020' };
  const claims = [{ id: 'top-tier-2020', claim: '', status: 'differs', paper: 36, measured: 46 }];
  const subtitleWith = (editions) =>
    figuresOf({ ...result, claims, editions, experiments: { 'higher-tier': [run] } })[0].subtitle;
  expect(subtitleWith(['The 2020 file is another edition.'])).toMatch(/another edition.*top tier of 36/);
  expect(subtitleWith([])).not.toMatch(/edition|36/);
});
