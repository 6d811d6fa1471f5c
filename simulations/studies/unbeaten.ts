// The Pareto front of a comparison. Bounds and estimates are intervals, so a lead counts only if it is clear of them.
import type { Bounds, Buffers } from './buffers.js';
import type { Everyone } from './everyone.js';

interface Run {
  label: string;
  buffers: Buffers;
  everyone?: Everyone;
}

/** Where a score lies. Higher is better. */
type Interval = readonly [low: number, high: number];

const exactly = (score: number): Interval => [score, score];
const negated = ([low, high]: Interval): Interval => [-high, -low];

/** No such set at all is the best that there is. */
function sizeOf(bounds?: Bounds): Interval {
  return bounds ? [bounds.atLeast, bounds.atMost ?? Infinity] : exactly(Infinity);
}

function haltOf({ halt, haltEstimate }: Buffers): Interval {
  if (haltEstimate && !haltEstimate.rough) return [haltEstimate.low, haltEstimate.high];
  return [halt?.atLeast ?? 0, halt?.atMost ?? 1];
}

function scoresOf({ buffers, everyone }: Run): Interval[] {
  const isSafe = buffers.intersection === 'holds';
  const ofCore: Interval[] = [
    [Number(isSafe), Number(isSafe || buffers.intersection === 'unknown')],
    sizeOf(buffers.blocking),
    // Nothing splits a network without quorums, which is no merit.
    buffers.intersection === 'no-quorum' ? exactly(0) : sizeOf(buffers.splitting),
    negated(haltOf(buffers)),
  ];
  if (!everyone) return ofCore;
  const { shareInNoQuorum, liveShare, quorumSetSize } = everyone;
  return [
    ...ofCore,
    exactly(-shareInNoQuorum),
    [liveShare.low, liveShare.high],
    exactly(-quorumSetSize.mean),
  ];
}

function worstOf(runs: readonly Run[]): Interval[] {
  return runs
    .map(scoresOf)
    .reduce((worst, scores) =>
      worst.map(([low, high], i) => [Math.min(low, scores[i][0]), Math.min(high, scores[i][1])]),
    );
}

function beats(first: readonly Interval[], second: readonly Interval[]): boolean {
  return first.every(([low], i) => low >= second[i][1]) && first.some(([low], i) => low > second[i][1]);
}

/** The policies of which no other is shown to be as good on every measure and better on one, by their worst runs. */
export function unbeatenAmong(runs: readonly Run[]): string[] {
  const labels = [...new Set(runs.map(({ label }) => label))];
  const scores = labels.map((label) => worstOf(runs.filter((run) => run.label === label)));
  return labels.filter((_, i) => !scores.some((other) => beats(other, scores[i])));
}
