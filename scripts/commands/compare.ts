import { compare } from '../../simulations/studies/compare.js';
import type { StudyOptions } from '../../simulations/studies/study.js';
import { type Command, flag, operand } from '../command-line/command.js';
import {
  cancel,
  executorFlag,
  type ExecutorFlags,
  jobsFlag,
  runnerOf,
  slurmFlags,
  UNFINISHED,
} from '../command-line/executors.js';
import { asOptions, list, number, type RenamedFlags, shared, studyFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { expandPatterns } from '../command-line/patterns.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';
import { isScorecard, scorecardCommand, type ScorecardFlags, scorecardFlags } from './parts/scorecard.js';

type Flags = StudyOptions & RenamedFlags & Destination & ExecutorFlags & { graph?: string };

async function onOneGraph(policies: string[], flags: Flags): Promise<void> {
  const runner = runnerOf(flags);
  const folder = prepareReport(flags, 'comparison', simulationInputs(policies, flags.graph, flags));
  const result = await compare(policies, { ...asOptions(flags), ...terminal, runner });
  if (result.unfinished && flags.wait === false) {
    note('The same command without --no-wait writes the report.');
    return;
  }
  for (const { message } of result.failures) note(`error: ${message}`);
  if (!result.unfinished || result.runs.length > 0) await publish(result, folder, flags);
  if (result.unfinished) note(UNFINISHED);
  else runner.cleanUp();
  const isPartial = result.runs.some(({ buffers }) => buffers.partial);
  if (isPartial) note('Some sets were not counted exactly. --time-limit and --memory-limit allow more.');
  if (result.failures.length > 0) process.exitCode = EXIT.failure;
  else if (result.unfinished || isPartial || result.runs.some(({ simulation }) => !simulation.settled))
    process.exitCode = EXIT.partial;
}

async function run(words: string[], flags: ScorecardFlags): Promise<void> {
  if (flags.cancel) return cancel(flags);
  const policies = await expandPatterns(words);
  const graphs = await expandPatterns(flags.graph ?? []);
  if (isScorecard(graphs, flags)) return scorecardCommand(policies, graphs, flags);
  return onOneGraph(policies, { ...flags, graph: graphs.at(0) });
}

const graphFlag = flag(
  '--graph <file|generator>',
  'a trust graph: a file, - for standard input, or a generator such as internet-like:n=500; a folder, or several of these flags, gives a scorecard',
  { read: (text, earlier: string[] = []) => [...earlier, text] },
);

export const command: Command = {
  description: 'compare policies, on one graph or as a scorecard over many; run it again to resume',
  operands: [operand('<policies...>', 'built-in policies or .ts, .js or .mjs files')],
  flags: [
    ...studyFlags('compare').map((each) =>
      each.name === 'graph' ? { ...graphFlag, group: each.group } : each,
    ),
    { ...shared.runs, description: shared.runs.description.replace('5', '5, or 1 with several graphs') },
    flag(
      '--merge-by <org|country|attribute>',
      'count groups in place of nodes, in the top tier and the smallest sets',
    ),
    flag(
      '--failure-probability <p>',
      'the chance that a node fails, for the chances of a halt and a fork (default: 0.05)',
      { read: number },
    ),
    flag('--measure <fork>', 'estimate the chance of a fork where otherwise only bounds are known', {
      read: list,
    }),
    jobsFlag('1, or one per core for a scorecard'),
    executorFlag,
    ...scorecardFlags,
    ...slurmFlags,
  ],
  examples: [
    'fbas-lab compare ./my-policy.ts higher-tier-neighbors symmetry-mirroring --graph internet-like',
    'fbas-lab compare ./my-policy.ts symmetry-mirroring --graph data/caida --trial all',
  ],
  run,
};
