import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyFilters } from '../../../analysis/prepare/filters.js';
import { deleteNodes, isQuorum } from '../../../model/fbas.js';
import { historyArticle } from '../../../reports/articles/history.js';
import { historyRows } from '../../../reports/articles/history-rows.js';
import { diffSummary } from '../../../reports/terminal/diff-summary.js';
import { Random } from '../../../support/random.js';
import { bruteForce } from '../../../testing/brute-force.js';
import { cli, scratch } from '../../../testing/run.js';
import { check, node, systems } from '../../../testing/systems.js';
import { diff } from '../diff.js';
import { history } from '../history.js';

const tier = (threshold, ids, members = ids) => ({
  nodes: [...members].map((id) => node(id, threshold, ids)),
});
const words = (result) => diffSummary(result).replace(/\s+/g, ' ');
const subsetsOf = (items) => items.reduce((sets, item) => sets.flatMap((set) => [set, [...set, item]]), [[]]);
const byId = ({ nodes }) => new Map(nodes.map((each) => [each.id, each]));
const only = ({ nodes }, ids) => ({ nodes: nodes.filter(({ id }) => ids.includes(id)) });

/** Two networks in which some nodes stay as they are, and some join, leave or are inactive. */
const changes = fc.tuple(systems(5, 1), systems(5, 1), fc.nat()).map(([first, second, seed]) => {
  const random = new Random(seed, 'change');
  const earlier = byId(first);
  const [older, newer] = [first, second].map(({ nodes }) => ({
    nodes: nodes
      .filter((_, i) => i === 0 || random.next() < 0.9)
      .map((each) => (random.next() < 0.3 && earlier.get(each.id)) || each)
      .map((each) => ({ ...each, attributes: { active: random.next() < 0.9, isp: ispOf(each.id) } })),
  }));
  const options = {
    ignoreInactiveNodes: random.next() < 0.5,
    ignoreOneNodeQuorums: random.next() < 0.5,
    largestCluster: random.next() < 0.1,
    mergeBy: random.next() < 0.3 ? 'isp' : undefined,
  };
  return { older, newer, options };
});
const ispOf = (id) => `isp ${Number(id.slice(1)) % 3}`;

function allMixes(older, newer, options) {
  const [was, is] = [older, newer].map((fbas) => byId(applyFilters(fbas, options)));
  const ids = [...new Set([...was.keys(), ...is.keys()])];
  const mixOf = (switched) => ({
    nodes: ids.map((id) => (switched.includes(id) ? is.get(id) : (was.get(id) ?? is.get(id)))),
  });
  const either = ids.map((id) =>
    node(
      id,
      1,
      [],
      [was, is].flatMap((side) => side.get(id)?.quorumSet ?? []),
    ),
  );
  const mixes = subsetsOf(ids.filter((id) => was.has(id) && is.has(id))).map(mixOf);
  return { mixOf, mixes, core: bruteForce({ nodes: either }).core };
}

test('the worst mix and its witnesses agree with a search over all mixes', () =>
  check(
    fc.asyncProperty(changes, async ({ older, newer, options }) => {
      const { rollout } = await diff(older, newer, options);
      const { mixOf, mixes, core } = allMixes(older, newer, options);
      const memberOf = options.mergeBy ? ispOf : (id) => id;
      const least = (sets) => Math.min(...sets.map((set) => new Set(set.map(memberOf)).size));
      const sizeOf = (smallest) => (smallest ? [smallest.atLeast, smallest.atMost] : [Infinity, Infinity]);
      const truths = mixes.map((mix) => bruteForce(mix));
      const verdicts = truths.map(({ intersection }) => intersection);
      const blocking = least(truths.flatMap((truth) => truth.minimalBlockingSets));
      const splitting = least(
        mixes.flatMap((mix) => bruteForce(only(mix, core), 'all').minimalSplittingSets),
      );
      expect(rollout.quorumIntersection).toBe(
        ['broken', 'holds', 'no-quorum'].find((each) => verdicts.includes(each)),
      );
      expect(sizeOf(rollout.smallestBlocking)).toEqual([blocking, blocking]);
      expect(sizeOf(rollout.smallestSplitting)).toEqual([splitting, splitting]);

      const { example, switched } = rollout.smallestBlocking;
      const standing = mixOf(switched).nodes.filter(({ id }) => !example.includes(memberOf(id)));
      expect(bruteForce({ nodes: standing }).intersection).toBe('no-quorum');
      if (!rollout.smallestSplitting) return;
      const { faulty, quorums, switched: splitters } = rollout.smallestSplitting;
      for (const quorum of quorums)
        expect(isQuorum(deleteNodes(mixOf(splitters), faulty), quorum)).toBe(true);
      expect(quorums[0].filter((id) => quorums[1].includes(id))).toEqual([]);
    }),
    60,
  ));

