import { join } from 'node:path';
import type { AnalysisResult, Family } from '../../analysis/result.js';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { writeAtomically } from '../../support/files.js';
import { builtFile } from '../../support/installation.js';
import { unevenOrganizations } from './known-networks.js';
import { type Benchmark, measure, memoryText, secondsText } from './measure.js';

const CASES = [
  [16, 'blocking,splitting'],
  [20, 'blocking,splitting'],
  [30, 'blocking'],
  [30, 'splitting'],
] as const;
const SECONDS = 10;

function sizeText(family?: Family): string[] {
  if (!family?.smallest) return [];
  const { atLeast, atMost } = family.smallest;
  return [atLeast === atMost ? String(atLeast) : `${atLeast} to ${atMost ?? '?'}`];
}

/** The smallest sizes where organizations choose unevenly, by this build and by the one that `--release` names. */
export const organizations: Benchmark = function* ({ folder, release, first }) {
  yield ['Organizations', 'Sought', 'This build', 'Time', 'Memory', 'The release', 'Time', 'Memory'];
  for (const [count, sought] of CASES) {
    const file = join(folder, 'organizations.json');
    writeAtomically(file, formatStellarbeat(unevenOrganizations(count, first)));
    const args = ['analyze', file, '--json', '--only', sought, '--time-limit', String(SECONDS)];
    const commands = [
      [builtFile('scripts/cli.js'), ...args, '--smallest-only'],
      ...(release ? [[release, ...args]] : []),
    ];
    const cells = commands.flatMap((command) => {
      const run = measure(command, 2 * SECONDS, 1, true);
      if (!run) return ['no answer', '', ''];
      const { minimalBlockingSets, minimalSplittingSets } = JSON.parse(run.stdout) as AnalysisResult;
      return [
        [minimalBlockingSets, minimalSplittingSets].flatMap(sizeText).join(', '),
        secondsText(run),
        memoryText(run),
      ];
    });
    yield [String(count), sought.replace(',', ', '), ...cells];
  }
};
