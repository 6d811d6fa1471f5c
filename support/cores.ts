import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { cgroupFolders, readIfPresent } from './cgroup.js';
import { InputError, quote } from './errors.js';

/** The tightest quota, in cores, on this process's group and on all groups above it. */
export function cgroupCores(root = '/'): number {
  const ofVersion2 = cgroupFolders(root).map((group) => readIfPresent(join(group, 'cpu.max')).split(' '));
  const ofVersion1 = cgroupFolders(root, 'cpu').map((group) =>
    ['cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((file) => readIfPresent(join(group, file))),
  );
  const quotas = [...ofVersion2, ...ofVersion1].map(([quota, period]) => Number(quota) / Number(period));
  // A group without a quota says "max" or -1.
  return Math.min(...quotas.filter((cores) => cores > 0));
}

/** How many threads of this process may compute at a time. Node's own count heeds the CPU affinity. */
export function allowedCores(
  env = process.env,
  ofMachine = availableParallelism(),
  quota = cgroupCores(),
): number {
  const { FBAS_LAB_CORES: asked, SLURM_CPUS_PER_TASK: ofTask, SLURM_CPUS_ON_NODE: ofJob } = env;
  if (asked && !/^[1-9]\d*$/.test(asked))
    throw new InputError(`FBAS_LAB_CORES must be a whole number of at least 1, not ${quote(asked)}`);
  const stated = [asked, ofTask, ofJob].map(Number).filter((cores) => cores >= 1);
  // Rounding a quota down would leave a part of it unused.
  return Math.min(ofMachine, Math.ceil(quota), ...stated);
}

/** The cores of one of several jobs. Each gets at least one, and none is left over. */
export function shareOfCores(cores: number, jobs: number, job: number): number {
  return Math.max(1, Math.floor((cores + job) / jobs));
}
