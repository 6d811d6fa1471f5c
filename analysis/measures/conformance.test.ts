import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deleteNodes, isQuorum, keepNodes } from '../../model/fbas.js';
import { analysisSummary } from '../../reports/terminal/analysis-summary.js';
import {
  bruteForce,
  canonical,
  criticalGroups,
  gameOf,
  minimalSets,
  withUndescribed,
} from '../../testing/brute-force.js';
import { check, node, symmetricSystems, systems, tangled } from '../../testing/systems.js';
import { analyze } from '../analyze.js';

const KEYS = ['minimalQuorums', 'minimalBlockingSets', 'minimalSplittingSets'];
const MEASURES = ['intact', 'critical', 'influence', 'history', 'live'];
const P = { failureProbabilities: [0.2] };
const four = { nodes: Array.from('abcd', (id) => node(id, 3, 'abcd')) };

const traits = fc.record({
  team: fc.constantFrom('x', 'y', 'z', undefined),
  historyUrl: fc.constantFrom('a', 'b', 'c', 'd', undefined),
  historyArchiveHasError: fc.constantFrom(false, false, undefined, true),
});

/** A network with teams and archives, and whether to merge it. */
const cases = fc
  .tuple(
    fc.oneof(systems(6), systems(6), symmetricSystems),
    fc.array(traits, { minLength: 8, maxLength: 8 }),
    fc.boolean(),
  )
  .map(([{ nodes }, drawn, isMerged]) => {
    const attributes = [{ ...drawn[0], team: 'x' }, ...drawn.slice(1)];
    const teamOf = new Map(nodes.map(({ id }, i) => [id, attributes[i].team]));
    return {
      fbas: { nodes: nodes.map((each, i) => ({ ...each, attributes: attributes[i] })) },
      mergeBy: isMerged ? 'team' : undefined,
      ownerOf: (id) => (isMerged && teamOf.get(id)) || id,
    };
  });

test.each(['auto', 'search'])('a viewpoint has the families of the definition, by engine %s', (engine) =>
  check(
    fc.asyncProperty(cases, async ({ fbas, mergeBy, ownerOf }) => {
      const truth = bruteForce(withUndescribed(fbas)).viewpoint('n0');
      const result = await analyze(fbas, { ...P, viewpoint: 'n0', mergeBy, engine });
      for (const key of KEYS) {
        const merged = minimalSets(truth[key].map((set) => [...new Set(set.map(ownerOf))]));
        expect(canonical(result.families[key]), key).toEqual(canonical(merged));
      }
      expect(result.haltProbability[0].probability).toBeCloseTo(truth.haltProbability(0.2), 12);
      if (truth.minimalSplittingSets.length === 0) return;
      const { faulty, quorums } = result.minimalSplittingSets.separates;
      expect(quorums.every((quorum) => isQuorum(deleteNodes(fbas, faulty), quorum))).toBe(true);
      expect(quorums[0]).toContain('n0');
      expect(quorums[0].filter((id) => quorums[1].includes(id))).toEqual([]);
    }),
    150,
  ),
);

test('influence, history loss, the live share and the halt of groups are as defined', () =>
  check(
    fc.asyncProperty(cases, async ({ fbas, mergeBy, ownerOf }) => {
      const truth = bruteForce(fbas);
      const game = gameOf(fbas, ownerOf);
      const result = await analyze(fbas, {
        ...P,
        mergeBy,
        only: ['blocking'],
        measure: ['influence', 'history', 'live'],
      });
      expect(Object.keys(result.influence)).toEqual(result.topTier);
      for (const [player, indices] of Object.entries(result.influence))
        for (const [name, value] of Object.entries(game.influence(player)))
          expect(indices[name]).toBeCloseTo(value, 10);
      if (mergeBy)
        expect(result.groupHaltProbability[0].probability).toBeCloseTo(game.haltProbability(0.2), 12);
      expect(result.liveShare[0].value).toBeCloseTo(truth.liveShare(0.2, fbas.nodes.length), 12);

      const sound = fbas.nodes.filter(
        ({ attributes }) => attributes.historyUrl && !attributes.historyArchiveHasError,
      );
      const keepers = truth
        .quorums()
        .map((quorum) => new Set(sound.filter(({ id }) => quorum.includes(id)).map(({ id }) => ownerOf(id))));
      if (keepers.length === 0) return void expect(result.historyLoss).toBeUndefined();
      const least = Math.min(...keepers.map(({ size }) => size));
      expect(result.historyLoss).toMatchObject({ atLeast: least, atMost: least });
      expect(canonical(keepers)).toContain(canonical([result.historyLoss.example])[0]);
    }),
    200,
  ));

