import { InputError, quote } from '../../support/errors.js';
import { type Command, flag } from '../command-line/command.js';
import { type ExecutorFlags, jobsFlag, runnerOf, UNFINISHED } from '../command-line/executors.js';
import { asOptions, list, number, type RenamedFlags, studyFlags } from '../command-line/flags.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';
import { simulationInputs } from '../files/inputs.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { DEFAULT_POLICIES, scenario, type ScenarioOptions } from '../library/scenario.js';

type Flags = ScenarioOptions['capture'] &
  RenamedFlags &
  Destination &
  ExecutorFlags & { policy: string; graph?: string };

const MOST_RANKS = 100_000;

function ranks(text: string, earlier: number[] = []): number[] {
  const spans = list(text).flatMap((each) => {
    const [first, last = first] = /^\d+(-\d+)?$/.test(each) ? each.split('-').map(Number) : [0];
    if (first < 1 || last < first || last - first >= MOST_RANKS)
      throw new InputError(`a rank is a whole number from 1, or a range such as 1-100, not ${quote(each)}`);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
  return [...earlier, ...spans];
}

export const ranksFlag = flag(
  '--ranks <n,…>',
  'which nodes attack in a capture, by their place in the ranking, such as 1-100 (default: 1,3,10,30,100,300,1000)',
  { read: ranks, conflicts: ['byzantine'] },
);

async function run(flags: Flags): Promise<void> {
  const runner = runnerOf(flags, 'one a core');
  const folder = prepareReport(flags, 'scenario', simulationInputs([flags.policy], flags.graph, flags));
  const result = await scenario('capture', { ...asOptions(flags), ...terminal, runner });
  if (result.points.length > 0) await publish(result, folder, flags);
  if (result.unfinished) note(UNFINISHED);
  else runner.cleanUp();
  if (result.unfinished || result.unsettled > 0) process.exitCode = EXIT.partial;
}

export const captureCommand: Command = {
  description: 'how many nodes depend on an attacker that uses Sybils to raise its rank',
  flags: [
    flag('--policy <policy>', 'the policy that all nodes follow', { default: DEFAULT_POLICIES.capture }),
    flag('--byzantine <id,…>', 'the attackers, each on its own', { read: list }),
    ranksFlag,
    flag('--sybils <n>', 'how many Sybils an attacker has (default: 3, at least 2)', { read: number }),
    ...studyFlags('capture').filter(({ name }) => name !== 'time-limit'),
    jobsFlag('one per core'),
  ],
  examples: ['fbas-lab scenario capture --graph data/caida/19980101.as-rel.txt.bz2 --ranks 1-100'],
  run,
};
