import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { cli, cliWithoutFigures, readJson, readText, scratch } from '../testing/run.js';

const simulateFile = (name, text, ...args) =>
  cli(['simulate', name, '--nodes', '4', ...args], { cwd: scratch({ [name]: text }) });

test.each(['mine.ts', 'mine.js', 'mine.mjs'])(
  'the starter %s runs, takes its parameter, and is never overwritten',
  async (name) => {
    const cwd = scratch();
    await cli(['policies', '--new', name], { cwd });
    const { stdout } = await cli(['simulate', name, '--nodes', '9', '--param', 'size=6'], { cwd });
    expect(JSON.parse(stdout)[0].quorumSet).toMatchObject({
      threshold: 5,
      validators: expect.objectContaining({ length: 7 }),
    });
    expect(await cli(['policies', '--new', name], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/exists already/),
    });
  },
);

test.each([
  [
    'p.ts',
    'interface A {\n  a: number;\n}\nexport default {\n  name: "p",\n  configure({ node }: { node: string }) {\n    if (node === "2") throw new Error("no idea");\n    return { threshold: 1, validators: [node] };\n  },\n};',
    1,
    /p\.ts:7: policy "p" threw for node "2" in round 1: no idea/,
  ],
  [
    'p.mjs',
    '\nexport default {\n  configure({ rank }) {\n\n    rank(3);\n  },\n};',
    1,
    /p\.mjs:5: .*no such node/,
  ],
  [
    'p.js',
    '// configure it\nexport default {\n  configure: () => ({ threshold: -1, validators: [] }),\n};',
    1,
    /p\.js:3: policy "p" returned an invalid quorum set for node "\d" in round 1: the threshold/,
  ],
  ['p.ts', 'export default {\n  name: "p"\n  configure() {}\n};', 2, /p\.ts:3: cannot load the policy/],
  ['p.js', 'export const name = "p";', 2, /default export must be/],
])('a faulty %s (%#) is reported with its line', async (name, text, code, message) => {
  const result = await simulateFile(name, text);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('what a policy logs stays out of the network, and an oscillation exits with 3', async () => {
  const flip =
    'export default { configure({ node, nodes, quorumSetOf }) { console.log("hi"); return { threshold: 3 - quorumSetOf(node).threshold, validators: nodes }; } };';
  const { code, stdout, stderr } = await simulateFile('flip.mjs', flip);
  expect([code, JSON.parse(stdout).length, stderr]).toEqual([3, 4, expect.stringMatching(/hi[^]*period 2/)]);
});

test('compare repeats only policies that the seed can change, and one that throws costs only its row', async () => {
  const cwd = scratch({ 'bad.mjs': 'export default { configure() { throw new Error("no idea"); } };' });
  const { code, stdout } = await cliWithoutFigures(
    [
      'compare',
      'ideal-open',
      'bad.mjs',
      'random',
      'super-safe',
      '--nodes',
      '7',
      '--runs',
      '3',
      '--param',
      'size=6',
      '--failure-probability',
      '0.5',
    ],
    { cwd },
  );
  expect([code, stdout]).toEqual([1, expect.stringMatching(/bad failed/)]);
  const rows = parse(readText(cwd, 'out/compare/comparison.csv'), { columns: true });
  expect(rows.map(({ policy }) => policy)).toEqual([
    'ideal-open',
    'random',
    'random',
    'random',
    'super-safe',
  ]);
  expect(rows[0]).toMatchObject({
    smallest_blocking_at_most: '3',
    smallest_splitting_at_least: '3',
    halt_probability_at_least: String(99 / 128),
  });
  expect(rows[4]).toMatchObject({
    smallest_blocking_at_most: '1',
    smallest_splitting_at_least: '',
    symmetric_blocking: '3',
  });
});

test.each([
  ['cascade'],
  ['adoption', '--steps', '2', '--runs', '2'],
  ['sybil', '--sybils', '3'],
  ['top-tier-change'],
])('the scenario %s writes a table and a figure', async (...args) => {
  const cwd = scratch();
  expect(
    (await cli(['scenario', ...args, '--graph', 'tiered:n=20,top=4', '--out', 'here'], { cwd })).code,
  ).toBe(0);
  expect(readText(cwd, 'here/index.html')).toMatch(/(?=[^]*<table)(?=[^]*<svg)/);
});

test('compare says that it left out one-node quorums, and records the seeds that it ran', async () => {
  const cwd = scratch({ 'g.csv': 'source,target\na,b\nb,a\nd,x\ne,y\n' });
  const compared = async (policy) => {
    const { stdout } = await cliWithoutFigures(['compare', policy, '--graph', 'g.csv', '--runs', '3'], {
      cwd,
    });
    return [stdout.replace(/\s+/g, ' '), readJson(cwd, 'out/compare/result.json').settings.seeds];
  };
  expect(await compared('all-neighbors')).toEqual([
    expect.stringMatching(/left out.* 1 of 1 simulated network had such nodes \(2\)/),
    [0],
  ]);
  // It reads quorum sets, so the order of turns can matter.
  expect((await compared('symmetry-mirroring'))[1]).toEqual([0, 1, 2]);
});

test('a scenario says which of its networks did not settle', async () => {
  const cwd = scratch({
    'flip.mjs':
      'export default { configure: ({ node, nodes, quorumSetOf }) => ({ threshold: 7 - quorumSetOf(node).threshold, validators: nodes }) };',
  });
  const flags = '--policy ideal-open --to flip.mjs --nodes 4 --steps 2 --runs 1'.split(' ');
  expect(await cliWithoutFigures(['scenario', 'adoption', ...flags], { cwd })).toMatchObject({
    code: 3,
    stdout: expect.stringContaining('2 networks did not settle'),
  });
});

test('an inner set that can never be met is pointed out', async () => {
  const text =
    'export default { configure: ({ nodes }) => ({ threshold: 1, validators: [], innerQuorumSets: [{ threshold: 9, validators: nodes }] }) };';
  expect((await simulateFile('inner.mjs', text)).stderr).toMatch(
    /4 nodes with .* inner set whose threshold is above/,
  );
});
