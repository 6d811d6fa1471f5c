import { type Command, Option } from 'commander';
import type { ScenarioResult } from '../../reports/report.js';
import { type AdoptionOptions, adoptionScenario } from '../../simulations/scenarios/adoption.js';
import { type CascadeOptions, cascadeScenario } from '../../simulations/scenarios/cascade.js';
import { type SybilOptions, sybilScenario } from '../../simulations/scenarios/sybil.js';
import { topTierChangeScenario } from '../../simulations/scenarios/top-tier-change.js';
import { prepareFolder } from '../../support/files.js';
import { addStudyFlags, asOptions, flag, list, number, type RenamedFlags, withExamples } from '../flags.js';
import { type Destination, publish } from '../publish.js';
import { EXIT, terminal } from '../terminal.js';

type Flags = CascadeOptions &
  AdoptionOptions &
  SybilOptions &
  RenamedFlags &
  Destination & { policy: string; to: string };

export function define(command: Command): void {
  const add = (
    name: string,
    description: string,
    policy: string,
    run: (flags: Flags) => Promise<ScenarioResult>,
    example: string,
  ): Command => {
    const scenario = command
      .command(name)
      .description(description)
      .option('--policy <policy>', 'the policy that the network starts from', policy);
    return withExamples(addStudyFlags(scenario, name), `fbas-lab scenario ${name} ${example}`).action(
      async (flags: Flags) => {
        prepareFolder(flags.out);
        const graph = flags.graph ?? (flags.nodes === undefined ? 'internet-like' : undefined);
        const result = await run({ ...asOptions(flags), graph, ...terminal });
        await publish(result, flags);
        if (result.partial || result.unsettled > 0) process.exitCode = EXIT.partial;
      },
    );
  };
  command.description(
    "turn one of the paper's arguments into an experiment; the graph is internet-like unless you give one",
  );
  add(
    'cascade',
    'who falls in which round after some nodes fail',
    'higher-tier-neighbors',
    (flags) => cascadeScenario(flags.policy, flags),
    '--crashed 1,2,3,4',
  )
    .option('--crashed <id,…>', 'the nodes that fail (default: a smallest blocking set)', list)
    .addOption(
      new Option('--network <file>', 'a network, in place of a policy and a graph').conflicts([
        'policy',
        'graph',
        'nodes',
      ]),
    );
  add(
    'adoption',
    'the buffers as ever more nodes switch policy',
    'higher-tier-neighbors',
    (flags) => adoptionScenario(flags.policy, flags.to, flags),
    '--to ./my-policy.ts',
  )
    .option('--to <policy>', 'the policy that nodes switch to', 'symmetry-mirroring')
    .option('--steps <n>', 'in how many steps (default: 10)', number)
    .option('--order <random|rank>', 'who switches first (default: random)')
    .addOption(flag.runs());
  add(
    'sybil',
    'how many Sybils a malicious top-tier node needs to halt or split the core',
    'symmetry-mirroring',
    (flags) => sybilScenario(flags.policy, flags),
    '--sybils 20',
  )
    .option('--byzantine <id,…>', 'the malicious nodes (default: the first of the top tier)', list)
    .option('--sybils <n>', 'the most Sybils to try (default: twice the top tier)', number)
    .option(
      '--vouchers <n>',
      'how many neighbors must name a newcomer to pass the check (default: 2)',
      number,
    );
  add(
    'top-tier-change',
    'who can add to the top tier, remove from it or replace it',
    'symmetry-mirroring',
    (flags) => topTierChangeScenario(flags.policy, flags),
    '--policy higher-tier-neighbors',
  );
  withExamples(command, 'fbas-lab scenario sybil --graph data/caida/19980101.as-rel.txt.bz2');
}
