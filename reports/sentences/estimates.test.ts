import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buffersOf } from '../../simulations/studies/buffers.js';
import { blocksOf } from '../article.js';
import { halt } from '../../measures/halt.js';
import { fromBuffers } from '../../measures/stored.js';
import { valueText } from '../table/cells.js';
import { comparisonRows } from '../articles/comparison.js';
import { historyRows } from '../articles/history-rows.js';
import { allNeighborsChapter } from '../articles/paper/policies.js';
import { digitsOf, estimateText } from './estimates.js';
import { figureToLatex, toLatex } from '../output/latex.js';
import { drawFigure } from '../output/render-svg.js';
import { articleOf } from '../report.js';
import { analysisSummary } from '../terminal/analysis-summary.js';

const haltText = (runs) =>
  valueText(
    halt,
    runs.map((buffers) => fromBuffers(buffers).halt),
  );

const range = (value, low, high) => ({ value, low, high });
const ROUGH = { value: 7777, low: 194, high: 1e12, rough: true };
const ESTIMATE = {
  count: range(51234, 42111, 63999),
  mean: range(5.9712, 5.912, 6.031),
  histogram: { 2: range(3, 3, 3), 3: range(120, 104, 139), 6: range(43210, 35100, 55200), 7: ROUGH },
};

function analysis(estimate = ESTIMATE, halt = range(0.06247, 0.06004, 0.06546)) {
  return {
    kind: 'analysis',
    settings: {},
    partial: true,
    nodeCount: 40,
    clusters: [{ size: 40, largestQuorum: 40 }],
    symmetricClusters: [],
    quorumIntersection: 'holds',
    topTierBounds: { atLeast: 12, atMost: 40, known: ['a', 'b'] },
    minimalBlockingSets: {
      complete: false,
      reason: 'the time limit was reached',
      completeUpToSize: 2,
      histogram: { 2: '3' },
      smallest: { atLeast: 2, atMost: 2, example: ['a', 'b'] },
      estimate,
    },
    haltEstimate: [{ p: 0.05, ...halt }],
    estimation: { seed: 7, effort: { halt: 9, blocking: 40 } },
  };
}

const summaryOf = (result) => analysisSummary(result).replace(/\s+/g, ' ');

test.each([
  [range(450993356, 420700853, 489348773), 'count', '≈4.5e+8 (4.2e+8 to 4.9e+8)'],
  [range(5.904, 5.34, 6.64), 'count', '≈6 (5 to 7)'],
  [range(5.2e298, 2.9e298, 1.04e299), 'count', '≈5e+298 (2e+298 to 1.1e+299)'],
  [range(30.6043, 30.5311, 30.6775), 'size', '≈30.60 (30.53 to 30.68)'],
  [range(4.999999999999999, 4.999999999999998, 5), 'size', '≈5.000 (5.000 to 5.000)'],
  [range(1.234e-12, 1.11e-12, 1.39e-12), 'chance', '≈1.23e-12 (1.11e-12 to 1.39e-12)'],
  [range(1, 1, 1), 'chance', '≈1 (over 0.999)'],
  [range(0, 0, 0), 'chance', '≈0 (0 to 0)'],
  [ROUGH, 'count', 'too rough to estimate'],
])('%j as a %s reads %s', (estimate, quantity, text) => {
  expect(estimateText(estimate, quantity)).toBe(text);
});

test('a printed interval holds the computed one, and its printed value', () => {
  const factor = fc.integer({ min: 1, max: 5000 }).map((each) => 1 + (each / 1000) ** 3);
  const exponent = fc.integer({ min: -290_000, max: 299_000 });
  const holds = fc.property(exponent, factor, factor, (thousandths, below, above) => {
    const value = 10 ** (thousandths / 1000);
    const given = range(value, value / below, value * above);
    const texts = Object.values(digitsOf(given, value < 1 ? 'chance' : 'count'));
    const [middle, low, high] = texts.map((text) => Number(text.replaceAll(',', '')));
    expect(low).toBeLessThanOrEqual(Math.min(middle, given.low * (1 + 1e-8)));
    expect(high).toBeGreaterThanOrEqual(Math.max(middle, given.high * (1 - 1e-8)));
  });
  fc.assert(holds, { seed: 1, numRuns: 2000 });
});

