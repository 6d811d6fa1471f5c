import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../../index.js';
import { ROOT } from '../../testing/environment.js';
import { readJson, scratch } from '../../testing/run.js';
import { blocksOf } from '../article.js';
import { articleOf } from '../report.js';
import { comparisonRows } from './comparison.js';

const sample = (name) => readJson(ROOT, 'testing/released/format-1/1.1', name);
const FLAKY = `export default {
  name: 'flaky',
  configure({ node, nodes, random, thresholdFor }) {
    if (node === '0' && random() < 0.4) throw new Error('bad draw');
    return { threshold: thresholdFor(nodes.length), validators: nodes };
  },
};`;

test('a policy that failed with some seed is not ranked, also in a result of 1.1.0', async () => {
  const result = await compare([join(scratch({ 'p.mjs': FLAKY }), 'p.mjs'), 'super-safe'], { nodes: 7 });
  expect(result.unbeaten).toEqual(['super-safe']);
  expect(result.settings.seeds).toContain(result.failures[0].seed);
  for (const each of [result, sample('comparison-failed.json')]) {
    const article = articleOf(each);
    expect(article.findings[0]).toBe('Quorum intersection holds in every run of super-safe.');
    expect(article.findings.filter((text) => text.includes('flaky'))).toEqual([
      expect.stringContaining('is not ranked'),
    ]);
    expect(blocksOf(article, 'table')[0].rows[0][0]).toContain('failed in a later run');
    expect(comparisonRows(each)[0]).toMatchObject({ policy: 'flaky', policy_failed: true });
    expect(comparisonRows(each)[0].unbeaten).toBeFalsy();
  }
});

test('a sweep does not say that intersection holds where some seed has no result', () => {
  const stored = sample('sweep-axes/result.json');
  const [good] = stored.rows;
  const rows = [good, { ...good, seed: 1, status: 'timed-out', message: 'too slow', measured: undefined }];
  const article = articleOf({ ...stored, rows });
  expect(article.findings).toContain('Quorum intersection: holds in 1, no result in 1.');
  expect(blocksOf(article, 'table')[0].rows[0]).toContain('holds in 1, no result in 1');
});
