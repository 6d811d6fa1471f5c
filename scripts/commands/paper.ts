import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { type LimitOptions, limitsOf } from '../../analysis/schedule/limits.js';
import { dataFolder } from '../../datasets/data-folder.js';
import { dataNotice } from '../../reports/articles/paper/sources.js';
import { labelled } from '../../reports/terminal/layout.js';
import { createContext } from '../../simulations/paper/context.js';
import { chooseExperiments, runPaper } from '../../simulations/paper/run-paper.js';
import { InputError } from '../../support/errors.js';
import { addLimitFlags, flag, list, withExamples } from '../flags.js';
import { prepareFolder, publish } from '../publish.js';
import { EXIT, note, terminal } from '../terminal.js';

interface Flags extends LimitOptions {
  dataDir?: string;
  download?: boolean;
  out: string;
  only?: string[];
  full?: boolean;
  seed?: number;
  json?: boolean;
}

async function run(flags: Flags): Promise<void> {
  const chosen = chooseExperiments(flags.only);
  limitsOf(flags);
  const dataDir = dataFolder(flags.dataDir);
  if (flags.dataDir !== undefined && !existsSync(dataDir))
    throw new InputError(`the data folder ${dataDir} does not exist; --download fills it`);
  prepareFolder(flags.out);
  const { timeLimit, memoryLimit, seed = 0, full = false } = flags;
  const context = await createContext({ dataDir, seed, full, timeLimit, memoryLimit, ...terminal });
  note(`${labelled('', dataNotice(context.graphs), 0)}\n`);
  let since = performance.now();
  const result = await runPaper(context, chosen, flags.out, (name, outcome) => {
    note(
      `${name.padEnd(16)} ${outcome === 'done' ? `done in ${((performance.now() - since) / 1000).toFixed(1)} s` : outcome}`,
    );
    since = performance.now();
  });
  note('');
  await publish(result, flags, false);
  for (const { experiment, message } of result.failures) note(`error: ${experiment}: ${message}`);
  const { 'closed-forms': toys = [], 'higher-tier': tiers = [], mirroring = [] } = result.experiments;
  if (result.failures.length > 0)
    process.exitCode = result.failures.every(({ isBadInput }) => isBadInput) ? EXIT.badInput : EXIT.failure;
  else if ([...toys, ...tiers, ...mirroring].some(({ analysis }) => analysis.partial))
    process.exitCode = EXIT.partial;
}

export function define(command: Command): void {
  command
    .description('rerun the experiments of “The Sum of Its Parts”, and write a report')
    .addOption(flag.dataDir())
    .addOption(flag.outDir('paper'))
    .option('--only <name,…>', `any of ${chooseExperiments().join(', ')}`, list)
    .option('--full', 'time each case 10 times, as the paper did, and allow it longer');
  addLimitFlags(command).addOption(flag.seed()).addOption(flag.json()).action(run);
  withExamples(command, 'fbas-lab paper', 'fbas-lab paper --download --only higher-tier,mirroring');
}
