import { join } from 'node:path';
import { dataFolder } from '../../datasets/data-folder.js';
import { tableOf } from '../../reports/article.js';
import { listedBlocks } from '../../reports/articles/sweep.js';
import { statusText } from '../../reports/articles/sweep-table.js';
import { tableText } from '../../reports/terminal/layout.js';
import { paramsText } from '../../reports/sentences/wording.js';
import { collect, type SweepResult, type SweepRow } from '../../simulations/sweep/collect.js';
import { expand } from '../../simulations/sweep/expand.js';
import { readExperiment } from '../../simulations/sweep/experiment-file.js';
import { activeTasks } from '../../simulations/runner/slurm/batches.js';
import { recordTimeouts } from '../../simulations/runner/slurm/cut-off.js';
import type { SweepCell } from '../../simulations/sweep/sweep-cell.js';
import { cellsToRun } from '../../simulations/sweep/sweep.js';
import { counted } from '../../support/text.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import {
  cancel,
  executorFlag,
  type ExecutorFlags,
  executorOf,
  isOnSlurm,
  slurmFlags,
} from '../command-line/executors.js';
import { folderFlags, number, shared } from '../command-line/flags.js';
import { simulationInputs } from '../files/inputs.js';
import { type Destination, publish } from '../files/publish.js';
import { checkRoomFor, prepareReport } from '../files/report-folder.js';
import { EXIT, note, printJson, say, terminal } from '../command-line/terminal.js';

type Flags = Destination &
  ExecutorFlags &
  Partial<Record<'dryRun' | 'status' | 'retry', boolean>> & { dataDir?: string };

function planText(result: SweepResult): string {
  const table = tableOf(
    'plan',
    '',
    result.rows,
    {
      Graph: ({ graph }) => graph,
      Policy: ({ policy }) => policy,
      Ranking: ({ ranking }) => ranking,
      Threshold: ({ threshold }) => threshold ?? 'default',
      Parameters: ({ params }) => paramsText(params),
      Seed: ({ seed }) => seed,
      State: ({ status }: SweepRow) => (status === 'missing' ? 'would run' : status),
    },
    7,
  );
  return `${tableText(table)}\n\n${counted(result.rows.length, 'cell')}, of which ${result.rows.filter(({ status }) => status === 'missing').length} would run.`;
}

async function queueText(folder: string): Promise<string> {
  const tasks = await activeTasks(folder);
  const running = tasks.filter(({ state }) => state === 'RUNNING').length;
  return tasks.length > 0
    ? ` On Slurm: ${counted(running, 'task')} running, ${tasks.length - running} waiting.`
    : '';
}

function inputsOf(cells: readonly SweepCell[]): string[] {
  const policies = new Set(cells.map(({ policy }) => policy.source));
  const graphs = new Set(cells.filter(({ graph }) => graph.sha256).map(({ graph }) => graph.source));
  const others = new Set(
    cells.flatMap(({ graph, rankingFile }) => [graph.table?.source ?? [], rankingFile?.source ?? []].flat()),
  );
  return [...simulationInputs([...policies]), ...graphs, ...others];
}

async function run(file: string, flags: Flags): Promise<void> {
  const { out } = flags;
  if (flags.cancel) return cancel(flags);
  const onSlurm = isOnSlurm(flags);
  const experiment = await readExperiment(file, terminal);
  const execute = executorOf(flags, experiment.slurm);
  const cells = await expand(experiment, dataFolder(flags.dataDir), terminal);
  // A wrong choice must show before the work.
  const hasPlots = experiment.figures ?? experiment.tables;
  const own = hasPlots ? await experiment.at([], () => listedBlocks(collect(experiment, cells, out))) : [];
  if (!flags.dryRun) recordTimeouts(out);
  if (flags.dryRun || flags.status) {
    const result = collect(experiment, cells, out);
    return flags.json
      ? printJson(result)
      : say(flags.dryRun ? planText(result) : statusText(result) + (await queueText(out)));
  }

  const folder = prepareReport(flags, 'sweep', [file, ...inputsOf(cells)]);
  checkRoomFor({ sections: [{ title: '', blocks: own }] }, folder);
  const open = cellsToRun(cells, out, flags.retry);
  note(`${counted(cells.length, 'cell')}, ${open.length} to run.`);
  await execute(open, out, terminal);
  if (flags.wait === false && open.length > 0) {
    note('The same command with --status shows how far it is, and without --no-wait it writes the results.');
    return;
  }
  const result = collect(experiment, cells, out);
  await publish(result, folder, flags);
  note(`Table:  ${join(out, 'results.csv')}`);
  const isMissing = result.rows.some(({ status }) => status === 'missing');
  if (isMissing)
    note(
      `Some cells are missing. The same command finishes them.${onSlurm ? `${await queueText(out)} Logs are in ${join(out, 'slurm')}.` : ''}`,
    );
  if (result.rows.some(({ message }) => message !== undefined)) process.exitCode = EXIT.failure;
  else if (result.rows.some(({ status }) => status !== 'ok')) process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'run every combination in an experiment file, here or on Slurm; run it again to resume',
  operands: [
    operand(
      '<experiment>',
      'a YAML file with graphs, policies and, optionally, rankings, thresholds, params and seeds',
    ),
  ],
  flags: [
    ...folderFlags('sweep'),
    shared.dataDir,
    flag('--dry-run', 'check the file and show what would run', { conflicts: ['status', 'cancel'] }),
    flag('--status', 'show how many cells are done, and run nothing'),
    flag('--retry', 'also run again the cells that failed or are partial'),
    executorFlag,
    shared.json,
    ...group(
      'On this machine',
      flag('--jobs <n>', 'how many cells at once (default: one per core, as far as memory allows)', {
        read: number,
      }),
      flag('--memory-limit <mb>', "for all jobs together (default: half the machine's, at most 8000)", {
        read: number,
      }),
    ),
    ...slurmFlags,
  ],
  examples: [
    'fbas-lab sweep experiment.yaml --out out/study --jobs 4',
    'fbas-lab sweep experiment.yaml --out out/study --executor slurm --time 2:00:00 --memory 8G',
  ],
  run,
};
