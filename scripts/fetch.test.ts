import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { download } from '../datasets/downloads/download.js';
import { sha256 } from '../support/checksum.js';
import { input } from '../testing/environment.js';
import { cli, readJson, readText, scratch } from '../testing/run.js';
import { serve } from '../testing/server.js';

const graphOf = (day) =>
  gzipSync(`# source:topology|BGP|${day}|x|y\n${readText(input('cascade.as-rel.txt'))}`);
const radar = (time, nodes = readJson(input('five-nodes.json'))) =>
  JSON.stringify({ time, nodes, organizations: [] });
const rightAnswer = (response, url) => {
  if (url.endsWith('.csv')) response.end(readText(input('daily.csv')));
  else
    response.end(
      url.includes('?at=') ? radar(decodeURIComponent(url.split('=')[1])) : graphOf(/\d{8}/.exec(url)[0]),
    );
};

test('a range is fetched from the right serial, recorded, and not fetched again unless damaged', async () => {
  const { env, requests, url } = await serve((response, path) =>
    path.includes('201601') ? response.writeHead(404).end() : rightAnswer(response, path),
  );
  const cwd = scratch();
  const fetchAll = () => cli(['fetch', 'caida', '2015-11..2016-01'], { cwd, env });
  expect(await fetchAll()).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/public_aua[^]*AS Relationships Dataset[^]*warning: .*404/),
  });
  expect(requests).toEqual([
    '/serial-1/20151101.as-rel.txt.bz2',
    '/serial-2/20151201.as-rel2.txt.bz2',
    '/serial-2/20160101.as-rel2.txt.bz2',
  ]);
  expect(readJson(cwd, 'data/sources/caida/20151101.as-rel.txt.bz2.json')).toMatchObject({
    url: url + requests[0],
    sha256: sha256(graphOf('20151101')),
  });
  writeFileSync(join(cwd, 'data/caida/20151201.as-rel2.txt.bz2'), 'damaged');
  await fetchAll();
  expect(requests.slice(3)).toEqual(requests.slice(1, 3));
});

test('passing troubles are tried again', async () => {
  const { env, requests } = await serve((response, url, count) =>
    count < 3 ? response.writeHead(503).end() : rightAnswer(response, url),
  );
  const cwd = scratch();
  expect((await cli(['fetch', 'stellar', '2021-10-04'], { cwd, env })).code).toBe(0);
  expect([requests.length, readdirSync(join(cwd, 'data/stellar'))]).toEqual([
    3,
    ['stellarbeat_nodes_2021-10-04.json'],
  ]);
});

test.each([
  ['caida', (response) => response.writeHead(404).end(), /no such file \(404\)/],
  ['caida', (response) => response.end('<!DOCTYPE html><p>Sorry'), /HTML page/],
  [
    'caida',
    (response) =>
      response.writeHead(200, { 'content-length': 999 }).write('1|2|0\n', () => response.destroy()),
    /download was cut off/,
  ],
  ['caida', (response) => response.end(graphOf('20200101').subarray(0, 60)), /archive is cut off/],
  ['caida', (response) => response.end(), /reply is empty/],
  ['caida', (response) => response.end(graphOf('20190101')), /wrong date: 2019-01-01/],
  ['stellar', (response) => response.end(radar('2025-11-13T09:00:00Z')), /wrong date: 2025-11-13/],
  ['stellar', (response) => response.end(radar('2020-01-01T09:00:00Z', [])), /has no nodes for 2020-01-01/],
  ['stellar', undefined, /cannot reach the server/],
])('%s failure %# has its own message and leaves no file', async (dataset, answer, message) => {
  const { env, close } = await serve(answer);
  if (!answer) await close();
  const cwd = scratch();
  expect(await cli(['fetch', dataset, '2020-01-01', '--retries', '0'], { cwd, env })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(join(cwd, 'data', dataset))).toBe(false);
});

test('a silent server is given up on', async () => {
  const { url } = await serve((response) => response.write('1'));
  await expect(download(url, async () => undefined, { patience: 0.2, retries: 0 })).rejects.toThrow(/silent/);
});

test.each(['2020-13', '2020-03..2020-01', '2999-01'])('%s is bad usage', async (when) => {
  const { env, requests } = await serve(rightAnswer);
  expect([(await cli(['fetch', 'caida', when], { env })).code, requests]).toEqual([2, []]);
});

test('paper --download uses what it fetched', async () => {
  const { env } = await serve(rightAnswer);
  const { code, stdout } = await cli(['paper', '--download', '--only', 'all-neighbors'], { env });
  expect([code, stdout]).toEqual([0, expect.stringMatching(/on the 2020 graph/)]);
});
