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
import { asOptions, number, type RenamedFlags, shared, studyFlags } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { expandPatterns } from '../command-line/patterns.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';

type Flags = StudyOptions & RenamedFlags & Destination & ExecutorFlags & { graph?: string };

async function run(words: string[], flags: Flags): Promise<void> {
  if (flags.cancel) return cancel(flags);
  const runner = runnerOf(flags);
  const policies = await expandPatterns(words);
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

export const command: Command = {
  description:
    'run several policies on one graph, and set their results side by side; run it again to resume',
  operands: [operand('<policies...>', 'built-in policies or .ts, .js or .mjs files')],
  flags: [
    ...studyFlags('compare'),
    shared.runs,
    flag(
      '--merge-by <org|country|attribute>',
      'count groups in place of nodes, in the top tier and the smallest sets',
    ),
    flag(
      '--failure-probability <p>',
      'the chance that a node fails, for the chance of a halt (default: 0.05)',
      { read: number },
    ),
    jobsFlag,
    executorFlag,
    ...slurmFlags,
  ],
  examples: [
    'fbas-lab compare ./my-policy.ts higher-tier-neighbors symmetry-mirroring --graph internet-like',
  ],
  run,
};