test('conditions are met exactly if every mix and the new network meet them', () =>
  check(
    fc.asyncProperty(changes, async ({ older, newer, options: { ignoreInactiveNodes } }) => {
      const options = { ignoreInactiveNodes };
      const conditions = {
        intersection: (truth) => truth.intersection !== 'broken',
        'blocking>=2': (truth) => truth.minimalBlockingSets.every((set) => set.length >= 2),
        'top-tier<=3': (truth) => truth.topTier.length <= 3,
        'top-tier>=2': (truth) => truth.topTier.length >= 2,
      };
      const { requirements } = await diff(older, newer, { ...options, require: Object.keys(conditions) });
      const networks = [...allMixes(older, newer, options).mixes, applyFilters(newer, options)];
      const truths = networks.map((each) => bruteForce(each));
      expect(requirements.map(({ status }) => status)).toEqual(
        Object.values(conditions).map((holds) => (truths.every(holds) ? 'met' : 'unmet')),
      );
    }),
    25,
  ));

test('in the whole network, a validator that is only named can lie, and a filtered one cannot', async () => {
  const network = (...more) => ({ nodes: [...tier(5, 'abcdefg').nodes, node('x', 1, 'y'), ...more] });
  const sizeIn = async (fbas) => {
    const { rollout } = await diff(fbas, fbas, { splittingScope: 'all', ignoreInactiveNodes: true });
    return rollout.smallestSplitting.atMost;
  };
  expect(await sizeIn(network())).toBe(1);
  expect(await sizeIn(network({ id: 'y', attributes: { active: false } }))).toBe(3);
});

test('a mix that is worse than both ends is said first, and no other', async () => {
  expect(words(await diff(tier(3, 'abcd'), tier(5, 'abcdefg')))).toMatch(
    /^Halfway WORSE THAN BEFORE AND AFTER: it is easier to split .* takes 1 node to split .* switched/,
  );
  expect(words(await diff(tier(3, 'abcd'), tier(4, 'abcd')))).toMatch(/^Network .* Halfway Every mix/);
});

test('what is not proved for every mix stays open', async () => {
  const ids = 'abcdefghij';
  const { requirements } = await diff(tier(7, ids), tier(8, ids), {
    require: ['top-tier>=2', 'top-tier<=10', 'symmetric'],
  });
  expect(requirements).toMatchObject([{ status: 'open' }, { status: 'met' }, { switched: ['a', 'b'] }]);
  const stopped = await diff(tier(7, ids), tier(7, 'abcdefghik'), {
    require: ['splitting>=2'],
    signal: AbortSignal.abort(),
  });
  expect(stopped).toMatchObject({ partial: true, requirements: [{ status: 'open' }] });
});

test('the command exits with 4 if a mix fails a condition', async () => {
  const file = ({ nodes }) =>
    JSON.stringify(nodes.map(({ id, quorumSet }) => ({ publicKey: id, quorumSet })));
  const cwd = scratch({ old: file(tier(3, 'abcd', 'abcdef')), new: file(tier(3, 'cdef', 'abcdef')) });
  const { code, stdout } = await cli(['diff', 'old', 'new', '--require', 'intersection'], { cwd });
  expect(code).toBe(4);
  expect(stdout).toMatch(/intersection is NOT met once \d nodes have switched/);
});

test('a history mixes each snapshot with the one before it in time', async () => {
  const file = ({ nodes }) =>
    JSON.stringify(nodes.map(({ id, quorumSet }) => ({ publicKey: id, quorumSet })));
  const files = { '2020-01-02.json': file(tier(5, 'abcdefg')), '2020-01-01.json': file(tier(3, 'abcd')) };
  const cwd = scratch(files);
  const result = await history(
    Object.keys(files).map((name) => join(cwd, name)),
    {},
  );
  expect(result.days[0].rollout).toBeUndefined();
  expect(historyRows(result)[1]).toMatchObject({
    mix_compared_with: '2020-01-01',
    mix_splitting_at_most: 1,
    mix_blocking_at_least: 2,
  });
  expect(historyArticle(result).findings.join()).toContain('easier to split than both ends on 1 of 1 step');
});
