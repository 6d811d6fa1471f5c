// How the measures of all nodes appear, the same in comparisons and sweeps.
import type { Everyone } from '../../simulations/studies/everyone.js';
import type { Row } from '../../support/csv.js';
import type { Panel } from '../figures/measure-scales.js';
import { type Observation, rangeText } from '../figures/observations.js';
import { percentText } from '../sentences/wording.js';

const format = (percent: number): string => percentText(percent / 100);

export const EVERYONE_PANELS = {
  outside: { name: 'In no quorum', unit: '% of all nodes', format },
  live: { name: 'Live when nodes fail', unit: '% of all nodes', format },
  size: { name: 'Mean quorum set', unit: 'Validators' },
} satisfies Record<string, Panel>;

const isExact = ({ liveShare }: Everyone): boolean => liveShare.low === liveShare.high;

export function observeEveryone(everyone: Everyone, series: string, x: string | number): Observation[] {
  const { value, low, high } = everyone.liveShare;
  const estimate = { value: 100 * value, low: 100 * low, high: 100 * high };
  const live = isExact(everyone)
    ? { value: estimate.value }
    : { value: { atLeast: 0, atMost: 100 }, estimate };
  return [
    { panel: EVERYONE_PANELS.outside.name, series, x, value: 100 * everyone.shareInNoQuorum },
    { panel: EVERYONE_PANELS.live.name, series, x, ...live },
    { panel: EVERYONE_PANELS.size.name, series, x, value: everyone.quorumSetSize.mean },
  ];
}

/** Over several runs, the brackets span all their intervals. */
function liveText(runs: readonly Everyone[]): string {
  const shares = runs.map(({ liveShare }) => liveShare);
  const values = shares.map(({ value }) => value);
  if (runs.every(isExact)) return rangeText(values, percentText);
  const low = Math.floor(100 * Math.min(...shares.map((share) => share.low)));
  const high = Math.ceil(100 * Math.max(...shares.map((share) => share.high)));
  return `≈${rangeText(values, (share) => String(Math.round(100 * share)))}% (${low} to ${high})`;
}

/** Columns for `tableOf`, where an item stands for one or several runs. */
export function everyoneColumns<T>(runsOf: (item: T) => Everyone[]): Record<string, (item: T) => string> {
  const column = (valueOf: (run: Everyone) => number, format: (value: number) => string) => (item: T) =>
    rangeText(runsOf(item).map(valueOf), format);
  return {
    'In no quorum': column((run) => run.shareInNoQuorum, percentText),
    'Live share': (item) => liveText(runsOf(item)),
    'Quorum set: mean': column(
      (run) => run.quorumSetSize.mean,
      (size) => size.toFixed(1),
    ),
    Median: column((run) => run.quorumSetSize.median, String),
    Largest: column((run) => run.quorumSetSize.max, String),
  };
}

export function everyoneRow(everyone?: Everyone): Row {
  const estimate = everyone && !isExact(everyone) ? everyone.liveShare : undefined;
  return {
    share_in_no_quorum: everyone?.shareInNoQuorum,
    live_share: estimate ? undefined : everyone?.liveShare.value,
    live_share_estimate: estimate?.value,
    live_share_estimate_low: estimate?.low,
    live_share_estimate_high: estimate?.high,
    quorum_set_mean_size: everyone?.quorumSetSize.mean,
    quorum_set_median_size: everyone?.quorumSetSize.median,
    quorum_set_max_size: everyone?.quorumSetSize.max,
  };
}
