import { join } from 'node:path';
import type { AnalysisResult, Family } from '../../analysis/result.js';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { boundsText } from '../../reports/sentences/wording.js';
import { writeAtomically } from '../../support/files.js';
import { builtFile } from '../../support/installation.js';
import { unevenOrganizations } from './known-networks.js';
import { type Benchmark, measure, memoryText, secondsText } from './measure.js';

const CASES = [
  [16, 'blocking,splitting', 10],
  [20, 'blocking,splitting', 10],
  [30, 'blocking', 2],
  [30, 'splitting', 10],
] as const;

const sizeText = (family?: Family): string[] => (family?.smallest ? [boundsText(family.smallest)] : []);

/** The smallest sizes where organizations choose unevenly, by this build and by the one that `--release` names. */
export const organizations: Benchmark = function* ({ folder, release, first }) {
  yield ['Organizations', 'Sought', 'Limit', 'This build', 'Time', 'Memory', 'The release', 'Time', 'Memory'];
  for (const [count, sought, seconds] of CASES) {
    const file = join(folder, 'organizations.json');
    writeAtomically(file, formatStellarbeat(unevenOrganizations(count, first)));
    const args = ['analyze', file, '--json', '--only', sought, '--time-limit', String(seconds)];
    const commands = [
      [builtFile('scripts/cli.js'), ...args, '--smallest-only'],
      ...(release ? [[release, ...args]] : []),
    ];
    const cells = commands.flatMap((command) => {
      const run = measure(command, 10 + seconds, 1, true);
      if (!run) return ['no answer', '', ''];
      const { minimalBlockingSets, minimalSplittingSets } = JSON.parse(run.stdout) as AnalysisResult;
      return [
        [minimalBlockingSets, minimalSplittingSets].flatMap(sizeText).join(', '),
        secondsText(run),
        memoryText(run),
      ];
    });
    yield [String(count), sought.replace(',', ', '), `${seconds} s`, ...cells];
  }
};
