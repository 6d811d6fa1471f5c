import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { dataFolder } from '../../datasets/data-folder.js';
import { messageOf } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { type Command, flag } from '../command-line/command.js';
import { list, number, shared } from '../command-line/flags.js';
import { execute } from '../command-line/program.js';
import { againstPeer, almostSymmetric, startUp, symmetricTiers } from './analysis.js';
import { calibration, largeCalibration } from './calibration.js';
import { explorer } from './explorer.js';
import type { Benchmark, Workbench } from './measure.js';
import { measures } from './measures.js';
import { organizations } from './organizations.js';
import { plainCounts } from './plain-count.js';
import { plots } from './plot.js';
import { againstRelease, cores, forks, largeNetworks } from './reach.js';
import { readers } from './readers.js';
import { refutation } from './refute.js';
import { rollout } from './rollout.js';
import { scorecards } from './scorecard.js';
import { ownPolicy, simulation } from './simulation.js';
import { sweeps } from './sweep.js';

const benchmarks: Record<string, Benchmark> = {
  peer: againstPeer,
  symmetric: symmetricTiers,
  'almost-symmetric': almostSymmetric,
  cores,
  forks,
  calibration,
  'large-calibration': largeCalibration,
  'plain-counts': plainCounts,
  measures,
  organizations,
  rollout,
  large: largeNetworks,
  release: againstRelease,
  'start-up': startUp,
  simulation,
  'own-policy': ownPolicy,
  readers,
  explorer,
  refute: refutation,
  sweeps,
  scorecard: scorecards,
  plots,
};

async function run(
  flags: Omit<Workbench, 'folder' | 'dataDir'> & { dataDir?: string; only?: string[] },
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'fbas-lab-bench-'));
  const dataDir = dataFolder(flags.dataDir);
  console.log(
    `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}. Inputs that the data folder lacks are left out.`,
  );
  try {
    for (const name of flags.only ?? Object.keys(benchmarks)) {
      console.log(`\n### ${choose('benchmark', name, Object.keys(benchmarks))}\n`);
      let rows = 0;
      for await (const row of benchmarks[name]({ ...flags, folder, dataDir })) {
        console.log(`| ${row.join(' | ')} |`);
        if (rows++ === 0) console.log(`|${' --- |'.repeat(row.length)}`);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const command: Command = {
  description: 'measure fbas-lab, and print the tables of docs/performance.md',
  flags: [
    shared.dataDir,
    flag('--only <name,…>', `any of ${Object.keys(benchmarks).join(', ')}`, { read: list }),
    flag('--cap <seconds>', 'the time that the peer gets for one input', { read: number, default: 60 }),
    flag('--every <n>', 'take only every nth of the cores', { read: number, default: 1 }),
    flag('--first <n>', 'the core to start with, and the seed of generated networks', {
      read: number,
      default: 1,
    }),
    flag('--release <file>', 'dist/scripts/cli.js of another release, to compare with'),
  ],
  examples: ['npm run bench -- --only start-up'],
  run,
};

try {
  await execute(command, 'npm run bench --', process.argv.slice(2));
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
