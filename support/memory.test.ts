import { expect, test } from 'vitest';
import { scratch } from '../testing/run.js';
import { cgroupLimit } from './memory.js';

test('the tightest limit of a group and its parents counts', () => {
  const root = scratch({
    'proc/self/cgroup': '0::/slurm/job_7/step_batch/task_0\n',
    'sys/fs/cgroup/slurm/memory.max': '64000000000\n',
    'sys/fs/cgroup/slurm/job_7/memory.max': '1048576000\n',
    'sys/fs/cgroup/slurm/job_8/memory.max': '1000\n',
    'sys/fs/cgroup/slurm/job_7/step_batch/task_0/memory.max': 'max\n',
  });
  expect(cgroupLimit(root)).toBe(1048576000);
});

test("a container's own group is the root, and other systems have none", () => {
  expect(cgroupLimit(scratch({ 'proc/self/cgroup': '0::/\n', 'sys/fs/cgroup/memory.high': '500\n' }))).toBe(
    500,
  );
  expect(cgroupLimit(scratch())).toBe(Infinity);
});