test('the summary keeps exact, estimated, rough and unseen sizes apart', () => {
  const summary = summaryOf(analysis());
  expect(summary).toContain('Top tier 12 to 40 nodes (proven bounds). Known to be in it: a, b.');
  expect(summary).toContain('estimated as ≈0.062 (0.060 to 0.066) at p = 0.05.');
  expect(summary).toContain('in all: ≈51,000 (42,000 to 64,000); mean size: ≈5.97 (5.91 to 6.04)');
  expect(summary).toMatch(/size 2 ▏ 3 size 3 ┊ ≈120 \(104 to 139\) size 6 ░{30} ≈43,000/);
  expect(summary).toContain(
    'too rough to estimate: size 7 not seen, though there may be sets: sizes 4–5 and above 7',
  );
  expect(summary).toContain('--seed 7 --effort halt=9,blocking=40');
});

test('no text gives a number for a rough estimate', () => {
  const result = analysis({ count: ROUGH, mean: ROUGH, histogram: { 7: ROUGH } }, ROUGH);
  const article = articleOf(result);
  const texts = [summaryOf(result), ...article.findings, ...blocksOf(article, 'table')[0].rows.flat()].join(
    ' ',
  );
  expect(texts).toContain('the chance of a halt is too rough to estimate at p = 0.05.');
  expect(texts).not.toMatch(/≈\d|7,?777|194/);
});

test('hundreds of sizes make a short summary, with the tallest among them, and can be drawn', async () => {
  const sizes = Array.from({ length: 250 }, (_, i) => i + 3);
  const counts = sizes.map((size) => 10 ** (299 - Math.abs(size - 131)));
  const histogram = Object.fromEntries(
    counts.map((count, i) => [sizes[i], range(count, count / 2, count * 2)]),
  );
  const result = analysis({ ...ESTIMATE, histogram });
  expect(analysisSummary(result).split('\n').length).toBeLessThan(32);
  expect(summaryOf(result)).toMatch(/size 131 ░{30} ≈1.0e\+299.* of 250 estimated sizes are shown/);
  const { svg } = await drawFigure(blocksOf(articleOf(result), 'figure')[0]);
  expect(svg.match(/fill-opacity="0.25"/g)).toHaveLength(250);
  expect(svg).not.toContain('NaN');
});

test('the value of a rough size changes nothing in a figure or its data', () => {
  const drawn = (value) => {
    const histogram = { ...ESTIMATE.histogram, 7: { value, low: 1, high: 1e30, rough: true } };
    const [figure] = blocksOf(articleOf(analysis({ ...ESTIMATE, histogram })), 'figure');
    return JSON.stringify([figure.data, figure.draw({ width: 300, height: 200 })]);
  };
  expect(drawn(40)).toEqual(drawn(3.6e13));
});

test('a histogram, its data and its table say which values are which', async () => {
  const article = articleOf(analysis());
  const [figure] = blocksOf(article, 'figure');
  expect(figure.data.map(({ size, kind, count, low }) => [size, kind, count, low])).toEqual([
    [2, 'exact', '3', undefined],
    [3, 'estimate', undefined, 104],
    [4, 'not seen', undefined, undefined],
    [5, 'not seen', undefined, undefined],
    [6, 'estimate', undefined, 35100],
    [7, 'rough', undefined, undefined],
  ]);
  expect(figure.caption).toMatch(/Solid bars: exact.*95% intervals.*Hatched: .*too rough.*not seen/);
  const { svg } = await drawFigure(figure);
  const bars = svg.match(/<path[^>]*fill="#cc7a00"[^>]*>/g);
  expect(bars.map((bar) => bar.includes('fill-opacity'))).toEqual([true, true, false]);
  expect(svg.match(/aria-roledescription="rule mark"/g)).toHaveLength(2);
  expect(toLatex(blocksOf(article, 'table')[0], 't')).toMatch(
    /marks an estimate[^]*\$\\approx\$51,000 \(42,000 to 64,000\)/,
  );
});

