import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { analyze } from '../analysis/analyze.js';
import { runJob } from '../analysis/schedule/job.js';
import { allowanceOf, limitsOf } from '../analysis/schedule/limits.js';
import { readNetwork } from '../datasets/networks/read-network.js';
import { indexFbas } from '../model/indexed-fbas.js';
import { simulate } from '../simulations/simulator/simulate.js';
import { BROWSER } from '../testing/environment.js';
import { cli, readText, scratch } from '../testing/run.js';

const HOSTILE = ['</script><script>window.ran=1</script>', '<img src=x onerror="window.ran=1">', '__proto__'];
const CORE = ['a', 'b', 'c', '__proto__'];
const node = (publicKey, threshold, validators, name) => ({
  publicKey,
  name,
  quorumSet: { threshold, validators },
});
const SMALL = [
  ...CORE.map((id, i) => ({ ...node(id, 3, CORE, HOSTILE[i - 1]), organizationId: HOSTILE[i % 2] })),
  node('near', 1, ['a']),
  node('far&=#', 1, ['near']),
];
// Too large for the thread of the analysis, and too uneven for closed forms.
const RING = Array.from({ length: 30 }, (_, i) =>
  node(
    `n${i}`,
    4 + (i % 2),
    [0, 1, 2, 3, 4].map((step) => `n${(i + step) % 30}`),
  ),
);
const VALIDATORS = Array.from({ length: 21 }, (_, i) => `v${i}`);
const ORGANIZATIONS = [
  ...VALIDATORS.map((id, i) => ({
    ...node(id, 15, VALIDATORS, ['Frankfurt', 'Singapore', 'Virginia'][i % 3] + ` ${Math.floor(i / 3)}`),
    organizationId: `validators.company-${Math.floor(i / 3)}.example`,
  })),
  node('follower', 1, ['v0']),
  { publicKey: 'watcher' },
];
const folder = scratch({
  'stray.json': JSON.stringify([...SMALL, node('alone', 1, ['alone'])]),
  'organizations.json': JSON.stringify(ORGANIZATIONS),
  'small.json': JSON.stringify(SMALL),
  'ring.json': JSON.stringify(RING),
});
const explore = (...args) => cli(['explore', ...args], { cwd: folder });

