import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { canonicalText } from '../../model/quorum-set.js';
import { bruteForce, canonical } from '../../testing/brute-force.js';
import { cli } from '../../testing/run.js';
import { check, node, systems, tangled } from '../../testing/systems.js';
import { analyze } from '../analyze.js';

const least = (sets) => Math.min(...sets.map(({ length }) => length));
const four = { nodes: Array.from('abcd', (id) => ({ ...node(id, 3, 'abcd'), name: `Node ${id}` })) };
const run = (fbas, ...flags) =>
  cli(['analyze', '-', ...flags], { stdin: [...formatStellarbeat(fbas)].join('') });

test('each condition is judged as by the definitions, with a true witness', () =>
  check(
    fc.asyncProperty(systems(), fc.integer({ min: 0, max: 5 }), async (fbas, k) => {
      const truth = bruteForce(fbas);
      const expected = {
        intersection: truth.intersection !== 'broken',
        [`blocking>=${k}`]: least(truth.minimalBlockingSets) >= k,
        [`splitting>=${k}`]: least(truth.minimalSplittingSets) >= k,
        [`top-tier<=${k}`]: truth.topTier.length <= k,
        [`top-tier>=${k}`]: truth.topTier.length >= k,
      };
      for (const [condition, isMet] of Object.entries(expected)) {
        const [{ status, witness }] = (await analyze(fbas, { require: [condition] })).requirements;
        expect(status, condition).toBe(isMet ? 'met' : 'unmet');
        if (!isMet && condition.startsWith('blocking'))
          expect(canonical(truth.minimalBlockingSets)).toContain(canonical(witness)[0]);
      }
      const sets = fbas.nodes
        .filter(({ id }) => truth.topTier.includes(id))
        .map(({ quorumSet }) => canonicalText(quorumSet));
      const [{ status }] = (await analyze(fbas, { require: ['symmetric'] })).requirements;
      if (!sets.join().includes('undescribed'))
        expect(status).toBe(new Set(sets).size === 1 ? 'met' : 'unmet');
    }),
    100,
  ));

test('the analysis stops once the conditions are decided, and that is no failure', async () => {
  const { code, stdout } = await run(tangled(120), '--require', 'blocking>=2', '--json');
  expect(code).toBe(0);
  expect(JSON.parse(stdout).minimalBlockingSets.reason).toMatch(/decide the conditions/);
});

test('an unmet condition gives exit 4 and its witness, and an open one exit 3', async () => {
  const unmet = await run(four, '--require', 'intersection, blocking >= 3');
  expect(unmet.code).toBe(4);
  expect(unmet.stdout).toMatch(/intersection is met\.\s+blocking>=3 is NOT met: 2 nodes can halt it: Node/);
  const open = await run(tangled(300), '--require', 'blocking>=45', '--time-limit', '0.01');
  expect([open.code, /not decided/.test(open.stdout)]).toEqual([3, true]);
});

test.each([
  ['intersectoin', /intersection/],
  ['blocking', /must read blocking>=K.*quotes/],
  ['blocking>=K', /whole number/],
  ['top-tier=3', /top-tier<=K or top-tier>=K/],
])('the condition %s is refused', async (condition, message) => {
  await expect(analyze(four, { require: [condition] })).rejects.toThrow(message);
});

test('another quorum set replaces a node’s own, by id or name, or adds a node', async () => {
  const alone = (id) => ({ threshold: 1, validators: [id] });
  const changed = await analyze(four, { quorumSets: { 'Node a': alone('a') } });
  expect(changed).toMatchObject({
    nodeCount: 4,
    quorumIntersection: 'broken',
    settings: { quorumSets: { a: alone('a') } },
  });
  expect(await analyze(four, { quorumSets: { e: alone('a') } })).toMatchObject({
    nodeCount: 5,
    quorumIntersection: 'holds',
  });
  await expect(analyze(four, { quorumSets: { a: { threshold: -1 } } })).rejects.toThrow(
    /node "a" is invalid/,
  );
});
