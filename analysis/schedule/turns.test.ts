import { expect, test, vi } from 'vitest';
import { tangled } from '../../testing/systems.js';
import { newSignal, Turns } from './turns.js';

/** The milliseconds that each thread computes in 9 s, and the most that compute at once. */
function play(cores, threads, pauses = () => true, canWait = () => false) {
  let now = 0;
  let most = 0;
  const turns = new Turns(cores, () => now);
  const computing = new Set();
  const takers = Array.from({ length: threads }, (_, thread) => ({
    canWait: () => canWait(thread, now),
    signal: newSignal(),
    ms: 0,
    onTurn() {
      computing.add(this);
    },
  }));
  for (const taker of takers) turns.enqueue(taker);
  while (now < 9000) {
    now += 10;
    most = Math.max(most, computing.size);
    for (const taker of computing) taker.ms += 10;
    turns.rotate();
    for (const taker of [...computing]) {
      if (taker.signal[0] === 0 || !pauses(takers.indexOf(taker))) continue;
      computing.delete(taker);
      turns.enqueue(taker);
    }
  }
  return { most, times: takers.map(({ ms }) => ms) };
}

test.each([1, 2, 4, 8, 9, 16])('nine threads share %d cores evenly, and leave none idle', (cores) => {
  const { most, times } = play(cores, 9);
  expect(most).toBe(Math.min(cores, 9));
  for (const ms of times) expect(Math.abs(ms - 1000 * most)).toBeLessThanOrEqual(100);
});

test('a thread that cannot pause does not starve the others', () => {
  const { times } = play(1, 3, (thread) => thread > 0);
  expect(Math.min(...times)).toBeGreaterThan(3900);
});

test('a thread that can wait gets only an idle core, and equal turns once it cannot', () => {
  const timesOf = (cores, until) =>
    play(cores, 2, undefined, (thread, now) => thread === 1 && now < until).times;
  expect(timesOf(1, Infinity)).toEqual([9000, 0]);
  expect(timesOf(2, Infinity)).toEqual([9000, 9000]);
  expect(Math.abs(timesOf(1, 5000)[1] - 2000)).toBeLessThanOrEqual(100);
});

test('on one core, hard engines leave time for all others', async () => {
  vi.stubEnv('FBAS_LAB_CORES', '1');
  const { analyze } = await import('../analyze.js');
  const { Knowledge } = await import('./knowledge.js');
  const stop = new AbortController();
  const learn = vi.spyOn(Knowledge.prototype, 'learn');
  const hasFact = (family) => learn.mock.calls.some(([{ name }]) => name === family);
  const onProgress = () => ['quorums', 'blocking', 'splitting'].every(hasFact) && stop.abort();
  await analyze(tangled(90), { timeLimit: 20, signal: stop.signal, onProgress });
  learn.mockRestore();
  vi.unstubAllEnvs();
  expect(stop.signal.aborted).toBe(true);
});
