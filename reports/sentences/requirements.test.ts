import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { node } from '../../testing/systems.js';
import { analysisArticle } from '../articles/analysis.js';
import { requirementText } from './requirements.js';
import { verdictsOf } from './verdicts.js';
import { percentText } from './wording.js';

const core = Array.from('abcd', (id) => ({ ...node(id, 3, 'abcd'), attributes: { team: `team ${id}` } }));
const network = { nodes: [...core, node('leaf', 1, 'a')] };

test.each([
  ['splitting>=2', {}, 'is met for the core.'],
  ['splitting>=2', { splittingScope: 'all' }, 'is NOT met: 1 node can split it: a.'],
  ['splitting>=2', { viewpoint: 'leaf' }, 'is NOT met: 1 node can split leaf off: a.'],
  ['splitting>=1', { byzantine: ['a', 'b'] }, 'is NOT met: it can fork without any further fault.'],
  ['blocking>=2', { viewpoint: 'b' }, 'is met for b.'],
  ['blocking>=2', { viewpoint: 'leaf' }, 'is NOT met: 1 node can halt leaf: a.'],
  ['blocking>=1', { viewpoint: 'leaf', crashed: ['a'] }, 'is NOT met: leaf is in no quorum.'],
  ['blocking>=1', { byzantine: ['a', 'b'] }, 'is NOT met: there is no quorum of honest nodes.'],
  ['intersection', { crashed: ['a', 'b'] }, 'is met, but there is no quorum.'],
])('%s under %o %s', async (condition, options, text) => {
  const result = await analyze(network, { require: [condition], ...options });
  expect(requirementText(result.requirements[0], result)).toBe(`${condition} ${text}`);
});

test.each([
  ['Risk', { viewpoint: 'b', mergeBy: 'team' }, /as a whole with probability p but b itself runs/],
  ['Critical', { measure: ['critical'] }, /^No node or innermost set .* that stellar-core tests/],
  ['Live share', { measure: ['live'], failureProbabilities: [1e-6, 0] }, /over 0.9999 at .*, 1 at p = 0/],
])('the verdict on %s under %o says what was computed', async (topic, options, pattern) => {
  const verdicts = verdictsOf(await analyze({ nodes: core }, options));
  expect(verdicts.find((each) => each.topic === topic).statement).toMatch(pattern);
});

test('only all is 100%', () => {
  expect([0.9994, 0.9996, 1].map(percentText)).toEqual(['99.9%', 'over 99.9%', '100%']);
});

test('a report has the verdict on each condition, and the quorum set that was tried', async () => {
  const quorumSets = { leaf: { threshold: 1, validators: ['b'] } };
  const { findings, record } = analysisArticle(
    await analyze(network, { quorumSets, require: ['blocking>=3'] }),
  );
  expect(findings).toContainEqual(expect.stringMatching(/^Required: blocking>=3 is NOT met/));
  expect(record).toContainEqual(['Settings', `quorumSets=${JSON.stringify(quorumSets)}`]);
});
