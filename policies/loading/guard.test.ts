import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Stage } from '../../simulations/studies/scenarios/stage.js';
import { simulate } from '../../simulations/simulator/simulate.js';
import { cli, cliWithoutFigures, readText, scratch, until } from '../../testing/run.js';

const policy = (top, turn = '') =>
  `${top}\nexport default { name: 'mine', configure({ node }) {\n${turn}\nreturn { threshold: 1, validators: [node] }; } };`;
const EXPERIMENT = 'graphs: "complete:n=3"\npolicies: [./p.mjs, ideal-open]\n';

test.each([
  ['in a turn', policy('', 'process.exit(0);'), /p\.mjs:3: policy "mine" failed for node "\d" in round 1/],
  ['and catches', policy('', 'try { process.exit(); } catch {}'), /p\.mjs:3: policy "mine" failed/],
  ['by import', policy('import { exit } from "node:process";', 'exit(0);'), /policy "mine" failed/],
  ['from a timer', policy('', 'setTimeout(process.exit, 30);'), /policy "mine" failed after a turn/],
  ['while loading', policy('process.exit(0);'), /p\.mjs:1: cannot load/],
  ['from a timer set while loading', policy('setTimeout(() => process.exit(), 30);'), /p\.mjs:1: cannot/],
  ['while it awaits', policy('await new Promise(() => setTimeout(process.exit));'), /p\.mjs: cannot load/],
])('a policy that exits %s fails', async (_, text, message) => {
  const error = await simulate(join(scratch({ 'p.mjs': text }), 'p.mjs'), { nodes: 2 }).catch((e) => e);
  expect(error.message).toMatch(message);
  expect([error.name, error.message]).toEqual(['RunError', expect.stringContaining('called process.exit')]);
});

test('so does a policy that is given as an object', () =>
  expect(simulate({ name: 'x', configure: () => process.exit() }, { nodes: 2 })).rejects.toThrow(
    /policy "x" failed .* called process.exit/,
  ));

test('an exit costs a sweep only its cell, and one long after the run still fails the command', async () => {
  const cwd = scratch({
    'p.mjs': policy('', 'process.exit(0);'),
    'late.mjs': policy('', 'setTimeout(() => process.exit(0), 1100);'),
    'e.yaml': EXPERIMENT,
  });
  const [sweep, late] = await Promise.all([
    cliWithoutFigures(['sweep', 'e.yaml', '--out', 'o'], { cwd }),
    cli(['simulate', 'late.mjs', '--nodes', '2'], { cwd }),
  ]);
  expect([sweep.code, late.code]).toEqual([1, 1]);
  expect(readText(cwd, 'o/results.csv')).toMatch(/failed.*mine.*process\.exit.*\n.*ideal-open.*,ok,/);
  expect(late.stderr).toMatch(/error: late\.mjs:3: policy "mine" .* called process\.exit/);
});

test.concurrent.each([
  ['simulate p.mjs --nodes 3', policy('', 'while (node === "1");'), /"mine" has not returned for node "1"/],
  ['sweep e.yaml --out o', policy('', 'while (node === "1");'), /"mine" has not returned for node "1"/],
  ['compare p.mjs q.mjs --nodes 3', policy('await null; await null; for (;;);'), /p\.mjs is still loading/],
])('%s names a policy that is stuck, and Ctrl-C ends it', async (command, text, message) => {
  const running = cli(command.split(' '), {
    cwd: scratch({ 'p.mjs': text, 'q.mjs': policy(''), 'e.yaml': EXPERIMENT }),
  });
  const deadline = Date.now() + 60_000;
  await until(() => message.test(running.output.stderr) || Date.now() > deadline);
  running.child.kill('SIGINT');
  const { code, stderr } = await running;
  expect(stderr).toMatch(message);
  expect(code).not.toBe(0);
});

const COUNTER = 'let calls = 0; const next = () => ++calls;';
const HELPERS = {
  'h.mjs': `await null; ${COUNTER} export { next };`,
  'h.cjs': `${COUNTER} module.exports = { next };`,
  'h.js': `${COUNTER} exports.next = next;`,
  'h.ts': `${COUNTER} export { next };`,
  'h.json': '{ "calls": 0 }',
  'live.mjs': 'export let calls = 0; export const count = () => calls++;',
  'outer.cjs': 'module.exports = require("./h.cjs");',
};

test.each([
  'import { next } from "./h.mjs";',
  'import { next } from "./h.cjs";',
  'import { next } from "./h.js";',
  'import { next } from "./h.ts";',
  'import outer from "./outer.cjs"; const { next } = outer;',
  'const { next } = await import("./h.mjs");',
  'import state from "./h.json"; const next = () => ++state.calls;',
  'import * as live from "./live.mjs"; const next = () => (live.calls, live.count(), live.calls);',
  'import { createRequire } from "node:module"; const { next } = createRequire(import.meta.url)("./h.cjs");',
])('no state outlives a run: %s', async (imports) => {
  const text = `${imports}\nlet first;\nexport default { configure: () => ({ threshold: next() && (first ??= next()), validators: [] }) };`;
  const file = join(scratch({ ...HELPERS, 'p.ts': text }), 'p.ts');
  const threshold = async () => (await simulate(file, { nodes: 1 })).nodes[0].quorumSet.threshold;
  expect([await threshold(), await threshold()]).toEqual([2, 2]);
});

test('each change of a scenario starts afresh, but growth is one run', async () => {
  const text = `import { next } from './h.mjs';
    export default { configure: () => ({ threshold: 1 + next(), validators: [] }) };`;
  const file = join(scratch({ ...HELPERS, 'p.ts': text }), 'p.ts');
  const options = { nodes: 1, maxRounds: 2 };
  const stage = await Stage.settle([file], options);
  const networks = [
    await stage.after({}),
    await stage.after({}),
    await simulate(file, { ...options, grow: 1 }),
  ];
  const highest = ({ nodes }) => Math.max(...nodes.map(({ quorumSet }) => quorumSet.threshold));
  expect(networks.map(highest)).toEqual([3, 3, 7]);
});
