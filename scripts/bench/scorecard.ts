// The fresh trial beside a release's sweep. Jobs are processes of their own, so their cost is read from Linux's /proc.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readIfPresent } from '../../support/cgroup.js';
import { writeAtomically } from '../../support/files.js';
import { builtFile } from '../../support/installation.js';
import { EXIT } from '../command-line/terminal.js';
import { type Benchmark, memoryText, type Measurement, ratioText, secondsText } from './measure.js';

const TICKS_A_SECOND = 100;
const TIME_LIMIT = 10;
/** A release spends the whole time limit on many graphs under Higher-Tier Neighbors, so only every so many are taken. */
const EVERY = { 'symmetry-mirroring': 1, 'higher-tier-neighbors': 6 };
const MIRRORING_FILE = `export default {
  name: 'mirroring-file',
  configure({ node, neighbors, rank, quorumSetOf, thresholdFor }) {
    const own = rank(node);
    const higher = [];
    const peers = [];
    for (const other of neighbors(node)) {
      const theirs = rank(other);
      if (theirs >= 2 * own) higher.push(other);
      else if (2 * theirs > own) peers.push(other);
    }
    const picked = higher.length > 0 ? higher : peers;
    const all = new Set([node, ...picked]);
    for (const other of picked) {
      const { validators } = quorumSetOf(other);
      if (validators.includes(node)) for (const id of validators) all.add(id);
    }
    return { threshold: thresholdFor(all.size), validators: [...all] };
  },
};
`;

/** Empty, if the process has ended. */
const procFile = (path: string): string => readIfPresent(`/proc/${path}`);

/** Of all processes below this one that have ended. */
function childrenCpuSeconds(): number {
  const fields = procFile('self/stat')
    .replace(/^.*\) /, '')
    .split(' ');
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}

function peakOfJobs(pid: string): number {
  const jobs = procFile(`${pid}/task/${pid}/children`).split(' ').filter(Boolean);
  const peaks = jobs.map((job) => Number(/VmHWM:\s*(\d+)/.exec(procFile(`${job}/status`))?.[1] ?? 0));
  return (Math.max(0, ...peaks) * 1024) / 1e6;
}

async function measureJobs(args: string[], cache: string): Promise<Measurement & { cpu: number }> {
  const [start, cpuBefore] = [performance.now(), childrenCpuSeconds()];
  const env = { ...process.env, FBAS_LAB_CACHE: cache };
  const child = spawn(process.execPath, args, { stdio: 'ignore', env });
  let megabytes = 0;
  const timer = setInterval(() => (megabytes = Math.max(megabytes, peakOfJobs(String(child.pid)))), 100);
  const [status] = (await once(child, 'close')) as [number | null];
  clearInterval(timer);
  if (status !== 0 && status !== EXIT.partial)
    throw new Error(`node ${args.join(' ')} ended with ${String(status)}`);
  return {
    seconds: (performance.now() - start) / 1000,
    cpu: childrenCpuSeconds() - cpuBefore,
    megabytes,
    stdout: '',
  };
}

/** Whole runs into an empty folder, the report included. */
export const scorecards: Benchmark = async function* ({ folder, dataDir, release }) {
  yield ['Run', 'CPU', 'Wall time', 'Largest job', 'Ratio'];
  const graphs = resolve(dataDir, 'caida-may-september');
  if (!existsSync(graphs) || !existsSync('/proc/self/stat')) return;
  type Run = Awaited<ReturnType<typeof measureJobs>>;
  let runs = 0;
  const run = (args: string[], cache: string, jobs = 1): Promise<Run> =>
    measureJobs(
      [...args, '--jobs', String(jobs), '--out', join(folder, `scorecard-${runs++}`)],
      join(folder, cache),
    );
  const filesOf = (every: number): string[] =>
    readdirSync(graphs)
      .sort()
      .filter((_, i) => i % every === 0)
      .map((name) => join(graphs, name));
  const fresh = (policy: string, cache: string, jobs = 1, every = 1): Promise<Run> => {
    const flags = [
      ...filesOf(every).flatMap((file) => ['--graph', file]),
      '--time-limit',
      String(TIME_LIMIT),
    ];
    return run([builtFile('scripts/cli.js'), 'compare', policy, ...flags], cache, jobs);
  };
  const row = (name: string, done: Run, ratio = '–'): string[] => [
    name,
    `${done.cpu.toFixed(1)} s`,
    secondsText(done),
    memoryText(done),
    ratio,
  ];

  const cached = new Map<string, Run>();
  for (const [policy, every] of Object.entries(EVERY)) {
    const file = join(folder, `${policy}.yaml`);
    writeAtomically(
      file,
      JSON.stringify({ graphs: filesOf(every), policies: policy, analysis: { timeLimit: TIME_LIMIT } }),
    );
    const old = release === undefined ? undefined : await run([release, 'sweep', file], 'unused');
    if (old) yield row(`${policy}, the release's sweep`, old);
    for (const name of ['first run', 'with the cache']) {
      const done = await fresh(policy, `cache-${policy}`, 1, every);
      cached.set(policy, done);
      yield row(`${policy}, ${name}`, done, old && `${ratioText(old.cpu / done.cpu)} quicker in CPU`);
    }
  }
  const builtIn = cached.get('symmetry-mirroring') as Run;
  const file = join(folder, 'mirroring-file.mjs');
  writeAtomically(file, MIRRORING_FILE);
  const own = await fresh(file, 'cache-symmetry-mirroring');
  yield row(
    'mirroring as a file, with the cache',
    own,
    `${ratioText(own.cpu / builtIn.cpu)} the built-in's CPU`,
  );
  const two = await fresh('symmetry-mirroring', 'cache-symmetry-mirroring', 2);
  yield row(
    'symmetry-mirroring, two jobs, with the cache',
    two,
    `${ratioText(builtIn.seconds / two.seconds)} quicker than one`,
  );
};
