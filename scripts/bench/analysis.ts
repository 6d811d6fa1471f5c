import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { applyFilters } from '../../analysis/prepare/filters.js';
import type { AnalysisResult } from '../../analysis/result.js';
import { datasetFiles } from '../../datasets/data-folder.js';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import type { Fbas } from '../../model/fbas.js';
import { familiesOf } from '../../reports/sentences/wording.js';
import { simulate } from '../../simulations/simulator/simulate.js';
import { flatTier, stellarLikeTier } from '../../simulations/paper/synthetic-tiers.js';
import { writeAtomically } from '../../support/files.js';
import { builtFile } from '../../support/installation.js';
import {
  type Benchmark,
  measure,
  measureCommand,
  type Measurement,
  memoryText,
  ratioText,
  secondsText,
} from './measure.js';

function save(folder: string, fbas: Fbas): string {
  const file = join(folder, 'network.json');
  writeAtomically(file, formatStellarbeat(fbas));
  return file;
}

export const histograms = ({ stdout }: Measurement): string =>
  JSON.stringify(familiesOf(JSON.parse(stdout) as AnalysisResult).map(({ family }) => family.histogram));

/** Both tools get the same file, which holds only the core, and compute all three families. */
export const againstPeer: Benchmark = async function* ({ folder, dataDir, cap }) {
  yield ['Input', 'Core', 'fbas-lab', 'Memory', 'Peer', 'Memory', 'Ratio', 'Answers'];
  const graphs = datasetFiles(dataDir, 'caida', /^(1998|2002|2020|2024)0101\./).map((file) => [
    /(\d{4})0101[^/\\]*$/.exec(file)?.[1],
    file,
  ]);
  for (const [name, graph] of [['stand-in', 'internet-like'], ...graphs]) {
    const core = applyFilters(await simulate('higher-tier-neighbors', { graph }), {
      ignoreOneNodeQuorums: true,
      largestCluster: true,
    });
    const file = save(folder, core);
    const ours = measureCommand(['analyze', file, '--json']);
    const theirs = measure([builtFile('scripts/bench/peer.js'), file], cap);
    if (theirs && histograms(theirs) !== histograms(ours)) process.exitCode = 1;
    const peer = theirs
      ? [
          secondsText(theirs),
          memoryText(theirs),
          ratioText(theirs.seconds / ours.seconds),
          histograms(theirs) === histograms(ours) ? 'agree' : 'DIFFER',
        ]
      : [`over ${cap} s`, '', `over ${ratioText(cap / ours.seconds)}`, 'ours only'];
    yield [
      `Higher-Tier ${name ?? ''}`,
      String(core.nodes.length),
      secondsText(ours),
      memoryText(ours),
      ...peer,
    ];
  }
};

export const symmetricTiers: Benchmark = function* ({ folder }) {
  yield ['Input', 'Flags', 'Time', 'Memory'];
  const cases: [string, Fbas, string[]][] = [
    ['Flat, 100 nodes', flatTier(100), ['--no-symmetry']],
    ['30 organizations of 3', stellarLikeTier(30), ['--no-symmetry']],
    ['Flat, 1,000 nodes', flatTier(1000), []],
  ];
  for (const [name, fbas, flags] of cases) {
    const run = measureCommand(['analyze', save(folder, fbas), '--json', ...flags]);
    yield [name, flags.join(' '), secondsText(run), memoryText(run)];
  }
};

export const almostSymmetric: Benchmark = function* ({ dataDir }) {
  yield ['Networks', 'Within 1 s', 'Median', 'Slowest', 'Its memory'];
  const folder = join(dataDir, 'almost-symmetric');
  const runs = (existsSync(folder) ? readdirSync(folder) : [])
    .map((name) => measureCommand(['analyze', join(folder, name), '--json'], 1))
    .sort((a, b) => a.seconds - b.seconds);
  const slowest = runs.at(-1);
  if (slowest)
    yield [
      String(runs.length),
      String(runs.filter(({ seconds }) => seconds <= 1).length),
      secondsText(runs[runs.length >> 1]),
      secondsText(slowest),
      memoryText(slowest),
    ];
};

export const startUp: Benchmark = function* ({ folder }) {
  yield ['Bare node', 'analyze, 4 nodes', 'Difference'];
  const bare = measure(['--eval', '0'], 10, 21);
  const ours = measureCommand(['analyze', save(folder, flatTier(4)), '--no-symmetry'], 21);
  if (bare)
    yield [secondsText(bare), secondsText(ours), `${Math.round(1000 * (ours.seconds - bare.seconds))} ms`];
};