test.each([
  [[], 'say what to explore'],
  [['small.json', '--policy', 'ideal-open'], 'not both'],
  [['small.json', '--max-rounds', '3'], '--max-rounds is for a simulation'],
  [['small.json', '--out', 'small.json'], 'small.json'],
])('explore refuses %j', async (args, message) => {
  expect(await explore(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(existsSync(join(folder, 'out'))).toBe(false);
});

/** Runs in the page, and starts an engine as the scheduler does there. */
async function runInThread(workerData) {
  const { document, Worker } = globalThis;
  const attachment = (id) =>
    new Blob([Uint8Array.from(atob(document.getElementById(id).text), (c) => c.charCodeAt(0))]);
  const script = await new Response(
    attachment('threads').stream().pipeThrough(new DecompressionStream('gzip')),
  ).blob();
  const thread = new Worker(URL.createObjectURL(script));
  thread.postMessage({ equipment: { script, solver: attachment('solver') }, workerData });
  const facts = [];
  return new Promise((resolve, reject) => {
    thread.onmessage = ({ data: [name, value] }) => {
      if (name === 'message') facts.push(value);
      else if (name === 'exit') resolve(facts);
      else reject(value);
    };
  });
}

describe.skipIf(!BROWSER)('the explorer in Chromium', () => {
  let browser;
  let page;
  let complaints;
  beforeAll(async () => {
    const args = ['--disable-background-networking', '--disable-component-update', '--disable-3d-apis'];
    browser = await chromium.launch({ executablePath: BROWSER, args });
    expect(
      (await explore('small.json', '--out', 'small.html', '--title', `</title>${HOSTILE[0]}`)).code,
    ).toBe(0);
  }, 60_000);
  afterAll(() => browser?.close());
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  async function open(file, address = '', options = {}) {
    const url = pathToFileURL(join(folder, file)).href;
    page = await browser.newPage({ offline: true, reducedMotion: 'reduce', ...options });
    complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('pageerror', ({ message }) => complaints.push(message));
    page.on(
      'request',
      (request) =>
        [url, 'blob:'].some((own) => request.url().startsWith(own)) || complaints.push(request.url()),
    );
    await page.goto(url + address);
    await page.locator('#live').waitFor();
  }
  const button = (name) => page.getByRole('button', { name, exact: true });
  const sees = (selector, text) =>
    expect.poll(() => page.locator(selector).textContent(), { timeout: 20_000 }).toContain(text);
  async function download(name) {
    const [file] = await Promise.all([page.waitForEvent('download'), button(name).click()]);
    return file.path();
  }
  const shownResult = async () => JSON.parse(readText(await download('Result (JSON)')));
  const resultOf = async (network, options) =>
    JSON.parse(JSON.stringify(await analyze(network, { ...options, welcomesFork: true })));
  async function find(name) {
    await page.keyboard.press('/');
    await page.keyboard.type(name);
    await page.keyboard.press('Enter');
  }

  test('plays a cascade round by round, undoes it, and keeps it in the address', async () => {
    await open('small.html', '', { reducedMotion: 'no-preference' });
    expect(statSync(join(folder, 'small.html')).size).toBeLessThan(2e6);
    await button('a: live').click();
    await sees('#outcome', '2 more nodes lost in 2 rounds.');
    await sees('#live', '3 of 6');
    await page.getByRole('slider').fill('1');
    await sees('#live', '4 of 6');
    expect(await shownResult()).toEqual(
      await resultOf(await readNetwork(join(folder, 'small.json')), { crashed: ['a'] }),
    );
    await button('Undo').click();
    await sees('#live', '6 of 6');
    await button('Redo').click();
    await page.waitForURL(/#crashed=a$/);
    await page.reload();
    await button('a: crashed').waitFor();
  });

  test('shows the smallest sets, and no quorums that an address makes up', async () => {
    await open('small.html');
    await button('Show a smallest blocking set').click();
    await sees('#outcome', 'the network halts');
    await sees('#buffers', 'no quorum');
    await button('Reset').click();
    await button('Show a smallest splitting set').click();
    await sees('#split', 'Quorums A (green, 1 node) and B (orange, 1) share no honest node');
    await sees('#buffers', 'broken');
    await page.evaluate("location.hash = 'a=a&b=b'");
    await sees('#live', '6 of 6');
    expect(await page.locator('#split').count()).toBe(0);
    await page.evaluate("location.hash = 'crashed=a&crashed=nobody'");
    await sees('[role=alert]', 'there is no node "nobody"');
    await sees('#live', '6 of 6');
  });

  test('edits a quorum set by keyboard, and saves the edited network', async () => {
    await open('small.html');
    await find('far');
    await sees('[aria-label="Selected node"]', 'depends on 5 in all, 4 of them in the core');
    await button('near: live').press('c');
    await button('far&=#: lost its quorum in round 1').waitFor();
    await page.keyboard.press('Control+z');
    await find('a');
    await page.getByLabel('Threshold of the quorum set').press('ArrowUp');
    await sees('#buffers', 'Nodes to split the core2');
    await button('Remove __proto__').press('Enter');
    await button('Add to the quorum set').press('Enter');
    await page.getByRole('combobox', { name: 'Add a validator' }).fill('far');
    await page.keyboard.press('Enter');
    await page.waitForURL(/edit=.*far/);
    await page.reload();
    const quorumSet = { threshold: 4, validators: ['a', 'b', 'c', 'far&=#'], innerQuorumSets: [] };
    const given = await readNetwork(join(folder, 'small.json'));
    expect(await shownResult()).toEqual(
      await resultOf(given, { quorumSets: { a: quorumSet }, measure: ['influence'] }),
    );
    const saved = await readNetwork(await download('Network with edits (JSON)'));
    expect(saved.nodes).toEqual(given.nodes.with(0, { ...given.nodes[0], quorumSet }));
  });

  test('keeps names as text, and is accessible at the size of a desk and of a phone', async () => {
    await open('small.html', '#node=b&byzantine=c&crashed=a');
    await page.getByText('The core as a table').click();
    await sees('.nodes', HOSTILE[0]);
    await sees('#verdicts', HOSTILE[1]);
    expect(await page.title()).toContain(`</title>${HOSTILE[0]}`);
    const picture = readFileSync(await download('Picture (SVG)'), 'utf8');
    const elements = await page.evaluate((text) => {
      const parsed = new globalThis.DOMParser().parseFromString(text, 'image/svg+xml');
      return [...new Set([...parsed.querySelectorAll('*')].map(({ tagName }) => tagName))].sort();
    }, picture);
    expect(elements).toEqual(['circle', 'g', 'path', 'rect', 'svg', 'text']);
    expect(await page.evaluate('[window.ran, document.images.length]')).toEqual([undefined, 0]);
    await page.evaluate(axe.source);
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 800 });
      const { violations } = await page.evaluate('axe.run()');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
    }
  });

  test.each([
    [[], 'broken', 'Cause: 1 node is a quorum on its own (alone). Without it, quorum intersection holds.'],
    [['--largest-cluster'], 'in this cluster', 'left out 1 other cluster with 1 node (alone)'],
  ])('gives the cause beside the verdict, with %j', async (flags, verdict, cause) => {
    await explore('stray.json', '--out', 'stray.html', ...flags);
    await open('stray.html');
    await sees('#buffers', verdict);
    await sees('[aria-label=Buffers]', cause);
  });

  const boxesOf = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));

  test.each([1280, 360])('at a width of %i, names all nodes, and no fault moves one', async (width) => {
    await explore('organizations.json', '--out', 'organizations.html');
    await open('organizations.html', '', { viewport: { width, height: 700 } });
    await sees('#live', '22 of 22');
    await sees('#others', 'Not counted: 1 node without a known quorum set.');
    const discs = await boxesOf('.organization');
    const names = await boxesOf('.names text[font-weight=bold]');
    expect([discs.length, names.length]).toEqual([7, 7]);
    const covers = (box, disc) => {
      const [x, y] = [disc.x + disc.width / 2, disc.y + disc.height / 2];
      const distance = Math.hypot(
        Math.max(box.left - x, 0, x - box.right),
        Math.max(box.top - y, 0, y - box.bottom),
      );
      return distance < disc.width / 2;
    };
    expect(names.filter((name) => discs.some((disc) => covers(name, disc)))).toEqual([]);
    expect(await page.locator('.node text, .names text[font-weight=normal]').count()).toBe(21);

    const before = await boxesOf('.organization');
    await button('Byzantine').click();
    await button('Frankfurt 0: live').click();
    // The misled follower joins the picture.
    await button('follower: lost its quorum in round 1, in quorum B').waitFor();
    expect(await boxesOf('.organization')).toEqual(before);

    await page.getByText('The core as a table').click();
    const lines = await page.locator('.nodes thead th').evaluateAll((cells) =>
      cells.map((cell) => {
        const range = cell.ownerDocument.createRange();
        range.selectNodeContents(cell);
        return range.getClientRects().length;
      }),
    );
    expect(lines).toEqual([1, 1, 1, 1]);
    await button('Crash Virginia 6').click();
    await expect.poll(async () => (await boxesOf('#picture'))[0].top).toBeGreaterThanOrEqual(-1);
  });

  test('gives the numbers of analyze where engines need threads', async () => {
    await explore('ring.json', '--out', 'ring.html');
    await open('ring.html', '#byzantine=n3');
    await page.locator('#buffers[aria-busy=false]').waitFor();
    await page.locator('progress').waitFor({ state: 'detached' });
    const expected = await resultOf(await readNetwork(join(folder, 'ring.json')), { byzantine: ['n3'] });
    expect(expected.partial).toBe(false);
    expect(await shownResult()).toEqual(expected);
  });

  test('runs the WebAssembly of the solver and of the estimator', async () => {
    // Inner sets are left to the solver.
    const innerQuorumSets = ['abc', 'def'].map((ids) => ({ threshold: 2, validators: [...ids] }));
    const nodes = [...'abcdef'].map((id) => ({
      id,
      quorumSet: { threshold: 2, validators: [], innerQuorumSets },
    }));
    const problem = { fbas: indexFbas({ nodes }), failureProbabilities: [0.1], seed: 0, effort: { halt: 8 } };
    const run = (engine, goals) =>
      page.evaluate(runInThread, { job: { engine, problem: { ...problem, goals } }, limits: limitsOf({}) });
    await open('small.html');
    const solved = await run('safetyBounds', ['intersection', 'splitting']);
    const job = { engine: 'safetyBounds', problem: { ...problem, goals: ['intersection', 'splitting'] } };
    const expected = [];
    await runJob(job, allowanceOf(limitsOf({})), (fact) => expected.push(fact));
    const examplesIn = (facts) => facts.filter(({ kind }) => kind === 'example');
    expect(examplesIn(solved)).not.toEqual([]);
    expect(examplesIn(solved)).toEqual(examplesIn(expected));
    expect(solved.map(({ kind }) => kind)).toEqual(expected.map(({ kind }) => kind));
    const [{ value }] = (await run('haltBySampling', ['blocking'])).at(-1).ranges;
    // Each inner set fails with a chance of 0.028.
    expect(value).toBeCloseTo(1 - 0.972 ** 2, 2);
  });

  test('steps through the rounds of a simulation', async () => {
    const graph = 'internet-like:n=80';
    await explore('--policy', 'symmetry-mirroring', '--graph', graph, '--out', 'rounds.html');
    const { rounds } = await simulate('symmetry-mirroring', { graph });
    expect(rounds).toBeGreaterThan(1);
    await open('rounds.html');
    await button('Previous round').click();
    await sees('[aria-label="Rounds of the simulation"]', `round ${rounds - 1} of ${rounds}`);
    const earlier = await simulate('symmetry-mirroring', { graph, maxRounds: rounds - 1 });
    const saved = await readNetwork(await download('Network with edits (JSON)'));
    expect(saved.nodes).toMatchObject(earlier.nodes);
    expect(await shownResult()).toEqual(
      await resultOf(earlier, { ignoreOneNodeQuorums: true, measure: ['influence'] }),
    );
  });

  test('marks what a long analysis leaves open, and can be stopped', async () => {
    const args = ['--policy', 'all-neighbors', '--graph', 'barabasi-albert:n=150,m=4', '--time-limit', '0.5'];
    expect((await explore(...args, '--out', 'hard.html')).code).toBe(3);
    await open('hard.html');
    await sees('[aria-label=Buffers]', 'A range is a pair of proven bounds');
    await page.locator('.node').last().press('c');
    await button('Stop').click();
    await sees('#histograms', 'Partial, because the analysis was interrupted');
    expect((await shownResult()).minimalQuorums.count).toBeUndefined();
  });
});
