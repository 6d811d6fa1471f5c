import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { jsonWithSets, setsAsText } from '../../scripts/commands/parts/listing.js';
import { node } from '../../testing/systems.js';
import { analysisArticle } from '../articles/analysis.js';
import { analysisSummary } from '../terminal/analysis-summary.js';

const core = Array.from('abcd', (id) => node(id, 3, 'abcd'));
const network = { nodes: [...core, node('x', 2, 'xa'), node('y', 2, 'yx'), node('z', 2, 'zb')] };
const summary = async (options) => analysisSummary(await analyze(network, options)).replace(/\s+/g, ' ');

test('the text and the report lead with the core, and count the misled nodes', async () => {
  const lead =
    /^Safe\? The core holds: .* its 3 honest nodes .* 2 outer nodes can be misled.* lacks quorum inter/;
  const text = await summary({ byzantine: ['a'] });
  expect(text.slice(text.indexOf('Safe?'))).toMatch(lead);
  expect(text).toContain('1 node can split its core');
  expect(text).toContain('Minimal splitting sets of the core: 3 ');
  expect(analysisArticle(await analyze(network, { byzantine: ['a'] })).findings[0]).toMatch(lead);
});

test.each([
  [{ byzantine: ['c'] }, 'Safe? Yes: every two quorums share a node'],
  [{ byzantine: ['a', 'b'] }, 'Safe? No: two quorums of the core share no honest node'],
  [{ byzantine: ['a'], crashed: ['b', 'c'] }, 'Safe? The core has no quorum left'],
  [{ byzantine: ['a'], splittingScope: 'all' }, /split its core.* of the whole network: only the empty set/],
  [{ byzantine: ['a'], require: ['intersection'] }, /The core holds.*Required.*intersection/],
])('with %j it says %s', async (options, words) => {
  expect(await summary(options)).toMatch(words);
});

test("the former core's sets are listed", async () => {
  const analysis = await analyze(network, { byzantine: ['a'] });
  const listed = JSON.parse([...jsonWithSets(analysis, Infinity)].join(''));
  expect(listed.formerCore.minimalSplittingSets.sets.sort()).toEqual([['b'], ['c'], ['d']]);
  expect(listed.minimalSplittingSets.sets).toEqual([[]]);
  expect([...setsAsText(analysis, Infinity)].join('')).toMatch(/splitting sets:\n( {2}\{[bcd]\}\n){3}$/);
});
