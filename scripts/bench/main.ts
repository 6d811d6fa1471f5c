import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { dataFolder } from '../../datasets/data-folder.js';
import { messageOf } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { flag, list, number } from '../flags.js';
import { againstPeer, almostSymmetric, startUp, symmetricTiers } from './analysis.js';
import type { Benchmark } from './measure.js';
import { readers } from './readers.js';
import { ownPolicy, simulation } from './simulation.js';
import { sweeps } from './sweep.js';

const benchmarks: Record<string, Benchmark> = {
  peer: againstPeer,
  symmetric: symmetricTiers,
  'almost-symmetric': almostSymmetric,
  'start-up': startUp,
  simulation,
  'own-policy': ownPolicy,
  readers,
  sweeps,
};

const flags = new Command('npm run bench --')
  .addOption(flag.dataDir())
  .option('--only <name,…>', `any of ${Object.keys(benchmarks).join(', ')}`, list)
  .option('--cap <seconds>', 'the time that the peer gets for one input', number, 60)
  .parse()
  .opts<{ dataDir?: string; only?: string[]; cap: number }>();

const folder = mkdtempSync(join(tmpdir(), 'fbas-lab-bench-'));
const dataDir = dataFolder(flags.dataDir);
console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}. Inputs that the data folder lacks are left out.`,
);
try {
  for (const name of flags.only ?? Object.keys(benchmarks)) {
    console.log(`\n### ${choose('benchmark', name, Object.keys(benchmarks))}\n`);
    let rows = 0;
    for await (const row of benchmarks[name]({ folder, dataDir, cap: flags.cap })) {
      console.log(`| ${row.join(' | ')} |`);
      if (rows++ === 0) console.log(`|${' --- |'.repeat(row.length)}`);
    }
  }
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
