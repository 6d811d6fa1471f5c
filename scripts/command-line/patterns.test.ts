import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { input } from '../../testing/environment.js';
import { cli, readText, scratch } from '../../testing/run.js';
import { expandPatterns } from './patterns.js';

const names = ['b.json', 'a.json', '[a].json', '.hidden.json', 'c (1).txt', 'run [1]/x.json', 'run 1/y.json'];
const folder = scratch(Object.fromEntries(names.map((name) => [name, ''])));
symlinkSync(join(folder, 'run 1'), join(folder, 'run link'));
symlinkSync(join(folder, 'a.json'), join(folder, 'link.lnk'));

test.each([
  ['*.json', ['[a].json', 'a.json', 'b.json']],
  ['[a].json', ['[a].json']],
  ['[ab].json', ['a.json', 'b.json']],
  ['[!a].json', ['b.json']],
  ['{a,b}.json', ['a.json', 'b.json']],
  ['*(1).txt', ['c (1).txt']],
  ['*.lnk', ['link.lnk']],
  ['run [1]/*', ['run [1]/x.json']],
  ['run*', ['run 1', 'run [1]', 'run link']],
  ['*/', ['run 1', 'run [1]', 'run link']],
  ['*/y.json', ['run 1/y.json', 'run link/y.json']],
  ['**/x.json', ['run [1]/x.json']],
  ['absent.json', ['absent.json']],
])('%s is expanded as a shell would', async (pattern, expected) => {
  const paths = await expandPatterns([join(folder, pattern)]);
  expect(paths.map((path) => relative(folder, path))).toEqual(expected);
});

test.each(['history', 'report', 'compare'])('%s refuses a pattern without a match', async (command) => {
  expect(await cli([command, '*.json'])).toMatchObject({
    code: 2,
    stderr: 'error: no file matches *.json\n',
  });
});

test('a file that a pattern matches is not written over', async () => {
  const network = readText(input('five-nodes.json'));
  const cwd = scratch({ 'result.json': network });
  expect(await cli(['history', '*.json', '--out', '.', '--force'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('result.json is an input'),
  });
  expect(readText(cwd, 'result.json')).toBe(network);
});
