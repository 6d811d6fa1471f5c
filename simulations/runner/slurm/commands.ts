// All that is said to Slurm. It needs no accounting: the queue says what runs, and the folder what is done.
import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { codeOf, messageOf, RunError } from '../../../support/errors.js';

const DEFAULT_MAX_ARRAY_SIZE = 1001;

// Defaults such as SBATCH_QOS are the user's to set, but not these.
const MISLEADING_VARIABLES = [
  // They filter what is listed and cancelled.
  /^(SQUEUE|SCANCEL|SCONTROL)_/,
  // Clusters are named by flag, as each batch has recorded them.
  /^(SBATCH|SLURM)_CLUSTERS$/,
  // Inside another job, they describe that job's grant, and a task would inherit them.
  /^SLURM_MEM_PER_/,
  // They would make sbatch wait for the job, and take Slurm's messages out of the log.
  /^SBATCH_(WAIT|ERROR)$/,
];

// With these words, sbatch begins two minutes of retries.
const RETRYING = /sleeping and retrying|temporarily disabled, retrying/;
const SUBMIT_LIMIT = /\w*MaxSubmitJob\w*/;

/** The cluster takes no more jobs for now. The message is the name of the limit. */
export class QueueFull extends RunError {}

/** The value for --clusters, or '' for the machine's own. */
export type Clusters = string;

/** Where sbatch would send a job from the user's shell. */
export function chosenClusters(): Clusters {
  return process.env.SLURM_CLUSTERS || process.env.SBATCH_CLUSTERS || '';
}

function failureOf(program: string, error: Error, stderr: string): RunError {
  if (codeOf(error) === 'ENOENT')
    return new RunError(`${program} was not found: run this on a machine that can submit Slurm jobs`, {
      cause: error,
    });
  const limit = RETRYING.test(stderr) ? 'MaxJobCount' : SUBMIT_LIMIT.exec(stderr)?.[0];
  if (limit !== undefined) return new QueueFull(limit);
  return new RunError(`${program} failed: ${stderr.trim() || messageOf(error)}`, { cause: error });
}

export function slurm(program: string, clusters: Clusters, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !MISLEADING_VARIABLES.some((each) => each.test(name))),
  );
  const words = clusters === '' ? args : [`--clusters=${clusters}`, ...args];
  return new Promise((resolve, reject) => {
    const child = execFile(program, words, { env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (error) reject(failureOf(program, error, stderr));
      else resolve(stdout);
    });
    let said = '';
    child.stderr?.on('data', (text: string) => {
      said += text;
      if (!RETRYING.test(said)) return;
      child.kill();
      // A site's wrapper around sbatch may leave a process behind that holds the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    });
  });
}

/** How many tasks one job array may have. */
export async function maxArraySize(clusters: Clusters): Promise<number> {
  // scontrol speaks to one cluster at a time.
  const sizes = clusters.split(',').map(async (cluster) => {
    const config = await slurm('scontrol', cluster, ['show', 'config']).catch(() => '');
    const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_MAX_ARRAY_SIZE);
    return Math.min(size, Number(/max_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity));
  });
  const size = Math.min(...(await Promise.all(sizes)));
  if (size === 0) throw new RunError('this cluster has job arrays turned off (MaxArraySize is 0)');
  return size;
}

export interface QueuedTask {
  jobName: string;
  index: number;
  state: string;
  clusters: Clusters;
}

/** The user's tasks that have not ended. */
export async function queuedTasks(clusters: Clusters): Promise<QueuedTask[]> {
  const lines = await slurm('squeue', clusters, [
    '--noheader',
    '--all',
    '--array',
    `--user=${userInfo().username}`,
    '--format=%K|%T|%j',
  ]);
  return Array.from(lines.matchAll(/^\s*(\d+)\|(\w+)\|(.*?)\s*$/gm), ([, index, state, jobName]) => ({
    jobName,
    index: Number(index),
    state,
    clusters,
  }));
}
