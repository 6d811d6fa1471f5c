import { formatStellarbeat } from '../../datasets/networks/stellarbeat.js';
import { runText } from '../../reports/sentences/wording.js';
import { type SimulateOptions, simulateWithin } from '../../simulations/simulator/simulate.js';
import { checkNotInputs } from '../../support/overwriting.js';
import { counted } from '../../support/text.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { asOptions, number, type RenamedFlags, shared, simulationFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { EXIT, note, printOrWrite, terminal } from '../command-line/terminal.js';

// Trusting all nodes of an Internet graph would fill a disk.
const MAX_ENTRIES = 200_000_000;

type Flags = SimulateOptions & RenamedFlags & { graph?: string; out?: string };

async function run(policy: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined) checkNotInputs([flags.out], simulationInputs([policy], flags.graph));
  const network = await simulateWithin(MAX_ENTRIES, policy, { ...asOptions(flags), ...terminal });
  await printOrWrite(formatStellarbeat(network), flags.out);
  if (network.settled)
    note(
      `${counted(network.nodes.length, 'node')} settled after ${counted(network.rounds, 'round')}: ${runText(network)}, seed ${network.seed}`,
    );
  else process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'let every node configure its quorum set by a policy, and print the network',
  operands: [operand('<policy>', 'a built-in policy (see `fbas-lab policies`) or a .ts, .js or .mjs file')],
  flags: [
    shared.outFile,
    ...simulationFlags,
    ...group(
      'Simulation',
      flag('--grow <n>', 'then add so many nodes one at a time, and let all reconsider after each', {
        read: number,
      }),
    ),
  ],
  examples: [
    'fbas-lab simulate higher-tier-neighbors --graph internet-like --out network.json',
    'fbas-lab simulate ideal-open --nodes 10 | fbas-lab analyze -',
  ],
  run,
};
