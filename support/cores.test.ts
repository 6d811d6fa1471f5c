import { expect, test } from 'vitest';
import { scratch } from '../testing/run.js';
import { allowedCores, cgroupCores, shareOfCores } from './cores.js';

test('the tightest quota of a group and its parents counts, in both versions of cgroups', () => {
  const version2 = scratch({
    'proc/self/cgroup': '0::/slurm/job_7\n',
    'sys/fs/cgroup/slurm/cpu.max': '250000 100000\n',
    'sys/fs/cgroup/slurm/job_7/cpu.max': 'max 100000\n',
    'sys/fs/cgroup/slurm/job_8/cpu.max': '1000 100000\n',
  });
  const version1 = scratch({
    'proc/self/cgroup': '3:cpuset:/other\n2:cpu,cpuacct:/box\n',
    'sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n',
    'sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
    'sys/fs/cgroup/cpu/box/cpu.cfs_quota_us': '50000\n',
    'sys/fs/cgroup/cpu/box/cpu.cfs_period_us': '100000\n',
  });
  expect([version2, version1, scratch()].map((root) => cgroupCores(root))).toEqual([2.5, 0.5, Infinity]);
});

test.each([
  [{}, Infinity, 16],
  [{}, 0.5, 1],
  [{ SLURM_CPUS_PER_TASK: '4', SLURM_CPUS_ON_NODE: '8' }, Infinity, 4],
  [{ SLURM_CPUS_ON_NODE: '2' }, Infinity, 2],
  [{ SLURM_CPUS_PER_TASK: '', FBAS_LAB_CORES: '3' }, 8, 3],
  [{ FBAS_LAB_CORES: '64' }, Infinity, 16],
])('of 16 cores, %j and a quota of %d allow %d', (env, quota, cores) => {
  expect(allowedCores(env, 16, quota)).toBe(cores);
});

test('a number of cores that is none is refused', () => {
  expect(() => allowedCores({ FBAS_LAB_CORES: '0' })).toThrow(/FBAS_LAB_CORES must be/);
});

test('jobs share all the cores', () => {
  expect([0, 1, 2].map((job) => shareOfCores(8, 3, job))).toEqual([2, 3, 3]);
  expect([0, 1, 2].map((job) => shareOfCores(2, 3, job))).toEqual([1, 1, 1]);
});
