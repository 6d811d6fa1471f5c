import peer from '@stellarbeat/stellar_analysis_nodejs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { formatStellarbeat } from '../datasets/networks/stellarbeat.js';
import { bruteForce, canonical, withUndescribed } from '../testing/brute-force.js';
import { check, systems, tangled } from '../testing/systems.js';
import { analyze } from './analyze.js';

vi.spyOn(console, 'log').mockImplementation(() => undefined);

function askPeer(fbas) {
  const nodes = [...formatStellarbeat(fbas)].join('');
  return {
    minimalQuorums: peer.analyze_minimal_quorums(nodes, '[]', 0).result,
    minimalBlockingSets: peer.analyze_minimal_blocking_sets(nodes, '[]', '[]', 0).result,
    minimalSplittingSets: peer.analyze_minimal_splitting_sets(nodes, '[]', 0).result,
  };
}

test('where we differ from fbas_analyzer, brute force is on our side', async () => {
  const tally = { same: 0, different: 0 };
  await check(
    fc.asyncProperty(systems(), async (fbas) => {
      const { families } = await analyze(fbas, { splittingScope: 'all' });
      for (const [key, theirs] of Object.entries(askPeer(fbas))) {
        const isSame = canonical(theirs).join(';') === canonical(families[key]).join(';');
        tally[isSame ? 'same' : 'different']++;
        if (!isSame)
          expect(canonical(families[key])).toEqual(canonical(bruteForce(withUndescribed(fbas), 'all')[key]));
      }
    }),
    200,
  );
  // The peer reads odd thresholds and dead nodes otherwise, and its pruning loses splitting sets.
  expect(tally.same).toBeGreaterThan(tally.different);
});

test.each([12, 13, 14, 15])(
  'fbas_analyzer finds the same sets among %i nodes, beyond brute force',
  async (size) => {
    const fbas = tangled(size, 0.85);
    const { families } = await analyze(fbas);
    for (const [key, theirs] of Object.entries(askPeer(fbas)))
      expect(canonical(families[key]), key).toEqual(canonical(theirs));
  },
);
