import { type Command, flag, group, operand } from '../command-line/command.js';
import { folderFlags, limitFlags, shared } from '../command-line/flags.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { history, type HistoryOptions } from '../library/history.js';
import { EXIT, interruptible, note } from '../command-line/terminal.js';

type Flags = Omit<HistoryOptions, 'organizations'> & Destination & { organizations?: string };

async function run(paths: string[], flags: Flags): Promise<void> {
  const files = (await expandPatterns(paths)).flatMap(filesIn);
  const folder = prepareReport(flags, 'history', [...files, flags.organizations]);
  const result = await interruptible((control) => history(files, { ...flags, ...control }));
  for (const { message } of result.failures) note(`error: ${message}`);
  await publish(result, folder, flags);
  if (result.failures.length > 0) process.exitCode = EXIT.failure;
  else if (result.days.some(({ partial }) => partial)) process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'turn dated snapshots, or a CSV of daily results, into one table and a timeline',
  operands: [operand('<files...>', "snapshots, fbas_analyzer's bulk CSV, or folders of them")],
  flags: [
    ...folderFlags('history'),
    shared.json,
    shared.organizations,
    shared.encoding,
    shared.seed,
    ...group(
      'Filters',
      flag('--keep-inactive-nodes', 'do not leave out nodes whose "active" is false'),
      shared.onlyValidating,
      shared.keepOneNodeQuorums,
    ),
    ...limitFlags(),
  ],
  examples: ['fbas-lab history data/stellar/stellarbeat_nodes_*.json --out out/stellar'],
  run,
};
