// Whole folders as each release left them. To keep them small, only the names of figures and tables are stored.
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { plot, readResult } from '../index.js';
import { createProgram, execute } from '../scripts/command-line/program.js';
import { input, ROOT } from './environment.js';
import { cliWithoutFigures, readJson, readText, scratch } from './run.js';

const network = readText(input('five-nodes.json'));
const INPUTS = {
  'e.yaml': 'graphs: ["complete:n=4"]\npolicies: [ideal-open]\n',
  'days/2030-01-01.json': network,
  'days/2030-02-01.json': network,
};
const COMMANDS = {
  sweep: 'sweep e.yaml --out sweep',
  compare: 'compare ideal-open super-safe --nodes 4 --out compare',
  scenario: 'scenario cascade --nodes 4 --out scenario',
  history: 'history days --out history',
  analyze: 'analyze days/2030-01-01.json --report analyze',
};

describe.each(['1.0', '1.1'])('a folder of %s', (release) => {
  const stored = () => scratch({ ...INPUTS, ...readJson(ROOT, `testing/released/folders-${release}.json`) });

  test.each(Object.entries(COMMANDS))('takes the same %s again, without --force', async (name, line) => {
    const cwd = stored();
    const { code, stderr } = await cliWithoutFigures(line.split(' '), { cwd });
    expect(code, stderr).toBe(0);
    expect(readJson(cwd, name, 'result.json').version).not.toBe(`${release}.0`);
  });

  test.each(Object.keys(COMMANDS))('is drawn anew in place after %s', async (name) => {
    const folder = join(stored(), name);
    const result = readJson(folder, 'result.json');
    await execute(await createProgram('report'), 'fbas-lab', ['report', folder, '--out', folder]);
    expect(readJson(folder, 'result.json')).toMatchObject(result);
    expect(readText(folder, 'index.html')).toContain('<svg');
  });

  test.each([
    ['sweep', { y: 'smallest-blocking' }, ['2']],
    ['compare', { y: 'smallest-blocking' }, ['2', '1']],
    ['scenario', { y: 'standing' }, ['2', '0']],
    ['history', { y: 'smallest-blocking', over: 'origin' }, ['1', '1']],
  ])('gives its values to a plot after %s', async (name, choice, values) => {
    const cwd = stored();
    await plot(await readResult(join(cwd, name)), join(cwd, 'plot.csv'), choice);
    expect(parse(readText(cwd, 'plot.csv'), { columns: true }).map((row) => row.at_most)).toEqual(values);
  });
});
