import { analyze } from '../../analysis/analyze.js';
import { GOALS } from '../../analysis/engines/engine.js';
import { type AnalyzeOptions, methodOf } from '../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../analysis/result.js';
import { limitsOf } from '../../analysis/schedule/limits.js';
import { nameOf, provenanceOf, readBytes, sourceOf } from '../../datasets/input.js';
import { parseNetwork } from '../../datasets/networks/read-network.js';
import { analysisSummary } from '../../reports/terminal/analysis-summary.js';
import { InputError } from '../../support/errors.js';
import { VERSION } from '../../support/installation.js';
import { parseParams } from '../../support/parameters.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { filterFlags, limitFlags, list, number, numbers, shared } from '../command-line/flags.js';
import { partialHint } from '../command-line/hints.js';
import { checkListable, jsonWithSets, listLength, setsAsText } from './parts/listing.js';
import { organizationsFor } from './parts/organizations.js';
import { type Assignments, quorumSetFlag, readQuorumSets } from '../command-line/quorum-set-flag.js';
import type { ReportFolder } from '../files/report-folder.js';
import { EXIT, interruptible, note, print, printJson, say, terminal } from '../command-line/terminal.js';

interface Flags extends Omit<AnalyzeOptions, 'organizations'> {
  json?: boolean;
  list?: number;
  organizations?: string;
  failureProbability?: number[];
  encoding?: string;
  report?: string;
  force?: boolean;
  title?: string;
  quorumSet?: Assignments;
}

function effort(text: string): Flags['effort'] {
  return text.includes('=') ? parseParams(list(text)) : number(text);
}

/** Where only conditions were asked for, what they did not need is not missed. */
function exitCodeOf(
  { requirements = [], partial, openMeasures }: AnalysisResult,
  onlyDecides: boolean,
): number | undefined {
  const statuses = requirements.map(({ status }) => status);
  if (statuses.includes('unmet')) return EXIT.unmet;
  return statuses.includes('open') || openMeasures || (partial && !onlyDecides) ? EXIT.partial : undefined;
}

async function folderFor(
  file: string,
  { report, force, organizations, quorumSet = [] }: Flags,
): Promise<ReportFolder | undefined> {
  if (report === undefined) return undefined;
  // An analysis without a report starts sooner without the articles.
  const { prepareReport } = await import('../files/report-folder.js');
  return prepareReport({ out: report, force }, 'analysis', [
    file,
    organizations,
    ...quorumSet.map(([, each]) => each),
  ]);
}

async function run(file: string, flags: Flags): Promise<void> {
  // A list or a report is of no use if the analysis stops at the first witness.
  const only = flags.only ?? (flags.list === undefined && flags.report === undefined ? undefined : GOALS);
  const options = {
    ...flags,
    only,
    organizations: undefined,
    failureProbabilities: flags.failureProbability,
  };
  if (flags.require?.length === 0) throw new InputError('--require needs a condition, such as intersection');
  if (flags.measure?.length === 0) throw new InputError('--measure needs a name, such as influence');
  if (flags.title !== undefined && flags.report === undefined)
    terminal.onWarning('--title has no effect without --report');
  if (flags.smallestOnly && flags.list !== undefined)
    terminal.onWarning('with --smallest-only, --list shows only the sets that were found on the way, if any');
  const { onlyDecides, engine } = methodOf(options);
  const folder = await folderFor(file, flags);
  const reading = { ...terminal, encoding: flags.encoding };
  const asked = process.uptime();
  const bytes = await readBytes(file);
  // Waiting for another program's output does not count against the time limit; start-up and parsing do.
  const waited = file === '-' ? process.uptime() - asked : 0;
  const fbas = parseNetwork(await sourceOf(nameOf(file), bytes, reading));
  const organizations = await organizationsFor(flags);
  const quorumSets = await readQuorumSets(flags.quorumSet, fbas, reading);
  const spent = { seconds: process.uptime() - waited, bytes: process.memoryUsage.rss() };
  const analysis = await interruptible((control) =>
    analyze(fbas, { ...options, organizations, quorumSets, spent, ...control }),
  );

  if (folder) {
    const { saveReport } = await import('../files/publish.js');
    const { seconds, bytes: memory } = limitsOf(flags);
    const method = analysis.partial ? { engine, timeLimit: seconds, memoryLimit: memory / 1e6 } : undefined;
    const record = { input: provenanceOf(file, bytes), title: flags.title, version: VERSION, method };
    const page = await saveReport({ ...analysis, ...record }, folder);
    note(`Report: ${page}`);
  }
  if (flags.list !== undefined) checkListable(analysis, flags.list);
  if (flags.json)
    await (flags.list === undefined ? printJson(analysis) : print(jsonWithSets(analysis, flags.list)));
  else {
    await say(analysisSummary(analysis));
    if (flags.list !== undefined) await print(setsAsText(analysis, flags.list));
  }
  process.exitCode = exitCodeOf(analysis, onlyDecides);
  if (process.exitCode === EXIT.partial) note(partialHint(analysis, analysis.ranOutOfTime));
}