test('a figure without titles keeps its key, and its LaTeX caption says what the titles did', async () => {
  const [figure] = blocksOf(articleOf({ ...analysis(), title: 'My 100% data' }), 'figure');
  const { svg } = await drawFigure(figure, { titles: false });
  expect(svg).toMatch(/Solid bars: exact/);
  expect(svg).not.toContain('My 100%');
  expect(figureToLatex(figure)).toMatch(/My 100\\% data\..*blocking sets beyond size 2.*95\\% intervals/);
});

test('a caption speaks of bounds only where its table has any', () => {
  const caption = (result) => blocksOf(articleOf(result), 'table')[0].caption;
  expect(caption(analysis())).toContain('proven bounds');
  expect(caption({ ...analysis(), topTierBounds: undefined })).not.toContain('proven bounds');
});

test('a smallest size that is proved is never called unseen', async () => {
  const result = analysis({ ...ESTIMATE, histogram: { 6: range(9, 8, 10) } });
  Object.assign(result.minimalBlockingSets, { histogram: {}, smallest: { atLeast: 3, atMost: 3 } });
  expect(summaryOf(result)).toContain(
    'but not counted: size 3 not seen, though there may be sets: sizes 4–5',
  );
  const [figure] = blocksOf(articleOf(result), 'figure');
  expect(figure.data[0]).toMatchObject({ size: 3, kind: 'at least one' });
  expect((await drawFigure(figure)).svg).toContain('Triangle');
});

function comparison(...halts) {
  const runs = halts.map((halt, i) => ({
    label: 'abc'[i],
    simulation: { policy: 'abc'[i], params: {}, seed: 0, settled: true, rounds: 1 },
    buffers: buffersOf(analysis(ESTIMATE, halt)),
  }));
  const settings = { seeds: [0], failureProbability: 0.05 };
  return { kind: 'comparison', inputs: [{ name: 'g' }], settings, runs, failures: [] };
}

test('policies are ranked by an estimate only if its interval is clear of all others', () => {
  const findings = (...halts) => articleOf(comparison(...halts)).findings.join(' ');
  const [low, near, far] = [range(0.01, 0.008, 0.012), range(0.013, 0.011, 0.015), range(0.1, 0.09, 0.11)];
  expect(findings(far, low)).toContain(
    'least likely to halt in its worst run: b, at ≈0.010 (0.008 to 0.012).',
  );
  expect(findings(low, near, far)).toContain('is open: the ranges of a, b overlap.');
  expect(findings(low, { ...far, rough: true })).toMatch(/is open.*In 1 of 2 networks.*too rough/);
});

test('a comparison has estimates beside its bounds, and draws only usable ones', async () => {
  const result = comparison(range(0.01, 0.008, 0.012), ROUGH);
  const [usable, rough] = comparisonRows(result);
  expect(usable).toMatchObject({
    top_tier_size: undefined,
    top_tier_at_least: 12,
    top_tier_at_most: 40,
    halt_probability_at_least: 0.05 ** 2,
    halt_estimate: 0.01,
    halt_estimate_rough: false,
    estimate_effort: 'halt=9,blocking=40',
  });
  expect(rough).toMatchObject({ halt_estimate: undefined, halt_estimate_rough: true });
  const article = articleOf(result);
  expect(blocksOf(article, 'table')[0].rows.map((row) => [row[2], row[7]])).toEqual([
    ['12–40*', '≈0.010 (0.008 to 0.012)'],
    ['12–40*', '0.0025–0.601*'],
  ]);
  expect((await drawFigure(blocksOf(article, 'figure')[1])).svg.match(/>≈</g)).toHaveLength(1);
});

