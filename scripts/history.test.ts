import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { formatStellarbeat } from '../datasets/networks/stellarbeat.js';
import { dataFile, input } from '../testing/environment.js';
import { cli, cliWithoutFigures, readJson, readText, scratch, until } from '../testing/run.js';
import { tangled } from '../testing/systems.js';

const tableIn = (cwd) => parse(readText(cwd, 'out/history/history.csv'), { columns: true });

test('a bad snapshot is reported, identical cores are analyzed once, and a table stays apart', async () => {
  const five = readJson(input('five-nodes.json'));
  const edge = { publicKey: 'edge', quorumSet: { threshold: 1, validators: ['0'] } };
  const cwd = scratch({
    'days/a_2030-01-02.json': JSON.stringify([edge, ...five.toReversed()]),
    'days/b_2030-01-01.json': JSON.stringify(five),
    'days/c_2030-01-03.json': '[{"publicKey"',
    'days/d.json': JSON.stringify({
      time: '2030-01-04T10:00:00Z',
      nodes: readJson(input('names-stay-text.json')),
    }),
  });
  expect(await cli(['history', 'days', input('daily.csv')], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/c_2030-01-03\.json, line 1.*cut off/),
  });
  expect(
    tableIn(cwd).map((row) => [row.date, row.origin, row.mbs_mean, row.orgs_top_tier_size].join()),
  ).toEqual([
    '2030-01-01,computed,1.8,',
    '2030-01-02,computed,1.8,',
    '2030-01-04,computed,2,4',
    '2031-01-13,copied,2.75,3',
    '2031-01-14,copied,3.125,',
    '2031-01-15,copied,3.5,4',
  ]);
  expect(readJson(cwd, 'out/history/result.json').distinctCores).toBe(2);
  expect(readText(cwd, 'out/history/figures/history-redrawn.svg')).toMatch(/Not computed here/);
});

test('a replaced member of the top tier is named, in the order of the dates', async () => {
  const tier = (...ids) =>
    JSON.stringify(
      ids.map((id) => ({ publicKey: id, name: `Node ${id}`, quorumSet: { threshold: 3, validators: ids } })),
    );
  const cwd = scratch({
    'days/a_2030-01-03.json': tier('a', 'b', 'c', 'e'),
    'days/b_2030-01-01.json': tier('a', 'b', 'c', 'd'),
    'days/c_2030-01-02.json': tier('d', 'c', 'b', 'a'),
  });
  const { stdout } = await cliWithoutFigures(['history', 'days'], { cwd });
  expect(stdout.match(/The top tier changed.*/g)).toEqual([
    'The top tier changed between 2030-01-02 and 2030-01-03. Joined: Node e. Left: Node d.',
  ]);
  expect(
    tableIn(cwd).map((row) => [row.top_tier_compared_with, row.top_tier_joined, row.top_tier_left].join()),
  ).toEqual([',,', '2030-01-01,,', '2030-01-02,e,d']);
});

const files = ['nodes_2020-05-09.json', 'nodes_2021-10-04.json', 'daily.csv'].map((name) =>
  dataFile(`stellar/stellarbeat_${name}`),
);
test.skipIf(files.includes(undefined))("real snapshots give the figures of the authors' table", async () => {
  const cwd = scratch();
  await cliWithoutFigures(['history', ...files], { cwd });
  for (const date of ['2020-05-09', '2021-10-04']) {
    const [ours, theirs] = ['computed', 'copied'].map((origin) => ({
      ...tableIn(cwd).find((row) => row.date === date && row.origin === origin),
      origin: '',
      file: '',
      top_tier_compared_with: '',
      top_tier_joined: '',
      top_tier_left: '',
      // The authors' table has neither forks nor mixes.
      ...Object.fromEntries(
        Object.keys(tableIn(cwd)[0]).flatMap((key) => (/^(fork|mix)_/.test(key) ? [[key, '']] : [])),
      ),
    }));
    expect(ours).toEqual(theirs);
    expect(ours).toMatchObject({ top_tier_size: '23', orgs_mss_mean: '3' });
  }
});

test('Ctrl-C keeps the days that are done, and marks the others as partial', async () => {
  const cwd = scratch({
    'days/2030-01-01.json': readText(input('five-nodes.json')),
    'days/2030-01-02.json': [...formatStellarbeat(tangled(90))].join(''),
  });
  const running = cliWithoutFigures(['history', 'days'], { cwd });
  await until(() => running.output.stderr.includes('2030-01-02'));
  running.child.kill('SIGINT');
  expect((await running).code).toBe(3);
  expect(readJson(cwd, 'out/history/result.json').days.map(({ partial }) => partial)).toEqual([false, true]);
});
