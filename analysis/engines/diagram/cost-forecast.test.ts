import { expect, test } from 'vitest';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { tangled } from '../../../testing/systems.js';
import { GiveUp } from '../engine.js';
import { livenessByDiagram } from './liveness.js';
import { CostForecast } from './cost-forecast.js';
import { safetyByDiagram } from './safety.js';

/** Its clock stands still unless it is moved, so only the forecast can end the work. */
function allowanceOf(seconds, bytes = 8e9) {
  const allowance = {
    bytes,
    seconds,
    steps: 0,
    secondsLeft: () => allowance.seconds,
    spend: (steps) => void (allowance.steps += steps),
    reserve() {},
  };
  return allowance;
}

function grow(allowance, sizes, total) {
  const watch = new CostForecast(allowance).watchGrowth((size) => 20 * size);
  return () => sizes.forEach((size, i) => watch(i + 1, total, size));
}

function pass(forecast, steps, share) {
  return () =>
    forecast.during(1, (tally) => {
      tally.done = share;
      forecast.spend(steps);
    });
}

test('growth is judged by the quorum sets to come, and by the limits', () => {
  const doubling = [62_500, 125_000, 250_000, 500_000];
  expect(grow(allowanceOf(30), doubling, 12)).toThrow(/forecast .* time limit/);
  expect(grow(allowanceOf(30), doubling, 6)).not.toThrow();
  expect(grow(allowanceOf(300), doubling, 12)).not.toThrow();
  expect(grow(allowanceOf(Infinity), doubling, 40)).toThrow(/forecast .* memory limit/);
});

test('a small diagram is never judged, however it grows', () => {
  expect(grow(allowanceOf(1), [100, 10_000, 300_000], 100)).not.toThrow();
});

test('a pass is judged by the share that is done', () => {
  expect(pass(new CostForecast(allowanceOf(30)), 4e6, 0.01)).toThrow(/time limit/);
  expect(pass(new CostForecast(allowanceOf(30)), 4e6, 0.1)).not.toThrow();
  expect(pass(new CostForecast(allowanceOf(30)), 1e6, 0.0001)).not.toThrow();
});

test('a machine that proves quick gets credit for it, and a busy one is not blamed', () => {
  const after = (seconds, steps) => {
    const allowance = allowanceOf(10 + seconds);
    const forecast = new CostForecast(allowance);
    forecast.spend(steps);
    allowance.seconds = 10;
    return forecast;
  };
  expect(() => after(2, 40e6).expect(100e6)).not.toThrow();
  expect(() => after(2, 4e6).expect(100e6)).toThrow(GiveUp);
  expect(() => after(20, 1e6).expect(25e6)).not.toThrow();
});

test.each([
  ['quorums', livenessByDiagram],
  ['splitting', safetyByDiagram],
])('a hopeless diagram for %s ends after little work', (goal, engine) => {
  const allowance = allowanceOf(5);
  const problem = { fbas: indexFbas(tangled(50)), goals: [goal], failureProbabilities: [] };
  expect(() => engine(problem, {}, allowance)).toThrow(GiveUp);
  expect(allowance.steps).toBeLessThan(5e6);
});
