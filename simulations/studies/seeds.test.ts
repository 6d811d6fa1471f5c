import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare, readGraph, simulate, sweep } from '../../index.js';
import { paperRanking } from '../../policies/rankings/paper.js';
import { articleOf } from '../../reports/report.js';
import { dataFile, ROOT } from '../../testing/environment.js';
import { readJson, scratch } from '../../testing/run.js';
import { adoptionScenario } from './scenarios/adoption.js';
import { cascadeScenario } from './scenarios/cascade.js';
import { evolveScenario } from './scenarios/evolve.js';

// A node copies a neighbor that has had its turn, so the order of turns decides whether the path forks.
const folder = scratch({
  'copy.mjs': `export default {
    name: 'copy',
    configure({ node, neighbors, quorumSetOf }) {
      const sets = [node, ...neighbors(node)].map(quorumSetOf).filter(({ validators }) => validators.length > 0);
      return sets[0] ?? { threshold: 1 + neighbors(node).length, validators: [node, ...neighbors(node)] };
    },
  };`,
  'path.csv': 'source,target\n0,1\n1,0\n1,2\n2,1\n2,3\n3,2\n3,4\n4,3\n',
  'many.yaml': 'graphs: path.csv\npolicies: ./copy.mjs\nseeds: 0..5\n',
  'one.yaml': 'graphs: path.csv\npolicies: [./copy.mjs, super-safe]\n',
  'tie-a.csv': 'source,target\n0,3\n1,4\n2,4\n3,4\n',
  'tie-b.csv': 'source,target\n1,0\n2,3\n4,3\n0,3\n',
});
const [policy, graph] = [join(folder, 'copy.mjs'), join(folder, 'path.csv')];
const findingsOf = (result) => articleOf(result).findings.join(' ');
const gist = ({ intersection, topTier, blocking }) => [intersection, topTier, blocking.atMost].join();

test('a seed gives the same run in a comparison, a sweep and a scenario', async () => {
  const expected = (await compare([policy], { graph, runs: 6 })).runs.map(({ buffers }) => gist(buffers));
  expect(new Set(expected).size).toBeGreaterThan(1);
  const { rows } = await sweep(join(folder, 'many.yaml'), scratch(), { jobs: 1 });
  expect(rows.map(({ measured }) => gist(measured.buffers))).toEqual(expected);
  for (const order of ['random', 'rank']) {
    const { points } = await adoptionScenario(policy, policy, { graph, runs: 6, steps: 1, order });
    expect(points.filter(({ share }) => share === 0).map(({ buffers }) => gist(buffers))).toEqual(expected);
  }
  const { steps } = await evolveScenario(policy, [graph, graph], { seed: 3 });
  expect(gist(steps[0].fresh.buffers)).toBe(expected[3]);
});

test('adoption by rank runs one seed where no other can differ', async () => {
  const result = await adoptionScenario('ideal-open', 'super-safe', { nodes: 3, steps: 1, order: 'rank' });
  expect(result.settings.seeds).toEqual([0]);
  expect(findingsOf(result)).not.toContain('seed');
});

test('a study with one seed says when that can matter', async () => {
  const swept = await sweep(join(folder, 'one.yaml'), scratch(), { jobs: 1 });
  expect(findingsOf(swept)).toContain('Only seed 0 was run, but the outcome of ./copy.mjs can depend');
  expect(findingsOf(await compare([policy], { graph, runs: 1 }))).toContain('Only seed 0');
  expect(findingsOf(await compare(['super-safe'], { graph }))).not.toContain('Only seed');
  expect(findingsOf(await cascadeScenario(policy, { graph, seed: 2 }))).toContain('Only seed 2');
  expect(findingsOf(await evolveScenario(policy, [graph, graph], {}))).toContain('Only seed 0');
  const stored = readJson(ROOT, 'testing/released/format-1/1.1/adoption.json');
  expect(findingsOf(stored)).toContain('not the order of turns');
});

test.each(['tie-a.csv', 'tie-b.csv'])(
  'a run says that rounding may have decided a tier in %s',
  async (name) => {
    const warnings = [];
    const options = { graph: join(folder, name), directed: false, onWarning: (text) => warnings.push(text) };
    expect((await simulate('higher-tier-neighbors', options)).roundedTiers.links).toBeGreaterThan(0);
    expect(warnings).toEqual([expect.stringContaining('rounding may have decided a tier')]);
    expect(findingsOf(await compare(['quality-tiers'], options))).toContain(
      'Rounding may have decided a tier',
    );
    const adoption = await adoptionScenario('super-safe', 'quality-tiers', { ...options, steps: 1, runs: 1 });
    expect(findingsOf(adoption)).toContain('Rounding may have decided a tier');
    // Degrees of 2 and 1 are an exact tie, and another factor is far from any.
    for (const more of [{ ranking: 'in-degree' }, { params: { tierFactor: 2.4 } }])
      expect((await simulate('higher-tier-neighbors', { ...options, ...more })).roundedTiers).toBeUndefined();
  },
);

test('a tie that no order of summing can change is not put down to rounding', async () => {
  // a and b hand rank back and forth, and half of a's leaks to c.
  const file = join(scratch({ 'g.csv': 'source,target\na,b\nb,a\na,c\n' }), 'g.csv');
  const graph = await readGraph(file, { directed: true });
  const ties = [0.02, 0.05, 0.1].filter((tolerance) => {
    const [a, b] = paperRanking.rank(graph, { tolerance }).scores;
    return a === 2 * b;
  });
  expect(ties).not.toEqual([]);
  for (const tolerance of ties)
    expect(
      (await simulate('higher-tier-neighbors', { graph, params: { tolerance } })).roundedTiers,
    ).toBeUndefined();
});

const caida = (name) => dataFile(`caida/${name}.txt.bz2`);

test.skipIf(!caida('20020101.as-rel'))('ties that every order of summing keeps give no warning', async () => {
  const run = await simulate('higher-tier-neighbors', { graph: caida('20020101.as-rel') });
  expect(run.roundedTiers).toBeUndefined();
});
