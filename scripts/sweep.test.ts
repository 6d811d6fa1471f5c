import { existsSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import { globSync } from 'tinyglobby';
import { beforeAll, describe, expect, test } from 'vitest';
import { policyChecksum } from '../simulations/runner/checksums.js';
import { input, SLURM } from '../testing/environment.js';
import { CLI, cli, cliWithoutFigures, readText, run, scratch, until } from '../testing/run.js';

// It stops at a cell of size 3 for as long as the file `hold` exists, which lets a test act midway.
const POLICY = `import { appendFileSync, existsSync } from 'node:fs';
import { sizeOf } from './helper.ts';
export default { configure({ node, neighbors, params }) {
  const hold = process.env.HOLD ?? '';
  const task = process.env.SLURM_ARRAY_JOB_ID + '_' + process.env.SLURM_ARRAY_TASK_ID;
  if (params.size === 3 && existsSync(hold)) appendFileSync(hold + '.reached', task + ' ');
  while (params.size === 3 && existsSync(hold));
  const validators = [node, ...neighbors(node).slice(0, sizeOf(params))];
  return { threshold: validators.length, validators };
} };`;
const study = () =>
  scratch({
    'study/experiment.yaml':
      'graphs: [graphs/*.txt, "barabasi-albert:n=12,m=3"]\npolicies: [random, ./own.ts]\nparams:\n  size: [2, 3]\nseeds: [1, 2]\n',
    'study/graphs/20300101.txt': readText(input('cascade.as-rel.txt')),
    'study/graphs/20310101.txt': '1|2|0\n2|3|0\n1|3|0\n1|4|-1\n',
    'study/own.ts': POLICY,
    'study/helper.ts': 'export const sizeOf = (params) => params.size;',
  });
const reference = study();
const OUT = 'out $HOME 100%';
// Users' shells and enclosing jobs set these, and none may hide a job or change its memory.
const SHELL = {
  SQUEUE_PARTITION: 'other',
  SQUEUE_STATES: 'FAILED',
  SCANCEL_PARTITION: 'other',
  SBATCH_WAIT: '1',
  SBATCH_MEM_PER_CPU: '1000',
  SLURM_MEM_PER_NODE: '64000',
};
const sweep = (cwd, ...flags) =>
  (cwd === reference ? cli : cliWithoutFigures)(['sweep', 'study/experiment.yaml', '--out', OUT, ...flags], {
    cwd,
    env: { ...SHELL, HOLD: join(cwd, 'hold') },
  });
const tableIn = (cwd) => readText(cwd, OUT, 'results.csv');
const cellsIn = (cwd) =>
  readdirSync(join(cwd, OUT, 'cells'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(cwd, OUT, 'cells', name));
const hold = (cwd) => writeFileSync(join(cwd, 'hold'), '');
const held = (cwd) => until(() => existsSync(join(cwd, 'hold.reached')));
const release = (cwd) => rmSync(join(cwd, 'hold'));

beforeAll(() => sweep(reference));

test('the table has a row for each cell, in order, with the values of simulate and analyze', async () => {
  const rows = parse(tableIn(reference), { columns: true });
  expect(rows).toHaveLength(24);
  expect(rows[3]).toMatchObject({
    graph: '20300101.txt',
    date: '2030-01-01',
    policy: 'random',
    param_size: '3',
    seed: '2',
    status: 'ok',
  });
  const network = await cli([
    'simulate',
    'random',
    '--graph',
    input('cascade.as-rel.txt'),
    '--param',
    'size=3',
    '--seed',
    '2',
  ]);
  const { topTier, minimalBlockingSets } = JSON.parse(
    (await cli(['analyze', '-', '--json'], { stdin: network.stdout })).stdout,
  );
  expect(rows[3]).toMatchObject({
    top_tier_size: String(topTier.length),
    blocking_count: minimalBlockingSets.count,
  });
  expect(readdirSync(join(reference, OUT, 'figures')).filter((name) => name.endsWith('.svg'))).toEqual([
    'by-graph.svg',
    'by-policy.svg',
    'by-size.svg',
  ]);
});

test('after kill -9 and damage to its files, the same command gives the same bytes', async () => {
  const cwd = study();
  hold(cwd);
  const running = sweep(cwd, '--jobs', '1');
  await held(cwd);
  running.child.kill('SIGKILL');
  // This also waits for the stuck cell's process, which holds the pipe open until it has ended itself.
  await running;
  release(cwd);
  const [cut, altered, kept] = cellsIn(cwd);
  writeFileSync(cut, readText(cut).slice(0, 100));
  writeFileSync(altered, readText(altered).replace('"nodes":7', '"nodes":8'));
  const { mtimeMs } = statSync(kept);
  expect((await sweep(cwd)).stderr).toMatch(/24 cells, 20 to run/);
  expect([tableIn(cwd), statSync(kept).mtimeMs]).toEqual([tableIn(reference), mtimeMs]);
});

test('a disk that takes no more is an error, and the same command finishes later', async () => {
  const cwd = study();
  const limited = await run(
    'sh',
    [
      '-c',
      'trap "" XFSZ; ulimit -f 1; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'sweep',
      'study/experiment.yaml',
      '--out',
      OUT,
    ],
    { cwd },
  );
  expect(limited).toMatchObject({ code: 1, stderr: expect.stringMatching(/cannot write/) });
  await sweep(cwd);
  expect(tableIn(cwd)).toBe(tableIn(reference));
});

test('two runs on one folder agree, and only changed inputs run again', async () => {
  const cwd = study();
  expect((await Promise.all([sweep(cwd), sweep(cwd)])).map(({ code }) => code)).toEqual([0, 0]);
  expect(tableIn(cwd)).toBe(tableIn(reference));
  writeFileSync(join(cwd, 'study/helper.ts'), 'export const sizeOf = () => 1;');
  expect((await sweep(cwd, '--dry-run')).stdout).toMatch(/24 cells, of which 12 would run/);
});

test("a policy's checksum follows its imports through links and absolute paths", () => {
  const cwd = scratch({ 'lib/p.js': "import './h.js';", 'lib/h.js': '1' });
  symlinkSync(join(cwd, 'lib/p.js'), join(cwd, 'link.js'));
  writeFileSync(join(cwd, 'absolute.js'), `import ${JSON.stringify(join(cwd, 'lib/h.js'))};`);
  writeFileSync(join(cwd, 'url.js'), `await import("${pathToFileURL(join(cwd, 'lib/h.js'))}");`);
  const checksums = () => ['link.js', 'absolute.js', 'url.js'].map((name) => policyChecksum(join(cwd, name)));
  const before = checksums();
  writeFileSync(join(cwd, 'lib/h.js'), '2');
  expect(checksums().map((checksum, i) => checksum === before[i])).toEqual([false, false, false]);
});

test.each([
  ['./h', 'h.cjs'],
  ['./h.mjs', 'h.mts'],
  ['#lib', 'h.js'],
])("a policy's checksum follows an import of %s to %s", (name, file) => {
  const cwd = scratch({
    'package.json': '{"imports":{"#lib":"./h.js"}}',
    'p.ts': `import '${name}';`,
    [file]: '1',
  });
  const before = policyChecksum(join(cwd, 'p.ts'));
  writeFileSync(join(cwd, file), '2');
  expect(policyChecksum(join(cwd, 'p.ts'))).not.toBe(before);
});

test('what was assumed of a graph too large to check ahead stands in its rows', async () => {
  const cwd = scratch({
    'study/experiment.yaml': 'graphs: big.csv\npolicies: ideal-open',
    'study/big.csv': '1,2\n2,3\n'.repeat(70_000),
  });
  await sweep(cwd);
  expect(tableIn(cwd)).toContain('edges were read as directed');
});

test('a row says so if its threshold had no effect', async () => {
  const cwd = scratch({ 'study/experiment.yaml': 'graphs: complete\npolicies: super-safe\nthresholds: 0.6' });
  expect((await sweep(cwd)).code).toBe(0);
  expect(tableIn(cwd)).toContain('the threshold had no effect');
});

test("a policy's entry can give it a label, and parameters in place of the experiment's", async () => {
  const cwd = scratch({
    'study/experiment.yaml': `graphs: "complete:n=9"
params: { size: [2, 3] }
policies:
  - random
  - { policy: random, params: { size: 5 }, label: Five }
  - { policy: random, params: { size: 6 } }`,
  });
  expect((await sweep(cwd)).code).toBe(0);
  const rows = parse(tableIn(cwd), { columns: true });
  expect(rows.map(({ policy, param_size }) => `${policy}: ${param_size}`)).toEqual([
    'random: 2',
    'random: 3',
    'Five: 5',
    'random (size=6): 6',
  ]);
  expect(rows.map((row) => row.quorum_set_max_size - rows[0].quorum_set_max_size)).toEqual([0, 1, 3, 4]);
});

test('Ctrl-C writes what there is, with the rest marked missing', async () => {
  const cwd = study();
  hold(cwd);
  const running = sweep(cwd, '--jobs', '1');
  await held(cwd);
  running.child.kill('SIGINT');
  expect(await running).toMatchObject({ code: 3, stdout: expect.stringMatching(/6 ok, 18 missing/) });
});

test('a cell that throws, hangs, exits or runs out of memory becomes a row', async () => {
  const faults = {
    throws: 'throw new Error("=no idea")',
    hangs: 'for (;;);',
    exits: 'process.exit(7)',
    dies: 'process.kill(process.pid, "SIGKILL")',
    hoards: 'for (const all = []; ; ) all.push(Buffer.alloc(1e7, 1));',
  };
  const cwd = scratch({
    ...Object.fromEntries(
      Object.entries(faults).map(([name, code]) => [
        `study/${name}.mjs`,
        `export default { configure() { ${code} } };`,
      ]),
    ),
    'study/experiment.yaml': `graphs: "complete:n=4"\npolicies: [${Object.keys(faults).map((name) => `${name}.mjs`)}, ideal-open]\ncellTimeout: 8\nanalysis: { memoryLimit: 300 }`,
  });
  expect((await sweep(cwd)).code).toBe(1);
  expect(
    parse(tableIn(cwd), { columns: true }).map(({ status, message }) => `${status}: ${message}`),
  ).toEqual([
    expect.stringMatching(/^failed: throws\.mjs:1: .*=no idea/),
    'timed-out: no result within 8 s',
    expect.stringMatching(/^failed: exits\.mjs:1: policy "exits" .* called process\.exit/),
    'failed: its process ended with SIGKILL',
    expect.stringMatching(/^out-of-memory/),
    'ok: ',
  ]);
});

test.each([
  [
    'graphs: [complete]\npolices: [random]',
    /line 2 \(polices\): unknown key "polices". Did you mean "policies"/,
  ],
  ['graphs: [complete]\npolicies:\n  - random\n  - randm', /line 4 \(policies\): unknown policy "randm"/],
  ['graphs: [none/*.bz2]\npolicies: random', /line 1 \(graphs\): no file matches/],
  ['graphs: [barabasi-albert:n=20,m=3]\npolicies: random', /in quotes/],
  ['graphs: bad.txt\npolicies: random', /bad\.txt, line 2/],
  ['graphs: complete\npolicies: random\nthresholds: [0.5, 67]', /line 3 \(thresholds\): .*(at most 1|<=1)/],
  ['graphs: complete\npolicies: random\nparams: { size: [2, 0.5] }', /line 3 \(params\): the parameter size/],
  ['graphs: complete\npolicies: random\nparams: { sise: 2 }', /Did you mean "size"/],
  ['graphs: complete\npolicies: random\nseeds: 1..999999999', /limit of 500,000 cells/],
  ['graphs: [complete\npolicies: random', /line 2: not valid YAML/],
  ['graphs: complete\npolicies:\n- random\n- { policy: random, lable: A }', /line 4 .*Did you mean "label"/],
  ['graphs: complete\npolicies: { label: A }', /line 2 .*expected a policy's name or file/],
  [
    'graphs: complete\npolicies: [random, { policy: super-safe, label: random }]',
    /two policies are called "random"/,
  ],
  [
    'graphs: complete\npolicies: [random, { policy: super-safe, params: { size: 2 } }]',
    /unknown parameter "size"/,
  ],
  [
    'graphs: complete\npolicies:\n- policy: random\n  params: { size: 0.5 }',
    /line 4 \(policies.params\): the parameter size/,
  ],
  ['policies: random', /\(graphs\): a list is needed/],
])('experiment file %# is refused before any work', async (text, message) => {
  const cwd = scratch({ 'study/experiment.yaml': text, 'study/bad.txt': '1|2|0\n3|4|x' });
  expect(await sweep(cwd)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, OUT))).toBe(false);
});

test('an experiment file may have empty keys, and a legacy encoding is pointed out', async () => {
  const text = 'title: Société\ngraphs: complete\npolicies: random\nparams:\n  # size: 3\nanalysis:\n';
  const { stdout, stderr } = await sweep(
    scratch({ 'study/experiment.yaml': Buffer.from(text, 'latin1') }),
    '--dry-run',
    '--json',
  );
  expect([JSON.parse(stdout).title, stderr]).toEqual([
    'Société',
    expect.stringMatching(/line 1 is not UTF-8/),
  ]);
});

describe.skipIf(!SLURM)('on Slurm', () => {
  const onSlurm = (cwd, ...flags) => sweep(cwd, '--executor', 'slurm', ...flags);

  test('a task that is cancelled midway leaves cells missing, and only those are submitted again', async () => {
    const cwd = study();
    hold(cwd);
    const running = onSlurm(cwd, '--partition', 'other', '--account', 'lab', '--time', '5', '--memory', '1G');
    await until(() => existsSync(join(cwd, 'hold.reached')) && readText(cwd, 'hold.reached') !== '');
    const [job] = readText(cwd, 'hold.reached').split(' ');
    const { stdout } = await run('scontrol', ['show', 'job', job]);
    for (const setting of ['Partition=other', 'Account=lab', 'TimeLimit=00:05:00', 'MinMemoryNode=1G'])
      expect(stdout).toContain(setting);
    expect(await run('scancel', [job])).toMatchObject({ code: 0, stderr: '' });
    await until(async () => /JobState=CANCELLED/.test((await run('scontrol', ['show', 'job', job])).stdout));
    release(cwd);
    const first = await running;
    expect(first.stderr.match(/Submitted job/g)).toHaveLength(2);
    const [, missing] = /(\d+) missing/.exec(first.stdout);
    expect([first.code, Number(missing) < 24]).toEqual([3, true]);
    expect((await onSlurm(cwd)).stderr).toContain(`24 cells, ${missing} to run`);
    expect(tableIn(cwd)).toBe(tableIn(reference));
  });

  test('a user can leave, look, cancel and come back', async () => {
    const cwd = study();
    hold(cwd);
    expect((await onSlurm(cwd, '--no-wait')).code).toBe(0);
    await held(cwd);
    expect((await onSlurm(cwd, '--no-wait')).stderr).not.toMatch(/Submitted/);
    expect((await sweep(cwd, '--status')).stdout).toMatch(/missing.*On Slurm: [12] tasks? running/);
    expect((await sweep(cwd, '--cancel')).stderr).toMatch(/Cancelled [1-6] task/);
    const logs = globSync('slurm/*/*.log', { cwd: join(cwd, OUT) }).map((log) => readText(cwd, OUT, log));
    expect(logs.join()).toContain('Each cell may take 750 MB.');
    release(cwd);
    expect((await onSlurm(cwd)).code).toBe(0);
    expect(tableIn(cwd)).toBe(tableIn(reference));
  });

  test("sbatch's refusal is passed on", async () => {
    expect(await onSlurm(study(), '--partition', 'nowhere')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/invalid partition/i),
    });
  });
});
