import { type Command, type Flag, flag } from '../command-line/command.js';
import { asOptions, list, number, type RenamedFlags, shared, studyFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, terminal } from '../command-line/terminal.js';
import { DEFAULT_ADOPTED, DEFAULT_POLICIES, scenario, type ScenarioOptions } from '../library/scenario.js';
import { captureCommand } from './scenario-capture.js';
import { evolveCommand } from './scenario-evolve.js';

type Flags = ScenarioOptions['cascade'] &
  ScenarioOptions['adoption'] &
  ScenarioOptions['sybil'] &
  RenamedFlags &
  Destination & { policy: string; to: string; graph?: string; network?: string };

interface Scenario {
  name: Exclude<keyof ScenarioOptions, 'evolve' | 'capture'>;
  description: string;
  flags: Flag[];
  example: string;
}

const scenarios: Scenario[] = [
  {
    name: 'cascade',
    description: 'who falls in which round after some nodes fail',
    flags: [
      flag('--crashed <id,…>', 'the nodes that fail (default: a smallest blocking set)', { read: list }),
      flag('--network <file>', 'a network, in place of a policy and a graph', {
        conflicts: ['policy', 'graph', 'nodes'],
      }),
    ],
    example: '--crashed 1,2,3,4',
  },
  {
    name: 'adoption',
    description: 'how hard a network is to halt or split while its nodes switch policy',
    flags: [
      flag('--to <policy>', 'the policy that nodes switch to', { default: DEFAULT_ADOPTED }),
      flag('--steps <n>', 'in how many steps (default: 10)', { read: number }),
      flag('--order <random|rank>', 'who switches first (default: random)'),
      shared.runs,
    ],
    example: '--to ./my-policy.ts',
  },
  {
    name: 'sybil',
    description: 'how many Sybils a malicious top-tier node needs to halt or split the core',
    flags: [
      flag('--byzantine <id,…>', 'the malicious nodes (default: the first of the top tier)', { read: list }),
      flag('--sybils <n>', 'the most Sybils to try (default: twice the top tier)', { read: number }),
      flag('--vouchers <n>', 'how many neighbors must name a newcomer to pass the check (default: 2)', {
        read: number,
      }),
    ],
    example: '--sybils 20',
  },
  {
    name: 'top-tier-change',
    description: 'who can add to the top tier, remove from it or replace it',
    flags: [],
    example: '--policy higher-tier-neighbors',
  },
];

async function run({ name }: Scenario, flags: Flags): Promise<void> {
  const inputs = [...simulationInputs([flags.policy, flags.to], flags.graph, flags), flags.network];
  const folder = prepareReport(flags, 'scenario', inputs);
  // The flag has its default even beside a network.
  const policy = flags.network === undefined ? flags.policy : undefined;
  const result = await scenario(name, { ...asOptions(flags), policy, ...terminal });
  await publish(result, folder, flags);
  if (result.partial || result.unsettled > 0) process.exitCode = EXIT.partial;
}

function commandOf(entry: Scenario): Command {
  const { name, description, example } = entry;
  return {
    description,
    flags: [
      flag('--policy <policy>', 'the policy that the network starts from', {
        default: DEFAULT_POLICIES[name],
      }),
      ...entry.flags,
      ...studyFlags(name),
    ],
    examples: [`fbas-lab scenario ${name} ${example}`],
    run: (flags: Flags) => run(entry, flags),
  };
}

export const command: Command = {
  description:
    "turn one of the paper's arguments into an experiment; the graph is internet-like unless you give one",
  commands: {
    ...Object.fromEntries(scenarios.map((entry) => [entry.name, commandOf(entry)])),
    evolve: evolveCommand,
    capture: captureCommand,
  },
  examples: ['fbas-lab scenario sybil --graph data/caida/19980101.as-rel.txt.bz2'],
};
