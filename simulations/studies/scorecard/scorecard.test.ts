import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scorecardText } from '../../../reports/terminal/scorecard-summary.js';
import { analyze, refute, scenario, scorecard, simulate } from '../../../index.js';
import { articleOf } from '../../../reports/report.js';

const TRIANGLE = 'a,b\nb,a\nb,c\nc,b\na,c\nc,a\n';
const FILES = { 'one.csv': TRIANGLE, 'two.csv': `${TRIANGLE}x,y\ny,x\nz,a\n`, 'bad.csv': '' };

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'scorecard-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test('a fork has its cause, and a bad graph costs only its cell', async () => {
  const result = await scorecard(['all-neighbors'], {
    graphs: folderOf(FILES),
    trials: ['fresh', 'carried'],
  });
  for (const trial of ['fresh', 'carried'])
    expect(result.scorecard[0][trial]).toMatchObject({ graphs: 3, forks: ['two.csv'], failed: ['bad.csv'] });
  expect(JSON.stringify(articleOf(result).sections)).toContain('nodes x, y form a second cluster');
});

test('a stray file is refused', async () => {
  const graphs = folderOf({ ...FILES, 'README.md': 'my graphs' });
  await expect(scorecard(['all-neighbors'], { graphs })).rejects.toThrow(/README\.md.*no graph/);
});

test('the fresh trial agrees with an analysis of the whole network, and holds a share out', async () => {
  const graphs = [40, 50, 60, 70].map((n) => `internet-like:n=${n}`);
  const { fresh } = (await scorecard(['higher-tier-neighbors'], { graphs, holdOut: 0.25 })).scorecard[0];
  expect([fresh.graphs, fresh.heldOut.graphs, fresh.runs.length]).toEqual([3, 1, 4]);
  for (const { graph, buffers } of fresh.runs) {
    const whole = await analyze(await simulate('higher-tier-neighbors', { graph }), {
      ignoreOneNodeQuorums: true,
    });
    expect(buffers.intersection).toBe(whole.quorumIntersection);
    expect(buffers.topTier).toBe(whole.topTier.length);
    expect(buffers.blocking.atMost).toBe(whole.minimalBlockingSets.smallest.atMost);
  }
});

test('it tells how far a policy looks', async () => {
  const twoLinks = {
    name: 'two-links',
    configure: ({ node, trustedBy, rank }) => ({
      threshold: 1,
      validators: [
        node,
        ...trustedBy(node)
          .flatMap(trustedBy)
          .filter((id) => rank(id) < 0),
      ],
    }),
  };
  const result = await scorecard(['symmetry-mirroring', twoLinks, 'ideal-open'], {
    graphs: 'internet-like:n=40',
  });
  expect(result.scorecard.map(({ looksAt }) => [looksAt.reach, looksAt.steps])).toEqual([
    ['neighbors', undefined],
    ['further', 2],
    ['all', undefined],
  ]);
});

test('the steps of a policy that shares work between turns are counted in turns that run alone', async () => {
  const result = await scorecard(['rich-club'], { graphs: 'internet-like:n=200' });
  const { steps, sampledTurns } = result.scorecard[0].looksAt;
  expect(sampledTurns).toBeGreaterThan(0);
  // Three links to the leader, and up to three more to count the followers around its club.
  expect(steps).toBeGreaterThanOrEqual(3);
  expect(steps).toBeLessThanOrEqual(6);
});

test('a summary opens with the attack that succeeded, and not with the trial that passed', async () => {
  const options = { graphs: 'complete:n=4', trials: ['fresh', 'capture'], byzantine: ['2'] };
  const [first, second] = scorecardText(await scorecard(['ideal-open'], options)).split('\n');
  expect(first).toBe('One attacker with Sybils takes up to 75% of the nodes hostage under ideal-open.');
  expect(second).toBe('From a fresh start, ideal-open does not fork (1 graph tried).');
});

test('a summary says that no policy forks only if every graph has a result', async () => {
  const leadOn = async (graphs) => scorecardText(await scorecard(['ideal-open', 'super-safe'], { graphs }));
  expect(await leadOn(['complete:n=3', 'complete:n=4'])).toMatch(
    /^From a fresh start, no policy forks \(2 graphs tried\)/,
  );
  expect(await leadOn(folderOf(FILES))).toContain('ideal-open forks on 0 of 3 graphs (no result on 1)');
});

test.each(['fresh', 'carried', 'sybil', 'capture'])(
  'a warning of the %s trial names its graph',
  async (trial) => {
    const warnings = [];
    const graphs = ['complete:n=4', 'complete:n=5'];
    await scorecard(['ideal-open'], {
      graphs,
      trials: [trial],
      maxRounds: 1,
      onWarning: (each) => warnings.push(each),
    });
    const named = warnings.map((warning) => / on (\S+) did not settle/.exec(warning)?.[1]);
    expect(new Set(named)).toEqual(new Set(graphs));
  },
);

test('three Sybils turn one node of four into one that the others need, if they trust all nodes', async () => {
  const { points } = await scenario('capture', { policy: 'ideal-open', nodes: 4, byzantine: ['2'] });
  expect(points).toMatchObject([{ attacker: '2', independent: 3, hostages: 3 }]);
});

test("a file's failure is shrunk, and its nodes keep their ids", async () => {
  const graph = join(folderOf(FILES), 'two.csv');
  const { counterexample } = await refute('all-neighbors', { graph, require: ['intersection'] });
  expect(counterexample.nodeCount).toBe(4);
  expect(counterexample.witness).toContainEqual(['x', 'y']);
});
