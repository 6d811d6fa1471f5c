import type { Command } from 'commander';
import { compare } from '../../simulations/compare.js';
import type { StudyOptions } from '../../simulations/study.js';
import { prepareFolder } from '../../support/files.js';
import { addStudyFlags, asOptions, flag, number, type RenamedFlags, withExamples } from '../flags.js';
import { type Destination, publish } from '../publish.js';
import { EXIT, note, terminal } from '../terminal.js';

export function define(command: Command): void {
  command
    .description('run several policies on one graph, and set their results side by side')
    .argument('<policies...>', 'built-in policies or .ts, .js or .mjs files');
  addStudyFlags(command, 'compare')
    .addOption(flag.runs())
    .option(
      '--failure-probability <p>',
      'the chance that a node fails, for the chance of a halt (default: 0.05)',
      number,
    )
    .action(async (policies: string[], flags: StudyOptions & RenamedFlags & Destination) => {
      prepareFolder(flags.out);
      const result = await compare(policies, { ...asOptions(flags), ...terminal });
      for (const { message } of result.failures) note(`error: ${message}`);
      await publish(result, flags);
      if (result.failures.length > 0) process.exitCode = EXIT.failure;
      else if (result.runs.some(({ buffers, simulation }) => buffers.partial || !simulation.settled))
        process.exitCode = EXIT.partial;
    });
  withExamples(
    command,
    'fbas-lab compare ./my-policy.ts higher-tier-neighbors symmetry-mirroring --graph internet-like',
  );
}
