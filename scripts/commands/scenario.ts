import type { ScenarioResult } from '../../reports/saved-result.js';
import { type AdoptionOptions, adoptionScenario } from '../../simulations/studies/scenarios/adoption.js';
import { type CascadeOptions, cascadeScenario } from '../../simulations/studies/scenarios/cascade.js';
import { type SybilOptions, sybilScenario } from '../../simulations/studies/scenarios/sybil.js';
import { topTierChangeScenario } from '../../simulations/studies/scenarios/top-tier-change.js';
import { type Command, type Flag, flag } from '../command-line/command.js';
import { asOptions, list, number, type RenamedFlags, shared, studyFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, terminal } from '../command-line/terminal.js';
import { evolveCommand } from './scenario-evolve.js';

type Flags = CascadeOptions &
  AdoptionOptions &
  SybilOptions &
  RenamedFlags &
  Destination & { policy: string; to: string; graph?: string };

interface Scenario {
  name: string;
  description: string;
  /** The default of --policy. */
  policy: string;
  flags: Flag[];
  example: string;
  study(flags: Flags): Promise<ScenarioResult>;
}

const scenarios: Scenario[] = [
  {
    name: 'cascade',
    description: 'who falls in which round after some nodes fail',
    policy: 'higher-tier-neighbors',
    flags: [
      flag('--crashed <id,…>', 'the nodes that fail (default: a smallest blocking set)', { read: list }),
      flag('--network <file>', 'a network, in place of a policy and a graph', {
        conflicts: ['policy', 'graph', 'nodes'],
      }),
    ],
    example: '--crashed 1,2,3,4',
    study: (flags) => cascadeScenario(flags.policy, flags),
  },
  {
    name: 'adoption',
    description: 'the buffers as ever more nodes switch policy',
    policy: 'higher-tier-neighbors',
    flags: [
      flag('--to <policy>', 'the policy that nodes switch to', { default: 'symmetry-mirroring' }),
      flag('--steps <n>', 'in how many steps (default: 10)', { read: number }),
      flag('--order <random|rank>', 'who switches first (default: random)'),
      shared.runs,
    ],
    example: '--to ./my-policy.ts',
    study: (flags) => adoptionScenario(flags.policy, flags.to, flags),
  },
  {
    name: 'sybil',
    description: 'how many Sybils a malicious top-tier node needs to halt or split the core',
    policy: 'symmetry-mirroring',
    flags: [
      flag('--byzantine <id,…>', 'the malicious nodes (default: the first of the top tier)', { read: list }),
      flag('--sybils <n>', 'the most Sybils to try (default: twice the top tier)', { read: number }),
      flag('--vouchers <n>', 'how many neighbors must name a newcomer to pass the check (default: 2)', {
        read: number,
      }),
    ],
    example: '--sybils 20',
    study: (flags) => sybilScenario(flags.policy, flags),
  },
  {
    name: 'top-tier-change',
    description: 'who can add to the top tier, remove from it or replace it',
    policy: 'symmetry-mirroring',
    flags: [],
    example: '--policy higher-tier-neighbors',
    study: (flags) => topTierChangeScenario(flags.policy, flags),
  },
];

async function run(scenario: Scenario, flags: Flags): Promise<void> {
  const inputs = [...simulationInputs([flags.policy, flags.to], flags.graph), flags.network];
  const folder = prepareReport(flags, 'scenario', inputs);
  const graph = flags.graph ?? (flags.nodes === undefined ? 'internet-like' : undefined);
  const result = await scenario.study({ ...asOptions(flags), graph, ...terminal });
  await publish(result, folder, flags);
  if (result.partial || result.unsettled > 0) process.exitCode = EXIT.partial;
}

function commandOf(scenario: Scenario): Command {
  const { name, description, policy, example } = scenario;
  return {
    description,
    flags: [
      flag('--policy <policy>', 'the policy that the network starts from', { default: policy }),
      ...scenario.flags,
      ...studyFlags(name),
    ],
    examples: [`fbas-lab scenario ${name} ${example}`],
    run: (flags: Flags) => run(scenario, flags),
  };
}

export const command: Command = {
  description:
    "turn one of the paper's arguments into an experiment; the graph is internet-like unless you give one",
  commands: {
    ...Object.fromEntries(scenarios.map((scenario) => [scenario.name, commandOf(scenario)])),
    evolve: evolveCommand,
  },
  examples: ['fbas-lab scenario sybil --graph data/caida/19980101.as-rel.txt.bz2'],
};
