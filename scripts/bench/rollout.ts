import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Smallest } from '../../analysis/result.js';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { range } from '../../model/indexed-fbas.js';
import { boundsText } from '../../reports/sentences/wording.js';
import type { DiffResult } from '../../simulations/studies/diff.js';
import { writeAtomically } from '../../support/files.js';
import { builtFile } from '../../support/installation.js';
import { type Benchmark, measure, secondsText } from './measure.js';

const DAYS = ['2019-09-17', '2020-05-09', '2021-10-04', '2022-05-08', '2024-03-07', '2025-11-13'];
const FILTERS = ['--ignore-inactive-nodes', '--ignore-one-node-quorums'];
const SECONDS = 30;

/** Organizations of three validators, of which all ask for two thirds. */
function topTier(count: number): Iterable<string> {
  const innerQuorumSets = range(count).map((org) => ({
    threshold: 2,
    validators: range(3).map((member) => `${org}-${member}`),
  }));
  const quorumSet = { threshold: Math.ceil((2 * count + 1) / 3), validators: [], innerQuorumSets };
  const ids = innerQuorumSets.flatMap(({ validators }) => validators);
  return formatStellarbeat({ nodes: ids.map((id) => ({ id, quorumSet })) });
}

const sizeText = (smallest?: Smallest): string => (smallest ? boundsText(smallest) : 'none');

/** `diff` with the worst mix, beside that of the release that `--release` names. */
export const rollout: Benchmark = function* ({ folder, dataDir, release }) {
  yield ['Change', 'Blocking', 'Splitting', 'Time', 'The release'];
  const snapshot = (day: string): string => join(dataDir, 'stellar', `stellarbeat_nodes_${day}.json`);
  const tiers = [7, 13].map((count) => {
    const file = join(folder, `tier-${count}.json`);
    writeAtomically(file, topTier(count));
    return file;
  });
  const changes = [
    { label: '7 to 13 organizations', files: tiers },
    ...DAYS.slice(1).map((day, i) => ({
      label: `${DAYS[i]} to ${day}`,
      files: [DAYS[i], day].map(snapshot),
    })),
  ];
  for (const { label, files } of changes) {
    if (!files.every((file) => existsSync(file))) continue;
    const args = ['diff', ...files, ...FILTERS, '--json', '--time-limit', String(SECONDS)];
    const [own, released] = [builtFile('scripts/cli.js'), release].map((cli) =>
      cli === undefined ? undefined : measure([cli, ...args], 4 * SECONDS, 1, true),
    );
    if (!own) continue;
    const { smallestBlocking, smallestSplitting } = (JSON.parse(own.stdout) as DiffResult).rollout;
    const times = [own, released].map((run) => (run ? secondsText(run) : '–'));
    yield [label, sizeText(smallestBlocking), sizeText(smallestSplitting), ...times];
  }
};
