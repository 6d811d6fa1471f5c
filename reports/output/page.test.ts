import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../testing/environment.js';
import { readJson } from '../../testing/run.js';
import { blocksOf } from '../article.js';
import { figureOf } from '../../testing/tables.js';
import { articleOf } from '../report.js';
import { toHtml } from './page.js';
import { drawFigure, PIXELS_PER_MM } from './render-svg.js';

test('the paper opens with its verdict and main figure, lists what differs first, and folds what is open', () => {
  const result = readJson(join(ROOT, 'testing/released/format-1/paper.json'));
  const article = articleOf(result);
  const page = toHtml(article, new Map());
  const [opening, rest] = page.split(/<section id="section-1">/);
  expect(opening).toMatch(
    /class="verdict">Of \d+ statements.*\n<figure id="figure-[\w-]+"><figcaption><b>Figure 1\./,
  );
  expect(page.match(/<figure id="figure-/g)).toHaveLength(blocksOf(article, 'figure').length);
  const [shown, folded] = rest.split('<details>');
  const statuses = (html) => Array.from(html.matchAll(/class="status (\w+)"/g), ([, tone]) => tone);
  const count = (status) => result.claims.filter((claim) => claim.status === status).length;
  expect(statuses(shown)).toEqual([
    ...Array(count('differs')).fill('bad'),
    ...Array(count('reproduced')).fill('good'),
  ]);
  expect(statuses(folded)).toEqual(Array(count('no-data')).fill('open'));
});

test('a long name leaves a figure its width, and far values get a scale that parts the small ones', async () => {
  const names = ['x'.repeat(49), 'a-policy-with-a-long-name-'.repeat(5), 'short'];
  const figure = figureOf([2, 5, 91].map((value, i) => ({ x: names[i], value })));
  const { width, spec, svg } = await drawFigure(figure);
  expect(width).toBe(Math.round(89 * PIXELS_PER_MM));
  expect(spec.vconcat[0].width).toBeGreaterThan(120);
  expect(svg).toContain('Nodes (log scale)');
  expect(svg).toContain('>91</text>');
});
