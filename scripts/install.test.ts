import { cpSync, existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { INSTALL, input, ROOT } from '../testing/environment.js';
import { readText, run, scratch } from '../testing/run.js';

async function succeed(cwd, program, ...args) {
  const { code, stdout, stderr } = await run(program, args, { cwd });
  expect(code, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

async function tarball() {
  const folder = scratch();
  await succeed(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

/** A repository of the working tree, so that uncommitted changes are tried too. */
async function gitUrl() {
  const folder = scratch();
  const filter = (path) => !['node_modules', 'dist', 'out', 'data', '.git'].includes(basename(path));
  for (const name of readdirSync(ROOT))
    cpSync(join(ROOT, name), join(folder, name), { recursive: true, filter });
  await succeed(folder, 'git', 'init');
  await succeed(folder, 'git', 'add', '.');
  await succeed(
    folder,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@localhost',
    'commit',
    '-m',
    'test',
  );
  return `git+${pathToFileURL(folder).href}`;
}

const PROGRAM = `import { analyze, type Policy, simulate } from 'fbas-lab';
const everyone: Policy = { name: 'everyone', configure: ({ nodes }) => ({ threshold: 27, validators: nodes }) };
// Too large for the main thread, so a worker must be found.
const { families } = await analyze(await simulate(everyone, { nodes: 40 }), { symmetry: false });
const count: bigint | undefined = families.minimalSplittingSets?.count;
console.log(String(count));
// @ts-expect-error Types that had become \`any\` would let this pass.
export const wrong = () => simulate(everyone, { nodes: 'four' });
`;

describe.skipIf(!INSTALL).each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (_, source) => {
  const cwd = scratch({
    'package.json': '{ "type": "module" }',
    'my policy.ts': readText(input('best-neighbors.ts')),
    'program.ts': PROGRAM,
    'study.yaml': 'graphs: tiered\npolicies: ./my policy.ts',
  });
  const command = (...args) => succeed(cwd, join(cwd, 'node_modules/.bin/fbas-lab'), ...args);
  beforeAll(async () => {
    await succeed(cwd, 'npm', 'install', '--engine-strict', '--prefer-offline', '--no-audit', await source());
  }, 300_000);

  test('the package holds no tests, data or benchmarks', () => {
    const files = readdirSync(join(cwd, 'node_modules/fbas-lab'), { recursive: true });
    expect(files).toContain(join('docs', 'commands.md'));
    expect(files.filter((name) => /\.test\.|^(testing|data|out)\b|bench|\.(bz2|gz|csv)$/.test(name))).toEqual(
      [],
    );
  });

  test('paper writes its report, with our fonts', async () => {
    await command('paper', '--only', 'examples,higher-tier');
    expect(readText(cwd, 'out/paper/index.html')).toContain('<svg');
    expect(readText(cwd, 'out/paper/figures/higher-tier-stand-in.pdf')).toContain('Arimo');
  });

  test('explore writes its page, with the script in it', async () => {
    await command('explore', '--policy', 'ideal-open', '--nodes', '4');
    expect(readText(cwd, 'out/explorer.html').length).toBeGreaterThan(100_000);
  });

  test("a sweep runs a user's TypeScript policy in another process", async () => {
    expect(await command('sweep', 'study.yaml')).toContain('1 cell: 1 ok');
    expect(existsSync(join(cwd, 'out/sweep/results.csv'))).toBe(true);
  });

  test('a scorecard runs its trials in other processes', async () => {
    const graphs = ['--graph', 'tiered:n=30', '--graph', 'complete:n=7'];
    const trials = ['--trial', 'fresh,capture', '--ranks', '1'];
    const printed = await command('compare', 'my policy.ts', 'rich-club', ...graphs, ...trials, '--json');
    expect(JSON.parse(printed).scorecard.map(({ fresh }) => [fresh.graphs, fresh.failed])).toEqual([
      [2, []],
      [2, []],
    ]);
  });

  test('a program type-checks with no further types installed, and runs', async () => {
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    await succeed(cwd, process.execPath, tsc, '--strict', '--module', 'nodenext', 'program.ts');
    // Any 14 of the 40 nodes.
    expect(await succeed(cwd, process.execPath, 'program.js')).toBe('23206929840\n');
  });
});