test('intact nodes are as defined', async () => {
  let befouled = 0;
  await check(
    fc.asyncProperty(systems(), fc.constantFrom('crashed', 'byzantine'), async (fbas, fault) => {
      const truth = bruteForce(withUndescribed(fbas)).intactNodes(['n0']);
      const { intactNodes } = await analyze(fbas, { only: [], measure: ['intact'], [fault]: ['n0'] });
      expect(intactNodes).toEqual(truth);
      const live = new Set(
        bruteForce(keepNodes(fbas, ({ id }) => id !== 'n0'))
          .quorums()
          .flat(),
      );
      if (truth?.length < live.size) befouled++;
    }),
    300,
  );
  expect(befouled, 'systems in which a live node is not intact').toBeGreaterThan(10);
});

test('critical groups are as defined', () =>
  check(
    fc.asyncProperty(systems(6), async (fbas) => {
      const result = await analyze(fbas, { only: [], measure: ['critical'] });
      expect(canonical(result.criticalGroups)).toEqual(canonical(criticalGroups(withUndescribed(fbas))));
    }),
    120,
  ));

test('a viewpoint takes Byzantine nodes as deleted for safety and silent for liveness', () =>
  check(
    fc.asyncProperty(
      systems(6).filter(({ nodes }) => nodes.length > 2),
      async (fbas) => {
        const { families } = await analyze(fbas, { viewpoint: 'n0', byzantine: ['n1'] });
        const silent = bruteForce(keepNodes(fbas, ({ id }) => id !== 'n1')).viewpoint('n0');
        expect(canonical(families.minimalBlockingSets)).toEqual(canonical(silent.minimalBlockingSets));
        const deleted = bruteForce(deleteNodes(fbas, ['n1'])).viewpoint('n0');
        expect(canonical(families.minimalQuorums)).toEqual(canonical(deleted.minimalQuorums));
      },
    ),
    50,
  ));

test('the estimates cover the exact values, and can be repeated', async () => {
  const fbas = { nodes: tangled(12).nodes.map((each, i) => ({ ...each, attributes: { team: i % 5 } })) };
  const options = {
    failureProbabilities: [0, 0.1, 1],
    mergeBy: 'team',
    only: ['blocking'],
    measure: ['live'],
    viewpoint: 'n3',
    estimateHistograms: false,
  };
  const exact = await analyze(fbas, options);
  const sampled = await analyze(fbas, { ...options, engine: 'estimate', effort: 20 });
  const expectCover = (ranges, values) =>
    ranges.forEach(({ low, high }, i) =>
      expect([low, values[i], high].sort((a, b) => a - b)[1]).toBeCloseTo(values[i], 12),
    );
  expectCover(
    sampled.liveShare,
    exact.liveShare.map(({ value }) => value),
  );
  expectCover(
    sampled.haltEstimate,
    exact.haltProbability.map(({ probability }) => probability),
  );
  expectCover(
    sampled.groupHaltEstimate,
    exact.groupHaltProbability.map(({ probability }) => probability),
  );
  expect(sampled.liveShare[1].high - sampled.liveShare[1].low).toBeLessThan(0.05);
  const again = await analyze(fbas, { ...options, only: [], engine: 'estimate', ...sampled.estimation });
  expect(again.liveShare).toEqual(sampled.liveShare);
});

test('a measure that a limit cuts short says so, and gives nothing as exact', async () => {
  const result = await analyze(tangled(150), {
    only: [],
    measure: ['influence', 'critical'],
    timeLimit: 0.05,
  });
  expect(result).toMatchObject({
    partial: true,
    openMeasures: { influence: expect.stringMatching(/limit/) },
  });
  expect([result.influence, result.criticalGroups]).toEqual([undefined, undefined]);
  expect(analysisSummary(result)).toMatch(/Influence +PARTIAL, because/);
});

test('each measure has its line, and a condition is judged from the viewpoint', async () => {
  const fbas = { nodes: [...four.nodes, node('mine', 1, 'a')] };
  const result = await analyze(fbas, {
    measure: MEASURES,
    viewpoint: 'mine',
    require: ['blocking>=2'],
    only: [],
  });
  expect(result.requirements).toEqual([{ condition: 'blocking>=2', status: 'unmet', witness: [['a']] }]);
  expect(analysisSummary(result)).toMatch(
    /1 node can halt mine: a.*Intact.*5 of 5.*Critical.*\{a\}.*25% each.*History.*Live share/s,
  );
});

test.each([
  [{ measure: ['influense'] }, /influence/],
  [{ viewpoint: 'aa' }, /unknown node/],
  [{ viewpoint: 'a', crashed: ['a'] }, /cannot be crashed/],
])('%o is refused', async (options, message) => {
  await expect(analyze(four, options)).rejects.toThrow(message);
});
