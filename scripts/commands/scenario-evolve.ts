import { type EvolveOptions, evolveScenario } from '../../simulations/studies/scenarios/evolve.js';
import { type Command, flag, operand } from '../command-line/command.js';
import { type ExecutorFlags, jobsFlag, runnerOf, UNFINISHED } from '../command-line/executors.js';
import { asOptions, type RenamedFlags, studyFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { DEFAULT_POLICIES } from '../library/scenario.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';

type Flags = EvolveOptions & RenamedFlags & Destination & ExecutorFlags & { policy: string };

async function run(paths: string[], flags: Flags): Promise<void> {
  const runner = runnerOf(flags);
  const graphs = (await expandPatterns(paths)).flatMap(filesIn);
  const inputs = graphs.flatMap((graph) => simulationInputs([], graph));
  const folder = prepareReport(flags, 'scenario', [
    ...inputs,
    ...simulationInputs([flags.policy], undefined, flags),
  ]);
  const result = await evolveScenario(flags.policy, graphs, { ...asOptions(flags), ...terminal, runner });
  for (const { message } of result.failures) note(`error: ${message}`);
  // A report sets each graph against the one before.
  if (result.steps.length >= 2) await publish(result, folder, flags);
  if (result.unfinished) note(UNFINISHED);
  else runner.cleanUp();
  if (result.failures.length > 0) process.exitCode = EXIT.failure;
  else if (result.unfinished || result.partial || result.unsettled > 0) process.exitCode = EXIT.partial;
}

// The operands take the place of --graph and --nodes.
const GRAPH_FLAGS = ['graph', 'nodes'];

export const evolveCommand: Command = {
  description: 'carry quorum sets from each dated graph to the next, and compare with a fresh start',
  operands: [operand('<graphs...>', 'graph files with a date in their names, or folders of them')],
  flags: [
    flag('--policy <policy>', 'the policy that all nodes follow', { default: DEFAULT_POLICIES.evolve }),
    ...studyFlags('evolve').filter(({ name }) => !GRAPH_FLAGS.includes(name)),
    jobsFlag('1'),
  ],
  examples: ['fbas-lab scenario evolve data/caida --policy higher-tier-neighbors'],
  run,
};
