import { join } from 'node:path';
import { counterexampleTable, EDGE_LIST, reproduction } from '../../reports/articles/refutation.js';
import { articleOf } from '../../reports/report.js';
import { labelled, tableText } from '../../reports/terminal/layout.js';
import { refute, type RefuteOptions } from '../../simulations/studies/refute/refute.js';
import type { RefutationResult } from '../../simulations/studies/refute/result.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import {
  asOptions,
  folderFlags,
  graphFileFlags,
  list,
  number,
  type RenamedFlags,
  shared,
  simulationFlags,
} from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { type Destination, saveReport } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, interruptible, note, printJson, say } from '../command-line/terminal.js';

const MOST_ROWS = 40;
const RUN_FLAGS = ['threshold', 'ranking', 'param', 'max-rounds', 'seed'];

function summaryOf(result: RefutationResult): string {
  const found = result.counterexample;
  const [verdict, ...details] = articleOf(result).findings;
  const parts = [
    labelled('', verdict, 0),
    found && found.nodeCount <= MOST_ROWS && tableText(counterexampleTable(found)),
    details.map((finding) => labelled('•', finding, 2)).join('\n'),
    found?.command && `To see the failure again:\n  ${found.command}`,
  ];
  return parts.filter(Boolean).join('\n\n');
}

async function run(policy: string, flags: RefuteOptions & RenamedFlags & Destination): Promise<void> {
  const folder = prepareReport(flags, 'refutation', simulationInputs([policy], flags.graph, flags));
  const result = await interruptible((control) => refute(policy, { ...asOptions(flags), ...control }));
  const found = result.counterexample;
  const edgeList = join(folder.out, EDGE_LIST);
  if (found) found.command = reproduction(result, found, edgeList);
  const page = await saveReport(result, folder);
  await (flags.json ? printJson(result) : say(summaryOf(result)));
  note(`\nReport: ${page}`);
  if (found) process.exitCode = EXIT.unmet;
  else if (result.partial) process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'search trust graphs, smallest first, for one on which a policy breaks a condition',
  operands: [operand('<policy>', 'a built-in policy (see `fbas-lab policies`) or a .ts, .js or .mjs file')],
  flags: [
    flag(
      '--require <condition,…>',
      'exit with 4 if a graph breaks one: intersection, blocking>=K, splitting>=K, top-tier<=K, top-tier>=K, symmetric, settles',
      { read: list },
    ),
    ...folderFlags('refute'),
    shared.json,
    shared.keepOneNodeQuorums,
    ...group(
      'Graphs',
      flag('--directed', 'the strongly connected directed graphs, instead of the connected undirected ones'),
      flag(
        '--min-nodes <n>',
        'the smallest graphs to try, also when a failure is made smaller (default: 2)',
        {
          read: number,
        },
      ),
      flag('--max-nodes <n>', 'the size to end with (default: 8, or 5 with --directed)', { read: number }),
      flag(
        '--graph <file|generator>',
        'draw graphs, such as internet-like:n=50, or take the graph of a file, and make a failure as small as possible',
      ),
      flag('--draws <n>', 'how many graphs to draw (default: 100)', { read: number }),
    ),
    ...graphFileFlags.filter(({ name }) => name !== 'directed'),
    ...group('Simulation', ...simulationFlags.filter(({ name }) => RUN_FLAGS.includes(name)), shared.runs),
    ...group(
      'Limits',
      flag(
        '--time-limit <seconds>',
        'for the whole search, which then goes beyond the default size or draws (default: 300)',
        { read: number },
      ),
      flag('--memory-limit <mb>', "for one analysis (default: half the machine's, at most 8000)", {
        read: number,
      }),
    ),
  ],
  examples: [
    'fbas-lab refute higher-tier-neighbors --ranking in-degree --require intersection',
    'fbas-lab refute ./my-policy.ts --require intersection,settles --graph internet-like:n=50',
  ],
  run,
};
