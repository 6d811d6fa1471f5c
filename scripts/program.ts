import { Command } from 'commander';
import { VERSION } from '../support/installation.js';
import { withExamples } from './flags.js';

const commands = {
  paper: () => import('./commands/paper.js'),
  simulate: () => import('./commands/simulate.js'),
  analyze: () => import('./commands/analyze.js'),
  compare: () => import('./commands/compare.js'),
  scenario: () => import('./commands/scenario.js'),
  sweep: () => import('./commands/sweep.js'),
  history: () => import('./commands/history.js'),
  report: () => import('./commands/report.js'),
  graph: () => import('./commands/graph.js'),
  policies: () => import('./commands/policies.js'),
  fetch: () => import('./commands/fetch.js'),
  completion: () => import('./commands/completion.js'),
} satisfies Record<string, () => Promise<{ define(command: Command): void }>>;

/** The command line. If `wanted` is a command, only that one is loaded, which keeps start-up short. */
export async function createProgram(wanted = ''): Promise<Command> {
  const program = new Command('fbas-lab')
    .description('Simulate, analyze and draw Federated Byzantine Agreement Systems.')
    .version(VERSION)
    .configureHelp({ minWidthToWrap: 30, subcommandTerm: (command) => command.name() })
    .exitOverride();
  withExamples(
    program,
    'fbas-lab paper',
    'fbas-lab simulate higher-tier-neighbors --graph internet-like | fbas-lab analyze -',
  );
  const isAlone = Object.hasOwn(commands, wanted) && wanted !== 'completion';
  for (const [name, load] of Object.entries(commands))
    if (!isAlone || name === wanted) (await load()).define(program.command(name));
  return program;
}
