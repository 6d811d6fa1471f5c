import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SLURM } from '../../../testing/environment.js';
import { cliWithoutFigures, readText, scratch, until } from '../../../testing/run.js';

// It notes the size of each graph that it starts on, and waits on that of 6 nodes while the file `hold` exists.
const POLICY = `import { appendFileSync, existsSync } from 'node:fs';
let last;
export default { configure({ node, nodes, neighbors, thresholdFor }) {
  if (last !== nodes.length) appendFileSync('runs', String((last = nodes.length)));
  while (nodes.length === 6 && existsSync('hold'));
  const validators = [node, ...neighbors(node)];
  return { threshold: thresholdFor(validators.length), validators };
} };`;

function clique(size, prefix = 'n') {
  const ids = Array.from({ length: size }, (_, i) => prefix + i);
  return ids.flatMap((from) => ids.map((to) => `${from},${to}\n`)).join('');
}

const study = (more) =>
  scratch({ 'p.mjs': POLICY, 'g/a.csv': clique(4), 'g/b.csv': clique(5), 'g/c.csv': clique(6), ...more });
const compare = (cwd, ...flags) =>
  cliWithoutFigures(['compare', 'p.mjs', '--graph', 'g', '--directed', '--json', '--out', 'out', ...flags], {
    cwd,
  });
const BOTH = ['--trial', 'fresh,carried', '--jobs', '1'];

async function interrupted(cwd) {
  writeFileSync(join(cwd, 'hold'), '');
  const running = compare(cwd, ...BOTH);
  await until(() => existsSync(join(cwd, 'runs')) && readText(cwd, 'runs').includes('6'));
  running.child.kill('SIGINT');
  const { stdout } = await running;
  for (const file of ['hold', 'runs']) rmSync(join(cwd, file));
  return JSON.parse(stdout);
}

test('a stopped scorecard calls the rest undecided, and goes on to the same result', async () => {
  const [whole, stopped] = [study(), study()];
  const expected = await compare(whole, ...BOTH);
  // On each graph a fresh start and the carried network, and one watched run on the first.
  expect(readText(whole, 'runs')).toBe('4455664');
  expect((await interrupted(stopped)).scorecard[0].carried).toMatchObject({ undecided: ['c.csv'] });
  expect(await compare(stopped, ...BOTH)).toMatchObject({ code: 0, stdout: expected.stdout });
  // The carried network repeats its turns, but no fresh start is made again.
  expect(readText(stopped, 'runs')).toBe('45664');
});

test('a graph that changed after a stop is run anew', async () => {
  const cwd = study();
  await interrupted(cwd);
  writeFileSync(join(cwd, 'g/b.csv'), clique(4) + clique(4, 'm'));
  const [{ fresh, carried }] = JSON.parse((await compare(cwd, ...BOTH)).stdout).scorecard;
  expect([fresh.forks, carried.forks]).toEqual([['b.csv'], ['b.csv']]);
});

test.each([[[]], [['--trial', 'fresh']]])(
  "no finished run under a user's ranking is reused, since that may read other files (%j)",
  async (flags) => {
    const cwd = scratch({
      'r.mjs': `import { readFileSync } from 'node:fs';
const best = Number(readFileSync('best', 'utf8'));
export default { scores: ({ nodes }) => new Map(nodes.map((id) => [id, Number(id < best)])) };`,
    });
    const topTierWith = async (best) => {
      writeFileSync(join(cwd, 'best'), String(best));
      const given = ['higher-tier-neighbors', '--graph', 'complete:n=6', '--ranking', './r.mjs', ...flags];
      const { stdout } = await cliWithoutFigures(['compare', ...given, '--json'], { cwd });
      const { runs, scorecard, inputs } = JSON.parse(stdout);
      expect(inputs.at(-1).name).toBe('r.mjs');
      return (runs ?? scorecard[0].fresh.runs)[0].buffers.topTier;
    };
    expect([await topTierWith(4), await topTierWith(5)]).toEqual([4, 5]);
  },
);

test.skipIf(!SLURM)('a scorecard on Slurm is that of this machine', async () => {
  const flags = ['--trial', 'fresh,carried,sybil,capture', '--attack-graphs', '1'];
  const there = await compare(study(), ...flags, '--executor', 'slurm');
  expect(there.stderr).toContain('Submitted job');
  expect([there.code, there.stdout]).toEqual([0, (await compare(study(), ...flags)).stdout]);
});