export const command: Command = {
  description: 'find out whether a network is safe, and which nodes can halt or split it',
  operands: [
    operand(
      '<file>',
      'a network from simulate, stellarbeat, Radar, stellar-core or python-fbas; - for standard input',
    ),
  ],
  flags: [
    shared.json,
    flag('--report <dir>', 'also write a page and figures to this folder'),
    flag('--title <text>', "what the report and its captions call the network (default: the file's name)"),
    shared.force,
    flag('--only <question,…>', 'any of intersection, quorums, blocking, splitting', { read: list }),
    flag('--list <n|all>', 'also list the sets of each family, smallest first', { read: listLength }),
    flag(
      '--require <condition,…>',
      'exit with 4 unless all hold: intersection, blocking>=K, splitting>=K, top-tier<=K, top-tier>=K, symmetric',
      { read: list },
    ),
    flag('--smallest-only', 'end once the smallest sizes are proved, without waiting for counts'),
    flag('--viewpoint <id>', 'give the sets and the chance of a halt for this one node'),
    flag('--measure <name,…>', 'also give any of intact, critical, influence, history, live, fork', {
      read: list,
    }),
    shared.splittingScope,
    shared.encoding,
    ...filterFlags,
    ...group(
      'Merging',
      flag('--merge-by <org|isp|country|field>', 'give sets of groups instead of sets of nodes'),
      shared.organizations,
    ),
    ...group(
      'What if',
      flag('--crashed <id,…>', 'assume that these nodes have stopped; with --merge-by, also whole groups', {
        read: list,
      }),
      quorumSetFlag,
      flag('--byzantine <id,…>', 'assume that these nodes lie or keep silent', { read: list }),
      flag(
        '--failure-probability <p,…>',
        'the chance that a node fails, for the chance of a halt (default: 0.01,0.05,0.1)',
        { read: numbers },
      ),
    ),
    ...group(
      'Method',
      flag(
        '--engine <auto|diagram|search|estimate>',
        "search runs the paper's algorithms, and estimate only samples (default: auto)",
      ),
      shared.seed,
      flag(
        '--effort <runs>',
        'how many sampling runs: one number, or one for each estimate, as in halt=9,blocking=40 (default: until precise)',
        { read: effort },
      ),
      flag(
        '--intersection-check <complement|pairwise>',
        "of the search engine: the paper's Algorithm 3 or 2",
      ),
      flag('--no-symmetry', 'do not use the closed forms for symmetric clusters'),
    ),
    ...limitFlags(),
  ],
  examples: [
    'fbas-lab analyze network.json',
    'fbas-lab analyze nodes.json --ignore-inactive-nodes --merge-by org --report out/stellar',
    "fbas-lab analyze nodes.json --require 'intersection,blocking>=3'",
    'fbas-lab analyze nodes.json --quorum-set MY_KEY=stellar-core.cfg --viewpoint MY_KEY',
    'fbas-lab analyze nodes.json --measure critical,influence',
  ],
  run,
};
