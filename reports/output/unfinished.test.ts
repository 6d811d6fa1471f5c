import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { prepareReport } from '../../scripts/files/report-folder.js';
import { ROOT } from '../../testing/environment.js';
import { readJson, readText, scratch } from '../../testing/run.js';
import { redrawReport, writeReport } from '../report.js';

const sample = (name) => readJson(ROOT, 'testing/released/format-1/1.1', name);
const [history, cascade] = [sample('history.json'), sample('cascade.json')];
const otherCascade = { ...cascade, before: { network: 9, core: 4 } };

function contentsOf(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => /\.(?!tmp$)\w+$/.test(name));
  return Object.fromEntries(names.map((name) => [name, readText(folder, name)]));
}

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

/** The folder as a kill would leave it, after each step that changes it. */
function watch(folder) {
  const states = [];
  for (const name of ['renameSync', 'rmSync']) {
    const original = fs[name];
    vi.spyOn(fs, name).mockImplementation((...args) => {
      original(...args);
      states.push(contentsOf(folder));
    });
  }
  syncBuiltinESMExports();
  return states;
}

test.each([
  ['another kind', history, (out) => writeReport(cascade, out)],
  ['the same kind', otherCascade, (out) => writeReport(cascade, out)],
  ['a saved result', history, (out) => redrawReport(cascade, out, {}, false)],
])('at no moment does a folder mix two reports: %s', async (_, earlier, rewrite) => {
  const out = scratch();
  await writeReport(earlier, out);
  const before = contentsOf(out);
  const states = watch(out);
  await rewrite(out);
  const after = states.pop();
  expect(after['index.html']).not.toContain('unfinished');
  expect(Object.keys(after).filter((name) => name.includes('history'))).toEqual([]);
  expect(states.length).toBeGreaterThan(10);
  for (const { 'index.html': page, ...files } of states) {
    expect(page).toContain('This report is unfinished');
    const whole = files['result.json'] === after['result.json'] ? after : before;
    expect(Object.keys(files).filter((name) => files[name] !== whole[name])).toEqual([]);
  }
});

test('a report that was stopped keeps its result, and its folder can be used again', async () => {
  const out = scratch({ 'figures/history.svg': 'of an earlier run', 'figures/photo.png': 'mine' });
  fs.writeFileSync(join(out, 'result.json'), JSON.stringify(history));
  await expect(writeReport(cascade, out, { signal: AbortSignal.abort() })).rejects.toThrow();
  expect(Object.keys(contentsOf(out)).sort()).toEqual([
    join('figures', 'photo.png'),
    'index.html',
    'result.json',
  ]);
  expect(readJson(out, 'result.json')).toEqual(cascade);
  expect(() => prepareReport({ out }, 'scenario', [])).not.toThrow();
});

test('a style that is refused leaves the folder as it was', async () => {
  const out = scratch();
  await writeReport(cascade, out);
  const before = contentsOf(out);
  await expect(redrawReport(history, out, { width: -1 }, false)).rejects.toThrow(/width/);
  expect(contentsOf(out)).toEqual(before);
});
