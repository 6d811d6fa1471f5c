import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { BROWSER, DATA, dataFile, input } from '../testing/environment.js';
import { cli, readJson, readText, scratch } from '../testing/run.js';

/** What a browser makes of a page, at desktop and at phone width. */
async function visit(file) {
  const browser = await chromium.launch({
    executablePath: BROWSER,
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  try {
    const page = await browser.newPage({ offline: true });
    const seen = { errors: [], requests: [], views: [] };
    page.on('console', (message) => message.type() === 'error' && seen.errors.push(message.text()));
    page.on('pageerror', ({ message }) => seen.errors.push(message));
    page.on('request', (request) => seen.requests.push(request.url()));
    await page.goto(pathToFileURL(file).href);
    for (const width of [1280, 375]) {
      await page.setViewportSize({ width, height: 800 });
      seen.views.push(
        await page.locator('body').evaluate((body) => ({
          overflows:
            body.ownerDocument.documentElement.scrollWidth > body.ownerDocument.documentElement.clientWidth,
          figures: [...body.querySelectorAll('figure > svg')].filter(
            (svg) => svg.getBoundingClientRect().width > 300 && svg.querySelector('.role-mark > *'),
          ).length,
          scripts: body.querySelectorAll('script').length,
        })),
      );
    }
    return { ...seen, requests: seen.requests.slice(1), text: await page.locator('body').textContent() };
  } finally {
    await browser.close();
  }
}

const statusOf = (folder) =>
  Object.fromEntries(readJson(folder, 'claims.json').map(({ id, status }) => [id, status]));

describe('paper on the stand-in', () => {
  const cwd = scratch();
  const out = join(cwd, 'out/paper');
  const figures = () =>
    readdirSync(join(out, 'figures'))
      .filter((name) => name.endsWith('.svg'))
      .map((name) => name.slice(0, -4));
  let first;
  beforeAll(async () => (first = await cli(['paper'], { cwd })));

  test('says that it is a stand-in, and how to get the real data', () => {
    expect(first).toMatchObject({ code: 0, stderr: expect.stringMatching(/stand-in[^]*--download/) });
    expect(readText(out, 'figures/higher-tier-stand-in.svg')).toMatch(/not real data[^]*--download/);
    expect(readText(out, 'index.html')).toContain('fbas-lab fetch stellar');
  });

  test('counts nothing that was measured on it', () => {
    const status = statusOf(out);
    expect(status).toMatchObject({
      'cascade-blocking': 'reproduced',
      'cascade-splitting': 'differs',
      'expanders-theorem': 'differs',
      'top-down-change': 'reproduced',
    });
    expect(
      new Set(
        Object.keys(status)
          .filter((id) => /1998|2020|^stellar/.test(id))
          .map((id) => status[id]),
      ),
    ).toEqual(new Set(['no-data']));
  });

  test("writes each figure in five forms, at a column's width, with fonts embedded", () => {
    expect(figures()).toHaveLength(11);
    for (const path of figures().map((name) => join(out, 'figures', name))) {
      expect(
        Math.abs(Number(/width="(\d+)"/.exec(readText(`${path}.svg`))[1]) - 336),
        path,
      ).toBeLessThanOrEqual(2);
      expect(readFileSync(`${path}.png`, 'latin1')).toMatch(/^.PNG/);
      expect(readFileSync(`${path}.pdf`, 'latin1')).toMatch(/FontFile2/);
      expect(readFileSync(`${path}.pdf`, 'latin1')).not.toMatch(/\/Subtype \/Image|Helvetica/);
      expect(readJson(`${path}.vl.json`).data.values).toHaveLength(
        readText(`${path}.csv`).trim().split('\n').length - 1,
      );
    }
  });

  test.skipIf(!BROWSER)('shows its figures in a browser, without an error or a request', async () => {
    const view = { overflows: false, figures: figures().length, scripts: 0 };
    expect(await visit(join(out, 'index.html'))).toMatchObject({
      errors: [],
      requests: [],
      views: [view, view],
    });
  });

  test('report draws the same bytes from the saved result', async () => {
    await cli(['report', 'out/paper', '--out', 'again'], { cwd });
    for (const file of ['index.html', 'figures/ideal-open.pdf'])
      expect(readText(cwd, 'again', file)).toBe(readText(out, file));
  });

  test('a rerun reuses what is whole, and a failed experiment loses no other', async () => {
    writeFileSync(
      join(out, 'experiments/examples.json'),
      readText(out, 'experiments/examples.json').replace('"count":"2"', '"count":"3"'),
    );
    const data = scratch({ 'caida/19980101.as-rel.txt': '1|2|0\n2|3' });
    const { code, stderr } = await cli(['paper', '--data-dir', data], { cwd });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/examples +done[^]*scalability +reused[^]*higher-tier +failed[^]*line 2/),
    ]);
    expect(figures()).toContain('scalability-flat');
    expect(figures()).not.toContain('higher-tier-stand-in');
  });
});

test.skipIf(!dataFile('caida/19980101.as-rel.txt.bz2') || !dataFile('caida/20200101.as-rel2.txt.bz2'))(
  'paper on the real data reproduces 1998, and knows the 2020 file for another edition',
  async () => {
    const cwd = scratch();
    const { stdout } = await cli(['paper', '--data-dir', DATA, '--only', 'higher-tier,stellar'], { cwd });
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /another edition.*top tier of 15, with 127 minimal quorums, 216 blocking sets and 479 splitting sets.*69,551,869/,
    );
    expect(statusOf(join(cwd, 'out/paper'))).toMatchObject({
      'top-tier-1998': 'reproduced',
      'single-splitters-1998': 'reproduced',
      'top-tier-2020': 'differs',
      // No snapshot is from the end of the paper's study.
      'stellar-top-tier': 'no-data',
    });
  },
  300_000,
);

test('names stay text in pages, figures and spreadsheets', async () => {
  const cwd = scratch();
  expect(
    (await cli(['analyze', input('names-stay-text.json'), '--merge-by', 'org', '--report', 'r'], { cwd }))
      .code,
  ).toBe(0);
  expect(readText(cwd, 'r/figures/trust-graph.csv')).toMatch(/^'=1\+1,__proto__,/m);
  expect(readText(cwd, 'r/index.html')).not.toContain('<script');
  expect(readText(cwd, 'r/figures/shares.svg')).toContain('>__proto__<');
  if (BROWSER)
    expect(await visit(join(cwd, 'r/index.html'))).toMatchObject({
      errors: [],
      text: expect.stringContaining('<script>document.title'),
    });
});

test('report takes a size and a config, and several results', async () => {
  const { stdout } = await cli(['analyze', input('five-nodes.json'), '--json']);
  const cwd = scratch({
    'a.json': stdout,
    'b.json': stdout,
    'config.json': '{"axis":{"labelColor":"#123456"}}',
    'new.json': '{"formatVersion":2}',
  });
  await cli(['report', 'a.json', 'b.json', '--width', '127', '--height', '127', '--config', 'config.json'], {
    cwd,
  });
  const svg = readText(cwd, 'out/report/figures/2-histograms.svg');
  expect(
    /width="(\d+)" height="(\d+)"/
      .exec(svg)
      .slice(1)
      .map((pixels) => Math.round(pixels / 10)),
  ).toEqual([48, 48]);
  expect(svg).toContain('#123456');
  expect(await cli(['report', 'new.json'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs a newer/),
  });
});
