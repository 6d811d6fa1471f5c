import { existsSync, linkSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf } from '../../reports/article.js';
import { canBeNamed } from '../../reports/output/folder-contents.js';
import { articleOf, writeReport } from '../../reports/report.js';
import { input, ROOT } from '../../testing/environment.js';
import { cli, readJson, readText, run, scratch, withCommandOnPath } from '../../testing/run.js';
import { createProgram, execute } from '../command-line/program.js';
import { checkRoomFor, prepareReport } from './report-folder.js';

const released = (...path) => join(ROOT, 'testing/released/format-1', ...path);
const network = readText(input('five-nodes.json'));
const INPUTS = {
  'p.ts': `import './helper.mjs'; export default { configure: ({ nodes }) => ({ threshold: 1, validators: nodes }) };`,
  'helper.mjs': 'export {};',
  'g.csv': 'a,b\nb,a\n',
  'n.json': network,
  'r.json': readText(released('analysis.json')),
  'e.yaml': 'graphs: g.csv\npolicies: ./p.ts\n',
  'data/stellar/daily.csv': 'label\n',
};
const program = await createProgram();

function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return files.map((name) => [name, readText(folder, name)]);
}

/** Runs a command line in which @ stands for the folder, and expects it to change no file. */
async function expectRefusal(folder, line, message) {
  const before = contentsOf(folder);
  const args = line.split(' ').map((word) => word.replace('@', folder));
  await expect(execute(program, 'fbas-lab', args)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
  expect(contentsOf(folder)).toEqual(before);
}

test.each([
  ['simulate @/p.ts --nodes 3 --out @/o/x', 'p.ts', 'x'],
  ['simulate ideal-open --graph @/g.csv --out @/o/x', 'g.csv', 'x'],
  ['graph @/g.csv --out @/o/new/../x', 'g.csv', 'x'],
  ['analyze @/n.json --report @/o --force', 'n.json', 'result.json'],
  ['analyze @/n.json --organizations @/r.json --report @/o --force', 'r.json', 'index.html'],
  ['compare @/p.ts --graph @/g.csv --out @/o --force', 'g.csv', 'comparison.csv'],
  ['scenario cascade --network @/n.json --out @/o --force', 'n.json', 'result.json'],
  ['scenario adoption --to @/p.ts --out @/o --force', 'p.ts', 'result.json'],
  ['history @/data/stellar --out @/o --force', 'data/stellar/daily.csv', 'history.csv'],
  ['sweep @/e.yaml --out @/o --force', 'g.csv', 'results.csv'],
  ['paper --data-dir @/data --out @/o --force', 'data/stellar/daily.csv', 'claims.json'],
  ['report @/r.json --config @/r.json --out @/o --force', 'r.json', 'figures/shares.vl.json'],
])('"%s" does not write over %s', async (line, file, output) => {
  for (const link of [symlinkSync, linkSync]) {
    const folder = scratch({ ...INPUTS, 'o/figures/other.txt': '' });
    link(join(folder, file), join(folder, 'o', output));
    await expectRefusal(folder, line, /same file as the input/);
  }
});

test.each([
  ['analyze @/n.json --report @', 'index.html'],
  ['analyze @/n.json --report @', 'result.json'],
  ['analyze @/n.json --report @', 'figures/histograms.pdf'],
  ['compare @/p.ts --nodes 3 --out @', 'comparison.csv'],
  ['scenario sybil --out @', 'tables/sybil.tex'],
  ['history @/n.json --out @', 'history.csv'],
  ['sweep @/e.yaml --out @', 'results.csv'],
  ['paper --data-dir @/data --out @', 'claims.json'],
  ['paper --data-dir @/data --out @', 'experiments/examples.json'],
  ['report @/r.json @/r.json --out @', 'figures/2-shares.svg'],
])('"%s" spares a user\'s %s', async (line, file) => {
  await expectRefusal(scratch({ ...INPUTS, [file]: 'mine' }), line, /did not write.*--force/);
});

test('a new policy does not take the place of a link', async () => {
  const folder = scratch();
  symlinkSync('elsewhere.ts', join(folder, 'p.ts'));
  await expect(execute(program, 'fbas-lab', ['policies', '--new', join(folder, 'p.ts')])).rejects.toThrow(
    /exists/,
  );
});

test('--force replaces only what the report needs, and the folder is then ours', async () => {
  const page = '<figure id="figure-photo">';
  const cwd = scratch({ 'n.json': network, 'index.html': page, 'figures/photo.png': 'mine' });
  expect((await cli(['analyze', 'n.json', '--report', '.', '--force'], { cwd })).code).toBe(0);
  const { ino } = statSync(join(cwd, 'result.json'));
  expect((await cli(['report', '.', '--out', '.', '--no-titles'], { cwd })).code).toBe(0);
  expect(statSync(join(cwd, 'result.json')).ino).toBe(ino);
  expect(readText(cwd, 'figures/photo.png')).toBe('mine');

  rmSync(join(cwd, 'figures/shares.png'));
  symlinkSync('photo.png', join(cwd, 'figures/shares.png'));
  await expectRefusal(cwd, 'analyze @/n.json --report @', /shares\.png, which fbas-lab did not write/);
});

test.each(['comparison.json', 'history.json', 'sweep/result.json'])(
  'the folder of %s stays writable, also if drawing was stopped before the page',
  async (name) => {
    const out = scratch();
    const result = readJson(released(name));
    await writeReport(result, out);
    expect(() => prepareReport({ out }, result.kind, [])).not.toThrow();
    rmSync(join(out, 'index.html'));
    expect(() => prepareReport({ out }, result.kind, [])).not.toThrow();
  },
);

test('the names of all figures and tables are known before there is a result', () => {
  const names = readdirSync(released()).filter((name) => name.endsWith('.json'));
  for (const name of [...names, 'sweep/result.json']) {
    const result = readJson(released(name));
    const blocks = ['figure', 'table'].flatMap((kind) => blocksOf(articleOf(result), kind));
    expect(blocks.map((block) => block.name).filter((each) => !canBeNamed(result.kind, each))).toEqual([]);
  }
});

test('a name that was not foreseen is still not written over', () => {
  const folder = prepareReport({ out: scratch({ 'figures/shares.svg': 'mine' }) }, 'history', []);
  const article = articleOf(readJson(released('analysis.json')));
  expect(() => checkRoomFor(article, folder)).toThrow(/shares\.svg/);
});

const shell = (script, cwd) => run('bash', ['-c', script], { cwd, env: withCommandOnPath() });

test('a file on standard input is an input', async () => {
  const cwd = scratch(INPUTS);
  expect((await shell('fbas-lab graph - --out g.csv < g.csv', cwd)).code).toBe(2);
  expect(readText(cwd, 'g.csv')).toBe(INPUTS['g.csv']);
});

test('standard output that a size limit cuts short is a failure', async () => {
  expect(await shell('ulimit -f 1; fbas-lab simulate ideal-open --nodes 20 > n.json')).toMatchObject({
    code: 1,
    stderr: 'error: cannot write to standard output: the file would be larger than allowed\n',
  });
});

test.skipIf(!existsSync('/dev/full'))('so is standard output on a full disk', async () => {
  expect(await shell('fbas-lab --version > /dev/full')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/disk is full/),
  });
});
