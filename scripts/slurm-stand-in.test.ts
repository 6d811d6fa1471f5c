// What a real Slurm shows only after minutes, or only with several clusters. Its words are those of Slurm 22.05.
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { cliWithoutFigures, readText, scratch } from '../testing/run.js';

// It runs the tasks at once, so the queue is always empty.
const RUN_TASKS = `for word; do case $word in --array=0-*) last=\${word#*0-};; --chdir=*) cd "\${word#*=}";; esac; done
eval "$BEFORE"
for i in $(seq 0 $last); do SLURM_ARRAY_TASK_ID=$i sh task.sh >>task-$i.log 2>&1; done
eval "$AFTER"
echo 7`;

// At size 2 it does what Slurm does at the time limit.
const POLICY = `import { writeSync } from 'node:fs';
export default { configure({ node, params }) {
  if (params.size === 2 && process.env.OUTLAST) {
    writeSync(1, 'slurmstepd-vm: error: *** JOB 7 ON vm CANCELLED AT 2030-01-01T00:00:00 DUE TO TIME LIMIT ***\\n');
    process.kill(process.ppid, 'SIGKILL');
    process.kill(process.pid, 'SIGKILL');
  }
  return { threshold: 1, validators: [node] };
} };`;

function study(sizes, cellsPerTask) {
  const bodies = { sbatch: RUN_TASKS, squeue: '', scontrol: '' };
  const cwd = scratch({
    'e.yaml': `graphs: "complete:n=3"\npolicies: ./p.mjs\nparams: { size: [${sizes}] }\nslurm: { cellsPerTask: ${cellsPerTask} }`,
    'p.mjs': POLICY,
    ...Object.fromEntries(
      Object.entries(bodies).map(([name, body]) => [
        `bin/${name}`,
        `#!/bin/sh\necho "${name} $1" >>"$STUDY/calls"\n${body}\n`,
      ]),
    ),
  });
  for (const name of Object.keys(bodies)) chmodSync(join(cwd, 'bin', name), 0o755);
  const PATH = join(cwd, 'bin') + delimiter + process.env.PATH;
  const sweep = (env, ...flags) =>
    cliWithoutFigures(['sweep', 'e.yaml', '--out', 'out', '--executor', 'slurm', ...flags], {
      cwd,
      env: { PATH, STUDY: cwd, ...env },
    });
  return { cwd, sweep, env: { PATH, STUDY: cwd } };
}

test('a cell that outlasts --time becomes a row, and holds up no others', async () => {
  const { cwd, sweep } = study([1, 2, 3], 3);
  const { code, stdout, stderr } = await sweep({ OUTLAST: '1' });
  expect([code, stdout]).toEqual([1, expect.stringContaining('2 ok, 1 timed-out')]);
  expect(stderr).toMatch(/3 cells in 1 task[^]*2 cells in 2 tasks[^]*outlasted Slurm's time limit/);
  expect(readText(cwd, 'out/results.csv')).toContain('--retry and a longer --time');
  await sweep({}, '--retry', '--no-wait');
  expect((await sweep({}, '--status')).stdout).toContain('3 cells: 3 ok.');
});

test('a full queue is reported at once, and then filled in waves', async () => {
  const { cwd, sweep } = study([1, 2, 3], 1);
  const full = 'echo "sbatch: error: Slurm job queue full, sleeping and retrying" >&2; exec sleep 120';
  const first = await sweep(
    { BEFORE: `if [ $last -gt 0 ] || [ -e ../../cells ]; then ${full}; fi` },
    '--no-wait',
  );
  expect(first).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/1 cell in 1 task[^]*full \(MaxJobCount\), with no room for 2 cells/),
  });
  expect(readdirSync(join(cwd, 'out/slurm'))).toHaveLength(1);
  const limit = 'echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1';
  const second = await sweep({ BEFORE: `if [ $last -gt 0 ] || mkdir ../../refused; then ${limit}; fi` });
  expect(second).toMatchObject({ code: 0, stderr: expect.stringMatching(/warning: .*QOSMaxSubmitJob/) });
});

test('a comparison on Slurm is that of this machine, and finds files relative to the command', async () => {
  const { cwd, env } = study([1], 1);
  const compare = (...flags) =>
    cliWithoutFigures(['compare', 'p.mjs', 'random', '--nodes', '6', '--json', ...flags], { cwd, env });
  const [there, here] = [await compare('--executor', 'slurm'), await compare('--out', 'here')];
  expect(there.stderr).toContain('2 cells in 2 tasks');
  expect([there.code, there.stdout]).toEqual([0, here.stdout]);
});

test('a job is looked for on the cluster that it went to', async () => {
  const { cwd, sweep } = study([1], 1);
  await sweep({ SBATCH_CLUSTERS: 'far' }, '--no-wait');
  await sweep({ SLURM_CLUSTERS: 'near' }, '--status');
  expect(readText(cwd, 'calls')).toBe(
    'scontrol --clusters=far\nsbatch --clusters=far\nsqueue --clusters=far\n',
  );
});

test('a cell whose file appears after its task has ended is not missing', async () => {
  const { cwd, sweep } = study([1], 1);
  const AFTER = 'cd ../..; mv cells late; (sleep 1; mv late cells) >/dev/null 2>&1 &';
  expect((await sweep({ AFTER })).code).toBe(0);
  expect(existsSync(join(cwd, 'out/late'))).toBe(false);
});
