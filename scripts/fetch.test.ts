import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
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

test('Retry-After is waited for', async () => {
  const times = [];
  const { env } = await serve((response, url, count) => {
    times.push(Date.now());
    if (count === 1) response.writeHead(429, { 'retry-after': '1' }).end();
    else rightAnswer(response, url);
  });
  expect((await cli(['fetch', 'stellar', '2021-10-04'], { env })).code).toBe(0);
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000);
});

test("a long Retry-After, read on the server's clock, ends a series", async () => {
  const headers = { date: 'Mon, 04 Oct 2021 10:00:00 GMT', 'retry-after': 'Mon, 04 Oct 2021 11:00:00 GMT' };
  const { env, requests } = await serve((response) => response.writeHead(503, headers).end());
  const { code, stderr } = await cli(['fetch', 'stellar', '2021-10-04..2021-10-06'], { env });
  expect([code, requests.length]).toEqual([1, 1]);
  expect(stderr).toContain('asks to wait 3600 s. The other 2 were not tried.');
});

test('a day whose scans begin after noon is fetched, and a day without any is not', async () => {
  const scans = ['2021-10-03T08:00:00Z', '2021-10-04T19:00:00Z'];
  const { env } = await serve((response, url) =>
    response.end(radar(scans.findLast((time) => time <= decodeURIComponent(url.split('=')[1])))),
  );
  const cwd = scratch();
  const { code, stderr } = await cli(['fetch', 'stellar', '2021-10-04..2021-10-05'], { cwd, env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/2021-10-05 was asked for; .* no scan/)]);
  expect(readdirSync(join(cwd, 'data/stellar'))).toEqual(['stellarbeat_nodes_2021-10-04.json']);
  expect(readJson(cwd, 'data/stellar/stellarbeat_nodes_2021-10-04.json').time).toBe(scans[1]);
  expect(readJson(cwd, 'data/sources/stellar/stellarbeat_nodes_2021-10-04.json.json').url).toContain('T23');
});

/** A proxy that wants the login me:p@ss and refuses tunnels. `fetchWith` sees no variables but the given ones. */
async function behindProxy() {
  const { env, url } = await serve(rightAnswer);
  const seen = [];
  const proxy = createServer((request, response) => {
    seen.push(request.url);
    if (request.headers['proxy-authorization'] !== `Basic ${btoa('me:p@ss')}`) response.writeHead(407).end();
    else get(request.url, (reply) => reply.pipe(response));
  }).on('connect', (request, socket) => {
    seen.push(`CONNECT ${request.url}`);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close());
  const names = ['http_proxy', 'https_proxy', 'all_proxy', 'no_proxy'];
  const unset = Object.fromEntries(
    names.flatMap((name) => [name, name.toUpperCase()]).map((name) => [name, '']),
  );
  const fetchWith = (variables) =>
    cli(['fetch', 'stellar', '2021-10-04', '--retries', '0'], { env: { ...env, ...unset, ...variables } });
  return { url, seen, fetchWith, host: `127.0.0.1:${proxy.address().port}` };
}

test('a proxy is used, unless NO_PROXY exempts the server', async () => {
  const { url, seen, fetchWith, host } = await behindProxy();
  const HTTP_PROXY = `me:p%40ss@${host}`;
  expect((await fetchWith({ HTTP_PROXY, NO_PROXY: 'localhost, 127.0.0.1' })).code).toBe(0);
  expect(seen).toEqual([]);
  expect(await fetchWith({ HTTP_PROXY })).toMatchObject({
    code: 0,
    stderr: expect.not.stringMatching(/warning/i),
  });
  expect(seen).toEqual([expect.stringContaining(`${url}/?at=2021-10-04`)]);
});

test("a proxy's troubles name its variable, and never its password", async () => {
  const { url, seen, fetchWith, host } = await behindProxy();
  const results = await Promise.all([
    fetchWith({ all_proxy: `http://me:secret@${host}` }),
    fetchWith({
      https_proxy: `http://me:secret@${host}`,
      FBAS_LAB_STELLAR_URL: url.replace('http', 'https'),
    }),
    fetchWith({ HTTP_PROXY: `socks5://me:secret@${host}` }),
  ]);
  expect(results).toMatchObject([
    { code: 1, stderr: expect.stringContaining('the proxy in all_proxy wants a valid login (407)') },
    { code: 1, stderr: expect.stringContaining('the proxy in https_proxy answered with error 403') },
    { code: 2, stderr: expect.stringContaining('HTTP_PROXY must name an HTTP proxy') },
  ]);
  expect(seen).toContain(`CONNECT ${new URL(url).host}`);
  expect(JSON.stringify(results)).not.toContain('secret');
});

test('a SOCKS proxy that the address does not need is no obstacle', async () => {
  const { url, seen, fetchWith, host } = await behindProxy();
  const [proxy, all_proxy] = [`http://me:p%40ss@${host}`, `socks5://${host}`];
  const results = await Promise.all([
    fetchWith({ all_proxy, http_proxy: proxy }),
    fetchWith({ all_proxy, https_proxy: proxy, FBAS_LAB_STELLAR_URL: url.replace('http', 'https') }),
  ]);
  expect(results).toMatchObject([
    { code: 0 },
    { code: 1, stderr: expect.stringContaining('the proxy in https_proxy answered with error 403') },
  ]);
  expect(seen).toContain(`CONNECT ${new URL(url).host}`);
});

test('a silent server is given up on', async () => {
  const { url } = await serve((response) => response.write('1'));
  vi.stubEnv('no_proxy', '127.0.0.1');
  onTestFinished(() => vi.unstubAllEnvs());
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
