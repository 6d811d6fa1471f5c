import { VERSION } from '../../support/installation.js';
import { type Command, SHOW_VERSION } from './command.js';
import { parse } from './parse.js';
import { EXIT, note, print, terminal } from './terminal.js';

const modules = {
  paper: () => import('../commands/paper.js'),
  simulate: () => import('../commands/simulate.js'),
  analyze: () => import('../commands/analyze.js'),
  diff: () => import('../commands/diff.js'),
  explore: () => import('../commands/explore.js'),
  compare: () => import('../commands/compare.js'),
  refute: () => import('../commands/refute.js'),
  scenario: () => import('../commands/scenario.js'),
  sweep: () => import('../commands/sweep.js'),
  history: () => import('../commands/history.js'),
  report: () => import('../commands/report.js'),
  plot: () => import('../commands/plot.js'),
  graph: () => import('../commands/graph.js'),
  policies: () => import('../commands/policies.js'),
  fetch: () => import('../commands/fetch.js'),
  completion: async () => ({
    command: (await import('../commands/completion.js')).completing(createProgram),
  }),
} satisfies Record<string, () => Promise<{ command: Command }>>;

const PURPOSES = {
  'Rerun the paper': ['paper'],
  'Study a network': ['analyze', 'explore', 'diff', 'history'],
  'Test a policy': ['policies', 'simulate', 'compare', 'refute', 'scenario', 'sweep'],
  'Data, figures and the shell': ['fetch', 'graph', 'plot', 'report', 'completion'],
};

/** The command line. If `wanted` is a command, only that one is loaded, which keeps start-up short. */
export async function createProgram(wanted = ''): Promise<Command> {
  const isAlone = Object.hasOwn(modules, wanted);
  const commands: Record<string, Command> = {};
  for (const [name, load] of Object.entries(modules))
    if (!isAlone || name === wanted) commands[name] = (await load()).command;
  return {
    description: 'Simulate, analyze and draw Federated Byzantine Agreement Systems.',
    commands,
    purposes: PURPOSES,
    flags: [SHOW_VERSION],
    examples: [
      'fbas-lab paper',
      'fbas-lab simulate higher-tier-neighbors --graph internet-like | fbas-lab analyze -',
    ],
  };
}

export async function execute(program: Command, name: string, args: readonly string[]): Promise<void> {
  const request = parse(program, name, args);
  if (request.wants === 'run') {
    for (const warning of request.warnings) terminal.onWarning(warning);
    return request.command.run?.(...(request.values as never[]));
  }
  if (request.wants === 'version') return print(`${VERSION}\n`);
  // Laying out text takes long to load.
  const { helpOf } = await import('./help.js');
  const help = await helpOf(request.command, request.path);
  if (request.wants === 'help') return print(help);
  note(help.trimEnd());
  process.exitCode = EXIT.badInput;
}
