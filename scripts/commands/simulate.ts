import type { Command } from 'commander';
import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { runText } from '../../reports/wording.js';
import { simulate, type SimulateOptions } from '../../simulations/simulate.js';
import { InputError } from '../../support/errors.js';
import { counted, grouped } from '../../support/text.js';
import { addSimulationFlags, asOptions, flag, number, type RenamedFlags, withExamples } from '../flags.js';
import { EXIT, note, printOrWrite, terminal } from '../terminal.js';

// Trusting all nodes of an Internet graph would fill a disk.
const MAX_ENTRIES = 200_000_000;

export function define(command: Command): void {
  command
    .description('let every node configure its quorum set by a policy, and print the network')
    .argument('<policy>', 'a built-in policy (see `fbas-lab policies`) or a .ts, .js or .mjs file');
  addSimulationFlags(command)
    .option('--grow <n>', 'then add so many nodes one at a time, and let all reconsider after each', number)
    .addOption(flag.outFile())
    .action(async (policy: string, flags: SimulateOptions & RenamedFlags & { out?: string }) => {
      const run = await simulate(policy, { ...asOptions(flags), ...terminal });
      const entries = run.nodes.reduce((sum, { quorumSet }) => sum + (quorumSet?.validators.length ?? 0), 0);
      if (entries > MAX_ENTRIES) {
        throw new InputError(
          `the network names ${grouped(entries)} validators, beyond the limit of ${grouped(MAX_ENTRIES)}; use fewer nodes`,
        );
      }
      await printOrWrite(formatStellarbeat(run), flags.out);
      if (run.settled)
        note(
          `${counted(run.nodes.length, 'node')} settled after ${counted(run.rounds, 'round')}: ${runText(run)}, seed ${run.seed}`,
        );
      else process.exitCode = EXIT.partial;
    });
  withExamples(
    command,
    'fbas-lab simulate higher-tier-neighbors --graph internet-like --out network.json',
    'fbas-lab simulate ideal-open --nodes 10 | fbas-lab analyze -',
  );
}
