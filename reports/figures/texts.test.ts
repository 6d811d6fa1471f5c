import fc from 'fast-check';
import { compile } from 'vega-lite';
import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { flatTier } from '../../simulations/paper/synthetic-tiers.js';
import { toCsv } from '../../support/csv.js';
import { toJson } from '../../support/text.js';
import { tableOf } from '../article.js';
import { toLatex } from '../output/latex.js';
import { toHtml } from '../output/page.js';
import { toPdf, toPng } from '../output/render-images.js';
import { drawFigure } from '../output/render-svg.js';
import { histogramFigure } from './histograms.js';
import { figureOf } from '../../testing/tables.js';
import { scalabilityFigure } from './scalability.js';
import { sharesFigure } from './shares.js';
import { trustGraphFigure } from './trust-graph.js';

const WORDS = ['constructor', 'if', '__proto__', 'toString', 'hasOwnProperty'];
const PIECES = [...WORDS, ...'.[]"\'\\<&$\0\x07\t\n\r\x1b\x7f\x9b\u2028\uffff', '\ud800', '");x("'];
const RAW = /[^\P{Cc}\n]|[\p{Cs}\uffff]/u;
// Each name ends in a mark by which it can be found.
const MARK = 'Zq';
const name = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join('') + MARK);
const names = fc.uniqueArray(name, { minLength: 5, maxLength: 5 });
const numRuns = 2 * Number(process.env.FBAS_LAB_RUNS ?? 1);

const labelsOf = ([title, subtitle, caption]) => ({ name: 'x', title, subtitle, caption });
const analysisOf = (texts) => {
  const nodes = flatTier(texts.length).nodes.map((node, i) => ({
    ...node,
    attributes: { [texts[0]]: texts[i] },
  }));
  return analyze({ nodes }, { mergeBy: texts[0] });
};
const graphOf = (ids) => ids.map((id, i) => ({ id, trusts: [ids.at(i - 1), ids[0]] }));
const measures = (type) => (texts) => {
  const observations = texts.flatMap((series, i) =>
    texts.map((x, j) => ({
      series,
      x: type === 'names' ? x : j,
      value: [i, { atLeast: 1, atMost: 3 }, undefined][j % 3],
    })),
  );
  return figureOf(observations, { label: texts[0] }, { title: texts[0], xTitle: texts[1], context: texts });
};
const timing = { shape: 'flat', method: 'search', family: 'quorums', nodes: 4, seconds: 0.1, capped: false };

// For each figure: how to make it, and how many of the five names it shows.
const FIGURES = {
  'measures by name': [measures('names'), 5],
  'measures by number': [measures('whole'), 5],
  circle: [(texts) => trustGraphFigure(graphOf(texts), String, labelsOf(texts)), 5],
  matrix: [(texts) => trustGraphFigure(graphOf([...texts, ...'abcdefgh']), String, labelsOf(texts)), 5],
  shares: [async (texts) => sharesFigure(await analysisOf(texts), texts[1])[0], 5],
  histogram: [async (texts) => histogramFigure(await analysisOf(texts), labelsOf(texts)), 2],
  scalability: [(texts) => scalabilityFigure({ timings: [timing], cap: 1 }, 'flat', labelsOf(texts)), 2],
};

/** What Vega parses: all but the rows, the values of signals and the caption. */
function codeOf(spec) {
  const { data, signals, ...rest } = compile(spec).spec;
  const code = [
    { ...rest, description: undefined },
    data.map((source) => ({ ...source, values: undefined })),
    signals.map((signal) => ({ ...signal, value: undefined })),
  ];
  return JSON.stringify(code);
}

test.each(Object.entries(FIGURES))("users' text stays text in the figure: %s", async (_, [make, shown]) => {
  const { svg } = await drawFigure(await make(WORDS));
  for (const word of WORDS.slice(0, shown)) expect(svg).toMatch(new RegExp(`[> ]${word}[< ]`));
  const property = fc.asyncProperty(names, async (texts) => {
    const figure = await make(texts);
    const drawing = await drawFigure(figure);
    const code = codeOf(drawing.spec);
    expect(code).not.toContain(MARK);
    for (const file of [drawing.svg, JSON.stringify(drawing.spec), toCsv(figure.data)])
      expect(file).not.toMatch(RAW);
  });
  await fc.assert(property, { seed: 11, numRuns, endOnFailure: true });
});

test('a figure with every odd character becomes a PNG and a PDF', async () => {
  const text = PIECES.join('');
  const drawing = await drawFigure(
    trustGraphFigure(graphOf([text, 'b']), String, labelsOf([text, text, text])),
  );
  expect(toPng(drawing).subarray(1, 4).toString()).toBe('PNG');
  expect((await toPdf(drawing, 'a\x1bb')).toString('latin1')).toContain('(a\\\\u001bb)');
});

test('no table, page or JSON file holds a raw control character, and JSON loses nothing', () => {
  const property = fc.property(names, (texts) => {
    const table = tableOf('t', texts[0], texts, { [texts[1]]: String });
    const article = {
      ...labelsOf(texts),
      findings: texts,
      sections: [{ title: texts[2], blocks: [table, { kind: 'command', text: texts[3] }] }],
      record: [texts],
    };
    const csv = toCsv(texts.map((text) => ({ [text]: text })));
    for (const file of [toLatex(table, 't'), toHtml(article, new Map()), csv, toJson(texts, 1)])
      expect(file).not.toMatch(RAW);
    expect(JSON.parse(toJson(texts))).toEqual(texts);
  });
  fc.assert(property, { seed: 11, numRuns: 50 * numRuns });
});

test('a cell that a row lacks is empty, whatever its column is called', () => {
  expect(toCsv([{ constructor: 1, a: 2 }, { a: 3 }])).toBe('constructor,a\n1,2\n,3\n');
});
