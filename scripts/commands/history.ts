import { methodOf } from '../../analysis/prepare/options.js';
import { limitsOf } from '../../analysis/schedule/limits.js';
import { readOrganizationsFile } from '../../datasets/networks/read-network.js';
import { history, type HistoryOptions } from '../../simulations/studies/history.js';
import { InputError } from '../../support/errors.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { folderFlags, limitFlags, shared } from '../command-line/flags.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';

type Flags = Omit<HistoryOptions, 'organizations'> & Destination & { organizations?: string };

async function run(paths: string[], flags: Flags): Promise<void> {
  limitsOf(flags);
  methodOf({ seed: flags.seed });
  const files = (await expandPatterns(paths)).flatMap(filesIn);
  const folder = prepareReport(flags, 'history', [...files, flags.organizations]);
  const organizations =
    flags.organizations === undefined
      ? undefined
      : await readOrganizationsFile(flags.organizations, { ...flags, ...terminal });
  const result = await history(files, { ...flags, organizations, ...terminal });
  for (const { message } of result.failures) note(`error: ${message}`);
  if (result.days.length === 0)
    throw new InputError('there is no readable snapshot or table among the inputs');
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
