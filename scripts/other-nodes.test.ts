// Each kind of thread, process and loader, started once through the command line. CI repeats this on every Node.
import { expect, test } from 'vitest';
import { input } from '../testing/environment.js';
import { cli, readText, scratch } from '../testing/run.js';

test('an analysis beyond the diagrams runs its solvers without a warning', async () => {
  const graph = 'tiered:n=260,top=7,growth=6,providers=1';
  const { stdout: stdin } = await cli(['simulate', 'higher-tier-neighbors', '--graph', graph]);
  const args = ['analyze', '-', '--json', '--splitting-scope', 'all', '--only', 'splitting'];
  const { code, stdout, stderr } = await cli(args, { stdin });
  expect(stderr).not.toMatch(/warning|error/i);
  expect(code).toBe(0);
  expect(JSON.parse(stdout).minimalSplittingSets.smallest.atMost).toBe(1);
});

test('estimates run in their threads without a warning', async () => {
  const args = ['analyze', input('five-nodes.json'), '--json', '--engine', 'estimate', '--effort', '2'];
  const { stdout, stderr } = await cli(args);
  expect(stderr).not.toMatch(/warning|error/i);
  expect(JSON.parse(stdout).estimation.effort).toEqual({ halt: 2, quorums: 2, blocking: 2 });
});

test('a sweep runs a TypeScript policy in two processes, and draws its figures', async () => {
  const cwd = scratch({
    'policy.ts': readText(input('best-neighbors.ts')),
    'e.yaml': 'graphs: "barabasi-albert:n=12,m=3"\npolicies: [./policy.ts, all-neighbors]\nseeds: [1, 2]\n',
  });
  const { code, stderr } = await cli(['sweep', 'e.yaml', '--out', 'out', '--jobs', '2'], { cwd });
  expect(stderr).not.toMatch(/warning|error/i);
  expect(code).toBe(0);
  expect(readText(cwd, 'out/results.csv').trim().split('\n')).toHaveLength(5);
});
