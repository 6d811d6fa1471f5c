import { join } from 'node:path';
import type { RefutationResult } from '../../simulations/studies/refute/result.js';
import { grouped } from '../../support/text.js';
import { type Benchmark, measureCommand, memoryText, secondsText } from './measure.js';

/** Searches that find nothing, and so go through every graph. The target is a minute for the 12,112 undirected ones. */
export const refutation: Benchmark = function* ({ folder }) {
  yield ['Search', 'Graphs', 'With five seeds', 'Time', 'Memory'];
  const searches = [
    'ideal-open --require intersection',
    'higher-tier-neighbors --require top-tier<=8',
    'symmetry-mirroring --require settles,top-tier<=8',
    'ideal-open --require intersection --directed',
  ];
  for (const search of searches) {
    const run = measureCommand(
      ['refute', ...search.split(' '), '--json', '--out', join(folder, 'refute')],
      1,
    );
    const { passed, seeded } = (JSON.parse(run.stdout) as RefutationResult).coverage;
    yield [`\`${search}\``, grouped(passed), grouped(seeded), secondsText(run), memoryText(run)];
  }
};
