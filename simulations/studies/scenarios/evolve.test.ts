import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readGraph } from '../../../datasets/graphs/read-graph.js';
import { articleOf } from '../../../reports/report.js';
import { Random } from '../../../support/random.js';
import { bruteForce, canonical } from '../../../testing/brute-force.js';
import { cli, readJson, scratch } from '../../../testing/run.js';
import { check } from '../../../testing/systems.js';
import { poolVerdicts } from './evolution.js';
import { evolveScenario } from './evolve.js';
import { countInBoth, countOnlyIn } from './membership.js';

const exactly = (count) => ({ atLeast: count, atMost: count });
const without = (ids, others) => ids.filter((id) => !others.includes(id));
const clique = (ids) => [...ids].flatMap((a) => without([...ids], [a]).map((b) => `${a} ${b}\n`)).join('');
const findingsOf = (result) => articleOf(result).findings.join('\n');

function filesOf(texts) {
  const files = Object.fromEntries(texts.map((text, i) => [`200${i}-01-01.txt`, text]));
  const folder = scratch(files);
  return Object.keys(files).map((name) => join(folder, name));
}

const evolve = (policy, texts, options) =>
  evolveScenario(policy, filesOf(texts), { directed: true, header: false, ...options });

/** Mirroring where all neighbors are peers, written out. Returns the network after each round with a change. */
function mirror(graph, trusted, seed) {
  const states = [];
  for (;;) {
    const before = JSON.stringify([...trusted]);
    for (const id of new Random(seed, 'order').shuffled(graph.nodes)) {
      const mutual = graph.neighbors(id).map((other) => trusted.get(other) ?? []);
      const copied = mutual.filter((theirs) => theirs.includes(id)).flat();
      trusted.set(id, [...new Set([id, ...graph.neighbors(id), ...copied])].sort());
    }
    if (JSON.stringify([...trusted]) === before) return states;
    states.push(new Map(trusted));
  }
}

function truthOf(trusted, leftOut) {
  const kept = [...trusted].filter(([id]) => !leftOut.includes(id));
  const nodes = kept.map(([id, validators]) => ({
    id,
    quorumSet: { threshold: Math.ceil(validators.length / 2), validators },
  }));
  return bruteForce({ nodes });
}

function expectOutcome({ buffers, topTier, separates }, truth) {
  const smallest = (sets) =>
    sets.length > 0 ? exactly(Math.min(...sets.map((set) => set.length))) : undefined;
  expect(buffers.intersection).toBe(truth.intersection);
  expect(topTier.members.toSorted()).toEqual(truth.topTier.toSorted());
  expect(buffers.blocking).toEqual(smallest(truth.minimalBlockingSets));
  expect(buffers.splitting).toEqual(smallest(truth.minimalSplittingSets));
  if (separates) expect(canonical(truth.minimalSplittingSets)).toContain(separates.faulty.toSorted().join());
}

test('every round and every outcome is what a replay and brute force give', async () => {
  const pair = fc.shuffledSubarray([...'abcdefg'], { minLength: 2, maxLength: 2 });
  const edgeList = fc
    .array(pair, { minLength: 2, maxLength: 9 })
    .map((pairs) => pairs.map((ends) => `${ends.join(' ')}\n`).join(''));
  const series = fc.array(edgeList, { minLength: 2, maxLength: 4 });
  const seen = new Set();
  await check(
    fc.asyncProperty(series, fc.nat(9), fc.boolean(), async (texts, seed, keepOneNodeQuorums) => {
      const files = filesOf(texts);
      const reading = { directed: false, header: false };
      const peers = { ranking: 'in-degree', params: { tierFactor: 100 }, threshold: 0.5 };
      const options = { ...reading, ...peers, seed, keepOneNodeQuorums };
      const { steps } = await evolveScenario('symmetry-mirroring', files, options);
      const alone = (sets) =>
        keepOneNodeQuorums ? [] : [...sets.keys()].filter((id) => sets.get(id).length <= 2);
      const trusted = new Map();
      let leftOut = [];
      let tier;
      for (const [i, step] of steps.entries()) {
        const graph = await readGraph(files[i], reading);
        const fresh = mirror(graph, new Map(), seed).at(-1);
        expectOutcome(step.fresh, truthOf(fresh, alone(fresh)));

        const dying = without([...trusted.keys()], graph.nodes);
        expect([step.died, step.joined]).toEqual([
          dying.length,
          without(graph.nodes, [...trusted.keys()]).length,
        ]);
        for (const id of dying) trusted.delete(id);
        if (i > 0)
          expect(step.hasQuorumOnArrival).toBe(truthOf(trusted, leftOut).intersection !== 'no-quorum');
        const excused = [...leftOut, ...alone(fresh)];
        const leftOutOf = (sets) => alone(sets).filter((id) => excused.includes(id));
        const verdicts = mirror(graph, trusted, seed).map(
          (sets) => truthOf(sets, leftOutOf(sets)).intersection,
        );
        expect(step.checks.map(({ intersection }) => intersection)).toEqual(verdicts);

        leftOut = leftOutOf(trusted);
        const truth = truthOf(trusted, leftOut);
        expectOutcome(step.carried, truth);
        expect(step.carried.turnover).toEqual(
          tier && {
            entered: exactly(without(truth.topTier, tier).length),
            left: exactly(without(tier, truth.topTier).length),
          },
        );
        tier = truth.topTier;
        seen.add(truth.intersection);
        if (step.deadNamed.length > 0) seen.add('dead named');
        if (verdicts.includes('broken') && truth.intersection === 'holds') seen.add('fork on the way');
      }
    }),
    60,
  );
  expect(seen).toEqual(new Set(['holds', 'broken', 'no-quorum', 'dead named', 'fork on the way']));
});