test("a comparison's table for the terminal has no symmetric columns, and ends with the rounds", () => {
  const { columns } = articleOf(comparison(ROUGH, ROUGH)).terminalTable;
  expect(columns.map(({ label }) => label).join()).toMatch(
    /splitting set,Chance of a halt,(Chance of a fork,)?Rounds$/,
  );
});

test('a policy without intersection is marked beside its blocking set', async () => {
  const result = comparison(ROUGH, ROUGH);
  result.runs[1].buffers.intersection = 'broken';
  const article = articleOf(result);
  expect(article.findings.join(' ')).toMatch(/share no node in a run of b\..* A halt must stop every quorum/);
  expect((await drawFigure(blocksOf(article, 'figure')[0])).svg).toMatch(/>×</);
});

test('a policy that nothing splits is not outdone by the bounds of another', () => {
  const result = comparison(ROUGH, ROUGH);
  result.runs[1].buffers.splitting = { atLeast: 9 };
  expect(articleOf(result).findings).toContain(
    'Of the policies with quorum intersection, no set of nodes can split the core of a.',
  );
});

test('the mark for bounds is explained only where a value has it', () => {
  const result = comparison(range(0.01, 0.008, 0.012));
  expect(articleOf(result).findings.join()).toContain('* marks');
  result.runs[0].buffers.topTier = 20;
  expect(articleOf(result).findings.join()).not.toContain('* marks');
});

test('over several runs, one estimate makes the cell an estimate, and one mere bound makes it bounds', () => {
  const bounded = { halt: { atLeast: 0.002, atMost: 0.9 } };
  const estimated = { ...bounded, haltEstimate: range(0.01, 0.008, 0.012) };
  const exact = { halt: { atLeast: 0.03125, atMost: 0.03125 } };
  expect(haltText([estimated, exact])).toBe('≈0.010–0.03125 (0.008 to 0.03125)');
  expect(haltText([estimated, bounded])).toBe('0.002–0.9*');
});

test('a partial day of a history shows its bounds and its estimate', async () => {
  const inexact = { byNode: { topTierBounds: { atLeast: 12, atMost: 40 }, mbsMean: ESTIMATE.mean } };
  const day = {
    date: '2020-01-01',
    origin: 'computed',
    partial: true,
    byNode: { mbs_min: 2 },
    byOrganization: {},
    inexact,
  };
  const result = { kind: 'history', settings: {}, days: [day], distinctCores: 1, inputs: [], failures: [] };
  expect(historyRows(result)[0]).toMatchObject({
    mbs_mean: undefined,
    mbs_mean_estimate: 5.9712,
    top_tier_at_most: 40,
  });
  const article = articleOf(result);
  expect(blocksOf(article, 'table')[0].rows[0].slice(1, 3)).toEqual([
    '12–40*',
    '≈5.97 (5.91 to 6.04), from 2',
  ]);
  expect((await drawFigure(blocksOf(article, 'figure')[0])).svg.match(/>≈</g)).toHaveLength(1);
});

test('the paper says of its largest cluster what the sampling bears out', () => {
  const chapter = (largestCluster) =>
    allNeighborsChapter(
      [
        {
          key: '1998',
          input: { name: 'g' },
          graph: { nodes: 40, edges: 99 },
          simulation: {},
          analysis: analysis(),
          largestCluster,
        },
      ],
      { editions: [] },
    );
  const usable = chapter(analysis());
  expect(usable.findings[0]).toContain('an estimated ≈51,000 (42,000 to 64,000) minimal blocking sets');
  expect(usable.blocks.at(-1).caption).toContain('--seed 7 --effort halt=9,blocking=40');
  expect(chapter(analysis({ ...ESTIMATE, count: ROUGH })).findings[0]).toMatch(
    /halt it\. Sampling was too rough[^≈]*$/,
  );
  expect(chapter(analysis(null)).findings[0]).toMatch(/to halt it\.$/);
});
