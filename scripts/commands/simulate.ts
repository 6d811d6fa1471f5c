import { formatStellarbeat, isReserved } from '../../datasets/networks/stellarbeat.js';
import { linkAttributesIn, namesIn } from '../../model/attributes.js';
import type { Origin } from '../../model/fbas.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { runText } from '../../reports/sentences/wording.js';
import type { Environment } from '../../simulations/simulator/environment.js';
import { Explanation } from '../../simulations/simulator/explain.js';
import { recordInputs } from '../../simulations/simulator/graph-input.js';
import type { Observer } from '../../simulations/simulator/rounds.js';
import {
  type SimulateOptions,
  simulateWithin,
  type Simulation,
} from '../../simulations/simulator/simulate.js';
import { InputError, quote } from '../../support/errors.js';
import { VERSION } from '../../support/installation.js';
import { checkNotInputs } from '../../support/overwriting.js';
import { counted, listed } from '../../support/text.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { asOptions, number, type RenamedFlags, shared, simulationFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { EXIT, note, printOrWrite, terminal } from '../command-line/terminal.js';

// Trusting all nodes of an Internet graph would fill a disk.
const MAX_ENTRIES = 200_000_000;

type Flags = SimulateOptions & RenamedFlags & { graph?: string; out?: string; explain?: string };

async function originOf(policy: string, network: Simulation, options: SimulateOptions): Promise<Origin> {
  const { params, threshold, ranking, seed, settled, rounds } = network;
  const { grow, directed, header, format, relations, encoding } = options;
  const given = Object.entries({ directed, header, format, relations, encoding }).filter(
    ([, value]) => value !== undefined,
  );
  const reading = given.length > 0 ? (Object.fromEntries(given) as Origin['reading']) : undefined;
  const inputs = await recordInputs(options, [policy]);
  return {
    version: VERSION,
    policy: network.policy,
    params,
    threshold,
    ranking,
    seed,
    grow,
    reading,
    inputs,
    settled,
    rounds,
  };
}

function warnOfLostAttributes({ attributes }: TrustGraph): void {
  const reserved = new Set<string>();
  for (const own of attributes.nodes.values())
    for (const [name, value] of Object.entries(own)) if (isReserved(name, value)) reserved.add(name);
  if (reserved.size > 0)
    terminal.onWarning(
      `a network's file gives these names another meaning, so it lacks those attributes: ${listed([...reserved])}`,
    );
  const ofLinks = namesIn(linkAttributesIn(attributes));
  if (ofLinks.length > 0)
    terminal.onWarning(
      `the policy could read the attributes of links (${listed(ofLinks)}), but a network's file has no place for them`,
    );
}

async function run(policy: string, flags: Flags): Promise<void> {
  const { explain, grow = 0 } = flags;
  if (flags.out !== undefined) checkNotInputs([flags.out], simulationInputs([policy], flags.graph, flags));
  const options = { ...asOptions(flags), ...terminal };
  let last: Environment | undefined;
  const checkExplained = (): void => {
    if (explain === undefined || last?.has(explain)) return;
    throw new InputError(
      `--explain: there is no node ${quote(explain)}; the nodes are ${listed(last?.nodes ?? [])}`,
    );
  };
  const watch = (environment: Environment): Observer | undefined => {
    last = environment;
    // A newcomer's id is known only once it has joined.
    if (grow === 0) checkExplained();
    if (explain === undefined || !environment.has(explain)) return undefined;
    if (grow > 0) note(`With ${counted(environment.nodes.length, 'node')}:`);
    return new Explanation(explain, environment, note);
  };
  const network = await simulateWithin(MAX_ENTRIES, policy, { ...options, watch });
  checkExplained();
  if (last && (flags.graph !== undefined || flags.attributes !== undefined)) warnOfLostAttributes(last.graph);
  const origin = await originOf(policy, network, options);
  await printOrWrite(formatStellarbeat({ ...network, origin }), flags.out);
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
      flag('--grow <n>', 'then add this many nodes one at a time; after each, all nodes choose again', {
        read: number,
      }),
      flag(
        '--explain <id>',
        "show each of this node's turns on standard error: what it read, and what it chose",
      ),
    ),
  ],
  examples: [
    'fbas-lab simulate higher-tier-neighbors --graph internet-like --out network.json',
    'fbas-lab simulate ideal-open --nodes 10 | fbas-lab analyze -',
  ],
  run,
};
