import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, scratch } from '../testing/run.js';

/** Large enough to be cached, and with a row that gives a warning. */
function edges(shift = 0) {
  const rows = Array.from({ length: 3000 }, (_, i) => `${i + 1},${(i >> 2) + shift},1`);
  return `source,target,weight\n0,1,1\n5,9,-1\n${rows.join('\n')}\n`;
}

function setUp() {
  const cwd = scratch({ 'a.csv': edges(), 'b.csv': edges(), 'cache/notes.txt': 'mine' });
  const simulate = (flags, env) =>
    cli(['simulate', 'symmetry-mirroring', '--graph', ...flags], {
      cwd,
      env: { FBAS_LAB_CACHE: 'cache', ...env },
    });
  const entries = () =>
    readdirSync(join(cwd, 'cache'))
      .filter((name) => name !== 'notes.txt')
      .map((name) => join(cwd, 'cache', name));
  return { cwd, simulate, entries };
}

test('a cache that is off, cold, warm, damaged or unwritable gives the same output and warnings', async () => {
  const { simulate, entries } = setUp();
  const plain = await simulate(['a.csv'], { FBAS_LAB_CACHE: 'off' });
  expect(plain.stderr).toMatch(/a\.csv: 1 negative weight/);
  expect(entries()).toEqual([]);
  expect(await Promise.all([simulate(['a.csv']), simulate(['a.csv'])])).toEqual([plain, plain]);
  const inodes = entries().map((file) => statSync(file).ino);
  expect(inodes).toHaveLength(3);

  const copy = await simulate(['b.csv']);
  expect([copy.stdout, copy.stderr]).toEqual([
    plain.stdout.replaceAll('a.csv', 'b.csv'),
    plain.stderr.replaceAll('a.csv', 'b.csv'),
  ]);
  expect(entries().map((file) => statSync(file).ino)).toEqual(inodes);

  for (const [i, file] of entries().entries()) {
    const bytes = readFileSync(file);
    bytes[bytes.length - 9] ^= 1;
    writeFileSync(file, i === 0 ? bytes.subarray(0, 80) : bytes);
  }
  expect(await simulate(['a.csv'])).toEqual(plain);
  expect(await simulate(['a.csv'], { FBAS_LAB_CACHE: 'a.csv/cache' })).toEqual(plain);
});

test('other bytes and other settings have their own entries', async () => {
  const { cwd, simulate } = setUp();
  await simulate(['a.csv']);
  writeFileSync(join(cwd, 'b.csv'), edges(1));
  for (const flags of [
    ['b.csv'],
    ['a.csv', '--undirected'],
    ['a.csv', '--ranking', 'in-degree'],
    ['a.csv', '--param', 'tolerance=0.1'],
  ])
    expect(await simulate(flags)).toEqual(await simulate(flags, { FBAS_LAB_CACHE: 'off' }));
});

test('the cache keeps to its size, and removes only its own files', async () => {
  const { cwd, simulate, entries } = setUp();
  await simulate(['a.csv'], { FBAS_LAB_CACHE_MB: '0.03' });
  const sizes = entries().map((file) => statSync(file).size);
  expect(sizes.length).toBeGreaterThan(0);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThanOrEqual(30_000);
  expect(readFileSync(join(cwd, 'cache/notes.txt'), 'utf8')).toBe('mine');
});