test('mirroring goes on naming the dead until no quorum is left, and a node can come back', async () => {
  const result = await evolve('symmetry-mirroring', ['abcd', 'abc', 'ab', 'abc'].map(clique));
  const verdicts = (track) => result.steps.map((step) => step[track].buffers.intersection);
  expect(verdicts('carried')).toEqual(['holds', 'holds', 'no-quorum', 'holds']);
  expect(verdicts('fresh')).toEqual(['holds', 'holds', 'holds', 'holds']);
  expect(result.steps.map(({ deadNamed }) => deadNamed)).toEqual([[], ['d'], [], ['d']]);
  expect(findingsOf(result)).toContain('before anyone could reconsider, on 1 of 4 graphs (2002-01-01)');
});

test('a policy keeps its memory, and the filter does not hide the fork that this causes on the way', async () => {
  const source = `let isOld = false, hasStrayed = false;
    export default { configure({ node, nodes, thresholdFor }) {
      isOld ||= nodes.length === 4;
      if (isOld && nodes.length === 5 && node === 'a' && !hasStrayed) {
        hasStrayed = true;
        return { threshold: 1, validators: ['a'] };
      }
      return { threshold: thresholdFor(nodes.length), validators: [...nodes] };
    } };`;
  const policy = join(scratch({ 'stray.mjs': source }), 'stray.mjs');
  const result = await evolve(policy, ['abcd', 'abcde'].map(clique));
  const { checks, fresh } = result.steps[1];
  expect(checks.map(({ intersection }) => intersection)).toEqual(['broken', 'holds']);
  expect(checks[0].disjointQuorums.toSorted()).toEqual([['a'], [...'bcde']]);
  expect(fresh.run.rounds).toBe(1);
  expect(findingsOf(result)).toContain('though not after the last, quorum intersection is broken on 1 of 2');
  expect(findingsOf(result)).not.toContain('holds after every round');
});

test('it is said when the filter takes a member of the top tier', async () => {
  const result = await evolve('all-neighbors', [clique('abcde'), `${clique('bcde')}b a\n`]);
  expect(result.steps[1].newlyLeftOut).toEqual(['a']);
  expect(findingsOf(result)).toContain('A top-tier node was among them on 1 of 2 graphs');
});

test('undecided members leave the turnover as bounds', () => {
  const one = { members: [...'abc'], undecided: [...'de'] };
  const other = { members: [...'ad'], undecided: [...'bf'] };
  expect(countOnlyIn(one, other)).toEqual({ atLeast: 1, atMost: 3 });
  expect(countInBoth(one, other)).toEqual({ atLeast: 1, atMost: 3 });
});

test.each([
  ['holds', { atLeast: 1, atMost: 2 }],
  ['broken', exactly(0)],
  ['unknown', { atLeast: 0, atMost: 2 }],
])("a last round's verdict of %s goes into an outcome that a limit left open", (intersection, splitting) => {
  const outcome = { buffers: { intersection: 'unknown', splitting: { atLeast: 0, atMost: 2 } } };
  poolVerdicts({ round: 1, intersection }, outcome);
  expect(outcome.buffers).toEqual({ intersection, splitting });
});

test.each([
  [['2000-01-01.txt'], 'two graphs or more'],
  [['2000-01-01.txt', 'late.txt'], 'late.txt: unlike other graphs, it has no date'],
  [['a-20000101.txt', 'b-20000101.txt'], 'are both of 2000-01-01'],
  [['tiered', 'missing.txt'], 'fewer than two graphs can be read'],
])('%j is refused', (graphs, message) =>
  expect(evolveScenario('ideal-open', graphs, {})).rejects.toThrow(message),
);

test('the command expands patterns, goes by date, and loses only the graph that it cannot read', async () => {
  const cwd = scratch({
    'a-2002-01-01.txt': clique('abcde'),
    'b-2001-01-01.txt': '',
    'c-2000-01-01.txt': clique('abcd'),
  });
  const { code, stdout, stderr } = await cli(['scenario', 'evolve', '*.txt', '--out', 'out'], { cwd });
  expect(code).toBe(1);
  expect(stderr).toContain('error: b-2001-01-01.txt');
  expect(stdout).toContain('Skipped as unreadable');
  expect(readJson(cwd, 'out/result.json').steps.map(({ nodes }) => nodes)).toEqual([4, 5]);
  for (const name of ['members', 'turnover', 'buffers'])
    expect(existsSync(join(cwd, `out/figures/evolve-${name}.svg`))).toBe(true);
});
