// `compare` over many graphs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolder, datasetFiles } from '../../../datasets/data-folder.js';
import { scorecardText } from '../../../reports/terminal/scorecard-summary.js';
import { type ScorecardResult, TRIALS } from '../../../simulations/studies/scorecard/result.js';
import { runScorecard, type ScorecardOptions } from '../../../simulations/studies/scorecard/scorecard.js';
import { InputError } from '../../../support/errors.js';
import { groupBy } from '../../../support/groups.js';
import { listed } from '../../../support/text.js';
import { flag, group } from '../../command-line/command.js';
import { type ExecutorFlags, runnerOf, UNFINISHED } from '../../command-line/executors.js';
import { asOptions, list, number, type RenamedFlags, shared } from '../../command-line/flags.js';
import { EXIT, note, printJson, say, terminal } from '../../command-line/terminal.js';
import { simulationInputs } from '../../files/inputs.js';
import { type Destination, saveReport } from '../../files/publish.js';
import { prepareReport } from '../../files/report-folder.js';
import { graphsOf, isFolder } from '../../library/scorecard.js';
import { ranksFlag } from '../scenario-capture.js';

export type ScorecardFlags = ScorecardOptions &
  RenamedFlags &
  Destination &
  ExecutorFlags & { graph?: string[]; nodes?: number; trial?: ScorecardOptions['trials']; dataDir?: string };

const GENERATED = [200, 300, 400, 600, 800, 1200, 1600, 2400].map((n) => `internet-like:n=${n}`);
const HOW_TO_FETCH = 'To get the real ones, run: fbas-lab fetch caida';
const MOST_ERRORS = 10;

export const scorecardFlags = group(
  'Scorecard',
  flag('--trial <name,…|all>', `${TRIALS.join(', ')} (default: fresh)`, { read: list }),
  flag('--hold-out <share>', 'keep a seeded share of the graphs apart, and report it separately', {
    read: number,
  }),
  flag('--attack-graphs <n>', 'on how many of the graphs to try attacks (default: 3)', { read: number }),
  ranksFlag,
  flag('--byzantine <id,…>', 'the attackers, each on its own', { read: list }),
  flag('--sybils <n>', "an attacker's Sybils (default: twice the top tier for sybil, 3 for capture)", {
    read: number,
  }),
  shared.dataDir,
);

export function isScorecard(graphs: readonly string[], flags: ScorecardFlags): boolean {
  const { trial, holdOut, attackGraphs, ranks, byzantine, sybils, dataDir } = flags;
  const hasFlag = [trial, holdOut, attackGraphs, ranks, byzantine, sybils, dataDir].some(
    (each) => each !== undefined,
  );
  return hasFlag || graphs.length > 1 || graphs.some(isFolder);
}

async function graphsFor(given: readonly string[], { nodes, dataDir }: ScorecardFlags): Promise<string[]> {
  if (nodes !== undefined) {
    if (given.length > 0)
      throw new InputError('in a scorecard, each graph says how many nodes it has; leave out --nodes');
    return [`complete:n=${nodes}`];
  }
  const missing = given.find((path) => /(^|[/\\])caida[/\\]?$/.test(path) && !existsSync(path));
  if (missing) throw new InputError(`${missing}: there is no such folder of graphs. ${HOW_TO_FETCH}`);
  if (given.length > 0) return (await graphsOf(given)) as string[];
  const folder = dataFolder(dataDir);
  const snapshots = datasetFiles(folder, 'caida', /^\d{8}\.as-rel/);
  note(
    snapshots.length > 0
      ? `Using the graphs in ${join(folder, 'caida')}.`
      : `There are no graphs in ${join(folder, 'caida')}, so generated ones are used. ${HOW_TO_FETCH}`,
  );
  return snapshots.length > 0 ? snapshots : GENERATED;
}

/** A file that cannot be read fails for every policy, and a policy may fail on every graph. */
function noteFailures({ failures }: ScorecardResult): void {
  const alike = groupBy(failures, ({ message }) => message);
  for (const same of alike.slice(0, MOST_ERRORS)) {
    const [{ message }] = same;
    const graphs = [
      ...new Set(same.flatMap(({ graph }) => (graph && !message.includes(graph) ? graph : []))),
    ];
    note(`error: ${message}${graphs.length > 0 ? ` (on ${listed(graphs, 3)})` : ''}`);
  }
  if (alike.length > MOST_ERRORS) note(`The report has ${alike.length - MOST_ERRORS} more errors.`);
}

function isUnsettled({ scorecard }: ScorecardResult): boolean {
  return scorecard.some(({ fresh, carried, sybil, capture }) => {
    const runs = [...(fresh?.runs ?? []), ...(carried?.runs ?? [])].map(({ simulation }) => simulation);
    return [...runs, ...(sybil?.points ?? []), ...(capture?.points ?? [])].some(({ settled }) => !settled);
  });
}

export async function scorecardCommand(
  policies: string[],
  given: string[],
  flags: ScorecardFlags,
): Promise<void> {
  const runner = runnerOf(flags, 'one a core');
  const graphs = await graphsFor(given, flags);
  const inputs = [
    ...simulationInputs(policies, undefined, flags),
    ...graphs.flatMap((graph) => simulationInputs([], graph)),
  ];
  const folder = prepareReport(flags, 'scorecard', inputs);
  const options = { ...asOptions(flags), graph: undefined, nodes: undefined, trials: flags.trial };
  const result = await runScorecard(policies, graphs, { ...options, ...terminal, runner });
  if (result.unfinished && flags.wait === false) {
    note('The same command without --no-wait writes the report.');
    return;
  }
  noteFailures(result);
  const page = await saveReport(result, folder);
  await (flags.json ? printJson(result) : say(scorecardText(result)));
  note(`\nReport: ${page}`);
  if (result.unfinished) note(UNFINISHED);
  else runner.cleanUp();
  if (result.failures.length > 0) process.exitCode = EXIT.failure;
  else if (result.unfinished || result.partial || isUnsettled(result)) process.exitCode = EXIT.partial;
}
