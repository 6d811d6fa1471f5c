// The explorer in Chromium, timed by the page's own clock up to the frame that shows the outcome.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { builtFile } from '../../support/installation.js';
import type { Benchmark } from './measure.js';

const REPEATS = 5;

// These run in the page.
const WATCH = `
  window.shown = async (selector) => {
    while (!document.querySelector(selector)) await new Promise((resolve) => setTimeout(resolve));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now();
  };
  window.opened = shown('.node');`;
const CRASH = `(async () => {
  const start = performance.now();
  document.querySelector('.node').dispatchEvent(new MouseEvent('click'));
  const cascade = (await shown('#changes')) - start;
  return [cascade, (await shown('#buffers[aria-busy=false]')) - start];
})()`;

/** The medians, in milliseconds, of opening, of the cascade after a crash, and of its first analysis. */
async function timesOf(browser: Browser, file: string): Promise<number[]> {
  const runs: number[][] = [];
  while (runs.length < REPEATS) {
    const page = await browser.newPage({ offline: true, viewport: { width: 1440, height: 860 } });
    await page.addInitScript(WATCH);
    await page.goto(pathToFileURL(file).href);
    const opened = await page.evaluate<number>('opened');
    // A reader looks before clicking.
    await page.waitForTimeout(1000);
    runs.push([opened, ...(await page.evaluate<number[]>(CRASH))]);
    await page.close();
  }
  return runs[0].map((_, i) => runs.map((run) => run[i]).sort((a, b) => a - b)[REPEATS >> 1]);
}

export const explorer: Benchmark = async function* ({ dataDir, folder }) {
  yield ['Network', 'File', 'Usable after (target: 3 s)', 'Cascade (100 ms)', 'New analysis (Stellar: 1 s)'];
  const executablePath = process.env.FBAS_LAB_BROWSER ?? '/usr/bin/chromium';
  if (!existsSync(executablePath)) {
    yield ['No Chromium was found; set FBAS_LAB_BROWSER', '', '', '', ''];
    return;
  }
  const inputs = {
    'Stellar 2025': [join(dataDir, 'stellar', 'stellarbeat_nodes_2025-11-13.json')],
    'Higher-Tier Neighbors, 2020': [
      '--policy',
      'higher-tier-neighbors',
      '--graph',
      join(dataDir, 'caida', '20200101.as-rel2.txt.bz2'),
    ],
  };
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath,
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  try {
    for (const [name, args] of Object.entries(inputs)) {
      if (!existsSync(args[args.length - 1])) continue;
      const file = join(folder, `${name}.html`);
      const { stderr } = spawnSync(
        process.execPath,
        [builtFile('scripts/cli.js'), 'explore', ...args, '--out', file],
        { encoding: 'utf8' },
      );
      // First results that are partial still give a page.
      if (!existsSync(file)) throw new Error(`explore wrote no page: ${stderr}`);
      const times = await timesOf(browser, file);
      yield [
        name,
        `${(statSync(file).size / 1e6).toFixed(2)} MB`,
        ...times.map((time) => `${Math.round(time)} ms`),
      ];
    }
  } finally {
    await browser.close();
  }
};
