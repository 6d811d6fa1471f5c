// The Pareto front of a comparison. Bounds and estimates are intervals, so a lead counts only if it is clear of them.
import { MEASURES, valuesOf } from '../../measures/all.js';
import { endsOf } from '../../measures/quantity.js';
import { type Buffers, fromBuffers } from '../../measures/stored.js';
import { groupBy } from '../../support/groups.js';
import type { Everyone } from './everyone.js';

interface Run {
  label: string;
  buffers: Buffers;
  everyone?: Everyone;
}

/** Where a run lies on intersection and on each measure that ranks, turned so that higher is better. */
type Scores = { low: number; high: number }[];

function scoresOf(runs: readonly Run[]): Scores[] {
  const all = runs.map(({ buffers, everyone }) => ({ ...fromBuffers(buffers), ...valuesOf({ everyone }) }));
  const ranking = MEASURES.filter(
    ({ name, better }) => better && all.some((values) => values[name] !== undefined),
  );
  return runs.map(({ buffers: { intersection } }, i) => [
    { low: Number(intersection === 'holds'), high: Number(['holds', 'unknown'].includes(intersection)) },
    ...ranking.map(({ name, better }) => {
      // Nothing splits a network without quorums, which is no merit.
      if (all[i][name] === null && intersection === 'no-quorum') return { low: 0, high: 0 };
      const { low, high } = endsOf(all[i][name]);
      return better === 'higher' ? { low, high } : { low: -high, high: -low };
    }),
  ]);
}

function worse(first: Scores, second: Scores): Scores {
  return first.map(({ low, high }, i) => ({
    low: Math.min(low, second[i].low),
    high: Math.min(high, second[i].high),
  }));
}

function beats(first: Scores, second: Scores): boolean {
  return (
    first.every(({ low }, i) => low >= second[i].high) && first.some(({ low }, i) => low > second[i].high)
  );
}

/** The policies of which no other is shown to be as good on every measure and better on one, by their worst runs. */
export function unbeatenAmong(runs: readonly Run[]): string[] {
  const scores = scoresOf(runs);
  const policies = groupBy([...runs.keys()], (i) => runs[i].label);
  const worst = policies.map((own) => own.map((i) => scores[i]).reduce(worse));
  return policies.flatMap(([first], i) =>
    worst.some((other) => beats(other, worst[i])) ? [] : runs[first].label,
  );
}
