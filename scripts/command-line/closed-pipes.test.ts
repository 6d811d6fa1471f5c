import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliWithoutFigures, readText, scratch } from '../../testing/run.js';

const alone = (id) => ({ publicKey: id, quorumSet: { threshold: 1, validators: [id] } });

function unread(args, cwd, streams = ['stdout', 'stderr']) {
  const running = cliWithoutFigures(args.split(' '), { cwd });
  for (const name of streams) running.child[name].destroy();
  return running;
}

test.each([
  ['analyze split.json --require intersection', 4],
  ['analyze missing.json', 2],
  ['simulate ideal-open --nodes 300', 0],
])('"%s" ends with %i though nobody reads', async (args, code) => {
  const cwd = scratch({ 'split.json': JSON.stringify(['a', 'b'].map(alone)) });
  const [withErrors, silent] = await Promise.all([unread(args, cwd, ['stdout']), unread(args, cwd)]);
  expect([withErrors.code, silent.code]).toEqual([code, code]);
  expect(withErrors.stderr).not.toMatch(/EPIPE|standard output/);
});

test.each([
  'sweep e.yaml',
  'compare p.mjs --nodes 3',
  'scenario evolve complete:n=3 complete:n=4 --policy p.mjs',
])('a policy that prints does not fail "%s" though nobody reads', async (args) => {
  const cwd = scratch({
    'e.yaml': 'graphs: "complete:n=3"\npolicies: p.mjs',
    'p.mjs': `export default { configure({ nodes }) {
        console.log('log');
        process.stdout.write('out');
        process.stderr.write('error');
        return { threshold: 3, validators: nodes };
      } };`,
  });
  expect((await unread(`${args} --out out`, cwd)).code).toBe(0);
  expect(readText(cwd, 'out/result.json')).toContain('"intersection": "holds"');
});

test('files are written after a warning that nobody reads', async () => {
  const cwd = scratch({ 'edges.txt': 'a b\nb c\n' });
  const results = await Promise.all([
    unread('graph edges.txt --out copy.csv', cwd),
    unread('paper --only examples --seed 1 --seed 0 --out paper', cwd),
  ]);
  expect(results).toMatchObject([{ code: 0 }, { code: 0 }]);
  expect(readText(cwd, 'copy.csv')).toContain('b,c');
  expect(existsSync(join(cwd, 'paper/claims.json'))).toBe(true);
});
