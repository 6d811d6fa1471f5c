import { expect, test } from 'vitest';
import { formatStellarbeat } from '../datasets/networks/stellarbeat.js';
import { input } from '../testing/environment.js';
import { cli, scratch, until } from '../testing/run.js';
import { tangled } from '../testing/systems.js';

const five = input('five-nodes.json');
const hard = [...formatStellarbeat(tangled(90))].join('');

test('simulate feeds analyze, whose summary says who can halt and split the network', async () => {
  const network = await cli(['simulate', 'all-neighbors', '--graph', input('cascade.as-rel.txt')]);
  const { stdout, code } = await cli(['analyze', '-'], { stdin: network.stdout });
  expect(code).toBe(0);
  expect(stdout).toMatch(/Safe\? +Yes/);
  expect(stdout).toMatch(/1 node can halt it: 2\.\n +round 1 takes down 0\n +round 2 takes down 1\n/);
  expect(stdout).toMatch(/Minimal splitting sets of the core: 14/);
});

test('--list streams valid JSON, smallest sets first', async () => {
  const listed = async (length) =>
    JSON.parse((await cli(['analyze', five, '--json', '--list', length])).stdout).minimalBlockingSets.sets;
  expect(await listed('1')).toEqual([['0']]);
  expect(await listed('all')).toHaveLength(5);
});

test('--list all refuses an absurd size by its count', async () => {
  const network = await cli(['simulate', 'ideal-open', '--nodes', '46']);
  expect(await cli(['analyze', '-', '--list', 'all'], { stdin: network.stdout })).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/511,738,760,544/),
  });
});

test('a time limit gives a partial result and exit 3', async () => {
  const { code, stdout } = await cli(['analyze', '-', '--time-limit', '1.5'], { stdin: hard });
  expect(code).toBe(3);
  expect(stdout).toMatch(/Minimal blocking sets: PARTIAL/);
});

test('Ctrl-C gives a partial result and exit 3', async () => {
  const running = cli(['analyze', '-', '--json'], { stdin: hard });
  await until(() => running.output.stderr !== '');
  running.child.kill('SIGINT');
  const { code, stdout } = await running;
  expect(code).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({
    partial: true,
    minimalBlockingSets: { complete: false, smallest: { example: expect.any(Array) } },
  });
});

test('a small analysis loads no figure, solver or help code', async () => {
  const hooks = `export function resolve(name, context, next) { process._rawDebug(name); return next(name, context); }`;
  const register = `import { register } from 'node:module'; register(${JSON.stringify(`data:text/javascript,${hooks}`)});`;
  const { code, stderr } = await cli(['analyze', five], {
    cwd: scratch({ 'spy.mjs': register }),
    env: { NODE_OPTIONS: '--import ./spy.mjs' },
  });
  expect(code).toBe(0);
  expect(stderr).toMatch(/quick-yargs/);
  expect(stderr).not.toMatch(/vega|pdfkit|resvg|solver|clingo|graphology|zod|string-width|cliui/);
});

test.each([
  [['simulate', 'higher-tier-neighbours', '--nodes', '4'], /Did you mean "higher-tier-neighbors"/],
  [
    ['simulate', 'higher-tier-neighbors', '--nodes', '4', '--param', 'tierfactor=3'],
    /Did you mean "tierFactor"/,
  ],
  [['simulate', 'ideal-open', '--nodes', '4', '--threshold', '67'], /share above 0 and at most 1/],
  [['simulate', 'ideal-open', '--nodes', '0'], /at least 1|from 1/],
  [['simulate', 'ideal-open'], /--graph/],
  [['simulate', 'ideal-open', '--graph', 'missing.txt'], /missing\.txt: no such file/],
  [['analyze', five, '--jsno'], /Did you mean --json/],
  [['analyze', five, '--only', 'blockng'], /Did you mean "blocking"/],
  [['analyze', five, '--crashed', '9'], /unknown node "9"/],
  [['analyze', five, '--time-limit', 'soon'], /must be a number/],
  [['analyze', five, '--out', 'x'], /Did you mean --report/],
  [['simulate', 'ideal-open', 'graph.txt'], /needs a flag: .*--graph/],
  [['diff', five], /--quorum-set/],
  [['analyse'], /Did you mean analyze/],
])('%j is bad usage', async (args, message) => {
  expect(await cli(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a certain halt is 1, and an impossible one 0', async () => {
  const { stdout } = await cli(['analyze', five, '--failure-probability', '0,1']);
  expect(stdout.replace(/\s+/g, ' ')).toContain('0 at p = 0, 1 at p = 1');
});
