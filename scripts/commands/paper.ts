import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { type LimitOptions, limitsOf } from '../../analysis/schedule/limits.js';
import { dataFolder, datasetFiles } from '../../datasets/data-folder.js';
import { monthsBetween } from '../../datasets/dates.js';
import { caidaMonth, dailyResults, stellarDay } from '../../datasets/downloads/sources.js';
import { dataNotice } from '../../reports/articles/paper/sources.js';
import { labelled } from '../../reports/terminal/layout.js';
import { createContext, PAPER_YEARS, type PaperContext } from '../../simulations/paper/context.js';
import { chooseExperiments, runPaper } from '../../simulations/paper/run-paper.js';
import { hasStellarData } from '../../simulations/paper/stellar.js';
import { CAIDA_TERMS } from '../../support/citations.js';
import { InputError, RunError } from '../../support/errors.js';
import { prepareFolder } from '../../support/files.js';
import { shellQuote } from '../../support/text.js';
import { fetchAndTell } from './parts/downloads.js';
import { type Command, flag } from '../command-line/command.js';
import { folderFlags, limitFlags, list, shared } from '../command-line/flags.js';
import { type Destination, publish } from '../files/publish.js';
import { prepareReport } from '../files/report-folder.js';
import { EXIT, note, terminal } from '../command-line/terminal.js';

interface Flags extends LimitOptions, Destination {
  dataDir?: string;
  download?: boolean;
  only?: string[];
  full?: boolean;
  seed?: number;
}

/** The paper's two graphs, its authors' daily results, and a Stellar snapshot for each quarter of their study. */
async function downloadPaperData(folder: string): Promise<void> {
  prepareFolder(folder);
  note(`${CAIDA_TERMS}\n`);
  for (const year of PAPER_YEARS) {
    if (!(await fetchAndTell([caidaMonth(`${year}-01`)], folder)))
      throw new RunError(
        "CAIDA's graphs could not be downloaded; without --download, the data at hand is used",
      );
  }
  // The paper also remarks on February and November 2020.
  const days = [...monthsBetween('2019-07', '2022-01', 3), '2020-03', '2020-11'].map((month) =>
    stellarDay(`${month}-01`),
  );
  const succeeded = [await fetchAndTell([dailyResults()], folder), await fetchAndTell(days, folder)];
  if (succeeded.includes(false))
    terminal.onWarning('some Stellar data could not be downloaded, so the timeline has less to show');
}

const GRAPH_EXPERIMENTS = ['all-neighbors', 'higher-tier', 'mirroring'];

const needsData = (name: string): boolean => name === 'stellar' || GRAPH_EXPERIMENTS.includes(name);

/** What an experiment had to do without, and where that was looked for. */
function lackOf(name: string, context: PaperContext): string | undefined {
  const { dataDir, graphs } = context;
  if (name === 'stellar' && !hasStellarData(context)) return `no Stellar data in ${join(dataDir, 'stellar')}`;
  const missing = PAPER_YEARS.filter((year) => !graphs.some(({ key }) => key === year));
  if (!GRAPH_EXPERIMENTS.includes(name) || missing.length === 0) return undefined;
  return `no graph of January ${missing.join(' or ')} in ${join(dataDir, 'caida')}`;
}

function outcomeText(name: string, outcome: string, seconds: number, context: PaperContext): string {
  const lack = lackOf(name, context);
  const text = outcome === 'done' ? `done in ${seconds.toFixed(1)} s` : outcome;
  if (lack === undefined || outcome === 'failed') return text;
  if (name === 'stellar') return `skipped: ${lack}`;
  return `${text}${context.graphs[0].key === 'stand-in' ? ', on the stand-in' : ''}: ${lack}`;
}

/** For a folder that was named and holds none of the data. */
function wrongFolderText(dataDir: string): string {
  const folder = resolve(dataDir);
  const isTooDeep = ['caida', 'stellar'].includes(basename(folder));
  const advice = isTooDeep
    ? `did you mean --data-dir ${shellQuote(dirname(folder))}?`
    : '--download fills it';
  return `the data folder has nothing in ${join(dataDir, 'caida')} or ${join(dataDir, 'stellar')}; ${advice}`;
}

async function run(flags: Flags): Promise<void> {
  const chosen = chooseExperiments(flags.only);
  limitsOf(flags);
  const dataDir = dataFolder(flags.dataDir);
  if (flags.dataDir !== undefined && !flags.download && !existsSync(dataDir))
    throw new InputError(`the data folder ${dataDir} does not exist; --download fills it`);
  const isNamed = flags.dataDir !== undefined || Boolean(process.env.FBAS_LAB_DATA);
  const inputs = [...datasetFiles(dataDir, 'caida', /./), ...datasetFiles(dataDir, 'stellar', /./)];
  const folder = prepareReport(flags, 'paper', inputs);
  if (flags.download) await downloadPaperData(dataDir);
  else if (inputs.length === 0 && isNamed && chosen.some(needsData))
    terminal.onWarning(wrongFolderText(dataDir));
  const { timeLimit, memoryLimit, seed = 0, full = false } = flags;
  const context = await createContext({ dataDir, seed, full, timeLimit, memoryLimit, ...terminal });
  if (chosen.some((name) => GRAPH_EXPERIMENTS.includes(name))) {
    const where =
      context.graphs.length < PAPER_YEARS.length ? ` They are looked for in ${join(dataDir, 'caida')}.` : '';
    note(`${labelled('', dataNotice(context.graphs) + where, 0)}\n`);
  }
  let since = performance.now();
  const result = await runPaper(context, chosen, flags.out, (name, outcome) => {
    note(`${name.padEnd(16)} ${outcomeText(name, outcome, (performance.now() - since) / 1000, context)}`);
    since = performance.now();
  });
  note('');
  await publish(result, folder, { json: flags.json, showTable: false });
  for (const { experiment, message } of result.failures) note(`error: ${experiment}: ${message}`);
  const { 'closed-forms': toys = [], 'higher-tier': tiers = [], mirroring = [] } = result.experiments;
  if (result.failures.length > 0)
    process.exitCode = result.failures.every(({ isBadInput }) => isBadInput) ? EXIT.badInput : EXIT.failure;
  else if ([...toys, ...tiers, ...mirroring].some(({ analysis }) => analysis.partial))
    process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'rerun the experiments of “The Sum of Its Parts”, and write a report',
  flags: [
    shared.dataDir,
    flag('--download', 'first download the real data that the data folder lacks'),
    ...folderFlags('paper'),
    flag('--only <experiment,…>', `any of ${chooseExperiments().join(', ')}`, { read: list }),
    flag('--full', 'time each case 10 times, as the paper did, and allow it longer'),
    shared.seed,
    shared.json,
    ...limitFlags(),
  ],
  examples: ['fbas-lab paper', 'fbas-lab paper --download --only higher-tier,mirroring'],
  run,
};
