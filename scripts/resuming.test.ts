import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compare } from '../simulations/studies/compare.js';
import { evolveScenario } from '../simulations/studies/scenarios/evolve.js';
import { cli, cliWithoutFigures, readJson, readText, scratch, until } from '../testing/run.js';

// It logs its runs and remembers the first network that it saw. While the file `hold` exists, it stops in the
// run whose number is there.
const POLICY = `import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
let first, last;
export default { configure({ nodes, random }) {
  first ??= nodes.length;
  if (last !== nodes && process.env.LOG) {
    appendFileSync('runs', '.');
    const isHeld = () => existsSync('hold') && readFileSync('hold', 'utf8') === String(readFileSync('runs').length);
    while (isHeld()) writeFileSync('held', '');
  }
  last = nodes;
  const extra = Number(process.env.EXTRA ?? 0);
  return { threshold: first - 1 + extra - Number(random() < 0.3), validators: nodes };
} };`;
const GRAPHS = [5, 6, 7, 8].map((n) => `complete:n=${n}`);
const COMPARE = ['compare', 'ideal-open', 'p.mjs', 'super-safe', '--nodes', '6', '--runs', '4'];
const EVOLVE = ['scenario', 'evolve', ...GRAPHS, '--policy', 'p.mjs'];

const start = (args, cwd, env = {}, command = cliWithoutFigures) =>
  command([...args, '--out', 'out'], { cwd, env: { LOG: '1', ...env } });
const resultIn = (cwd) => readJson(cwd, 'out/result.json');
const runsIn = (cwd) => readText(cwd, 'runs').length;

/** What the library gives, in this process and without saving. */
async function expected(args, cwd) {
  const policy = join(cwd, 'p.mjs');
  const result = await (args === COMPARE
    ? compare(['ideal-open', policy, 'super-safe'], { nodes: 6, runs: 4 })
    : evolveScenario(policy, GRAPHS, {}));
  return JSON.parse(JSON.stringify(result));
}

async function stopped(args, run, signal, command) {
  const cwd = scratch({ 'p.mjs': POLICY, hold: String(run) });
  const running = start(args, cwd, {}, command);
  await until(() => existsSync(join(cwd, 'held')) || running.child.exitCode !== null);
  running.child.kill(signal);
  const ended = await running;
  for (const name of ['hold', 'runs']) rmSync(join(cwd, name));
  return { cwd, ...ended };
}

test('after kill -9, a comparison runs only the seeds that are missing', async () => {
  const { cwd } = await stopped(COMPARE, 3, 'SIGKILL');
  const { code, stderr } = await start([...COMPARE, '--jobs', '2'], cwd);
  expect([code, runsIn(cwd), stderr]).toEqual([0, 2, expect.stringContaining('Reusing 3 saved results')]);
  expect(resultIn(cwd)).toEqual(await expected(COMPARE, cwd));
});

test('Ctrl-C leaves a comparison that says what it lacks, and damaged files are made again', async () => {
  const { cwd, code, stdout } = await stopped(COMPARE, 3, 'SIGINT');
  expect([code, stdout]).toEqual([3, expect.stringContaining('Unfinished: this result lacks')]);
  const { runs, unfinished, unbeaten } = resultIn(cwd);
  expect([runs.length, unfinished, unbeaten]).toEqual([3, ['p', 'super-safe'], undefined]);
  // The outcome of ideal-open stays whole, and must not vouch for its lost run.
  for (const name of readdirSync(join(cwd, 'out/cells'))) {
    const text = readText(cwd, 'out/cells', name);
    writeFileSync(join(cwd, 'out/cells', name), text.replace('"seed":0', '"seed":9'));
  }
  await start(COMPARE, cwd);
  expect(resultIn(cwd)).toEqual(await expected(COMPARE, cwd));
});

test('after kill -9, an evolution goes on with what its policy remembered', async () => {
  // Each graph has a fresh start and a carried-over run.
  const { cwd } = await stopped(EVOLVE, 6, 'SIGKILL');
  await start(EVOLVE, cwd);
  // Two runs are repeated, the third fresh start is reused, and three runs are new.
  expect(runsIn(cwd)).toBe(5);
  expect(resultIn(cwd)).toEqual(await expected(EVOLVE, cwd));
  expect(existsSync(join(cwd, 'out/cells'))).toBe(false);
});

test('Ctrl-C draws the graphs that are done, and a policy that does not repeat starts again', async () => {
  const { cwd, code } = await stopped(EVOLVE, 5, 'SIGINT', cli);
  expect([code, resultIn(cwd).unfinished]).toEqual([3, GRAPHS.slice(2)]);
  expect(readText(cwd, 'out/index.html')).toContain('A network through time (unfinished)');
  const other = scratch({ 'p.mjs': POLICY });
  expect((await start(EVOLVE, cwd, { EXTRA: '1' })).stderr).toContain('the run starts again');
  await start([...EVOLVE, '--jobs', '2'], other, { EXTRA: '1' });
  expect(readText(cwd, 'out/result.json')).toBe(readText(other, 'out/result.json'));
});

test('after a finished comparison, only built-in policies are reused', async () => {
  const cwd = scratch({ 'p.mjs': POLICY });
  await start(COMPARE, cwd);
  const before = resultIn(cwd);
  expect((await start(COMPARE, cwd, { EXTRA: '1' })).stderr).toContain('Reusing 2 saved results');
  expect(resultIn(cwd).runs[1].buffers).not.toEqual(before.runs[1].buffers);
});

test('a graph can come from standard input', async () => {
  const args = ['compare', 'all-neighbors', '--graph', '-', '--undirected', '--json'];
  const { code, stdout } = await cliWithoutFigures(args, { stdin: 'a b\nb c\nc a\n' });
  expect([code, JSON.parse(stdout).runs[0].buffers.topTier]).toEqual([0, 3]);
});
