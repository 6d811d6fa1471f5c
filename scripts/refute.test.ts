import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bruteForce } from '../testing/brute-force.js';
import { cli, readJson, readText, run, scratch, withCommandOnPath } from '../testing/run.js';

const POLICY = `export default {
  name: 'dice',
  configure({ node, neighbors, random, params }) {
    const validators = [node, ...neighbors(node).filter(() => random() < params.keep)];
    return { threshold: validators.length, validators };
  },
};`;

test('the printed command shows the failure again, and a later search removes the edge list', async () => {
  const cwd = scratch({ 'my dice.mjs': POLICY });
  const flags = ['--require', 'intersection', '--out', "it's here"];
  const { code, stdout } = await cli(
    ['refute', 'my dice.mjs', '--directed', '--param', 'keep=0.7', ...flags],
    { cwd },
  );
  expect(code).toBe(4);
  expect(stdout).toMatch(/2 of \{\d, \d\} +quorum A/);
  const folder = join(cwd, "it's here");
  const { nodes, witness } = readJson(folder, 'result.json').counterexample;
  expect(bruteForce({ nodes: nodes.filter(({ leftOut }) => !leftOut) }).intersection).toBe('broken');
  expect(readText(folder, 'figures/counterexample.svg')).toContain('breaks intersection');

  const again = await run('sh', ['-c', stdout.trim().split('\n').at(-1)], { cwd, env: withCommandOnPath() });
  expect(again.code).toBe(4);
  expect(again.stdout).toContain(`{${witness[0].join(', ')}}`);
  expect(again.stderr).not.toContain('warning');

  const passing = await cli(['refute', 'ideal-open', '--max-nodes', '3', '--json', ...flags], { cwd });
  expect(passing.code).toBe(0);
  expect(JSON.parse(passing.stdout)).toMatchObject({ refuted: false, exhaustedUpTo: 3 });
  expect(existsSync(join(folder, 'counterexample.csv'))).toBe(false);
});

test("it spares a user's file of the edge list's name", async () => {
  const cwd = scratch({ 'counterexample.csv': 'a,b\n' });
  const { code } = await cli(['refute', 'all-neighbors', '--require', 'symmetric', '--out', '.'], { cwd });
  expect(code).toBe(2);
  expect(readText(cwd, 'counterexample.csv')).toBe('a,b\n');
});

test("it draws a failure of a user's graph under the nodes' own ids", async () => {
  const cwd = scratch({ 'mine.csv': 'a,b\nb,a\nxenia,y\ny,xenia\nz,a\n' });
  const words = ['refute', 'all-neighbors', '--require', 'intersection', '--graph', 'mine.csv', '--out', 'o'];
  expect((await cli(words, { cwd })).code).toBe(4);
  expect(readText(cwd, 'o/figures/counterexample.svg')).toContain('>xenia<');
});
