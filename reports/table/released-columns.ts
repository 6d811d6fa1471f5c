// The columns that releases have written to their CSV files, and after them those of later measures.
import type { Values } from '../../measures/quantity.js';
import { type Buffers, furtherMeasures } from '../../measures/stored.js';
import type { Everyone } from '../../simulations/studies/everyone.js';
import type { Row } from '../../support/csv.js';
import type { Figure } from '../article.js';
import { estimateCells, estimationCells } from '../sentences/estimates.js';

/** For a CSV file. An exact value has equal bounds. */
export function buffersRow(buffers: Partial<Buffers> = {}): Row {
  return {
    one_node_quorums_left_out: buffers.oneNodeQuorumsLeftOut,
    quorum_intersection: buffers.intersection,
    top_tier_size: buffers.topTier,
    smallest_blocking_at_least: buffers.blocking?.atLeast,
    smallest_blocking_at_most: buffers.blocking?.atMost,
    smallest_splitting_at_least: buffers.splitting?.atLeast,
    smallest_splitting_at_most: buffers.splitting?.atMost,
    symmetric_blocking: buffers.symmetric?.blocking,
    symmetric_splitting: buffers.symmetric?.splitting,
    halt_probability_at_least: buffers.halt?.atLeast,
    halt_probability_at_most: buffers.halt?.atMost,
  };
}

/** The further columns for what is not exact. They come last, so that the others keep their places. */
export function inexactRow(buffers: Partial<Buffers> = {}): Row {
  return {
    top_tier_at_least: buffers.topTier ?? buffers.topTierBounds?.atLeast,
    top_tier_at_most: buffers.topTier ?? buffers.topTierBounds?.atMost,
    ...estimateCells('halt', buffers.haltEstimate),
    ...estimationCells(buffers.estimation),
  };
}

export function everyoneRow(everyone?: Everyone): Row {
  const estimate =
    everyone && everyone.liveShare.low < everyone.liveShare.high ? everyone.liveShare : undefined;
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

/** A figure whose CSV file keeps the names that releases gave its panels, series and places. */
export function withReleasedNames(
  figure: Figure,
  names: Partial<Record<'panel' | 'series' | 'x', Record<string, string>>>,
): Figure {
  const columns = Object.entries(names).map(
    ([column, old]) => [column, new Map(Object.entries(old))] as const,
  );
  const renamed = (row: Row): Row =>
    Object.fromEntries(columns.map(([column, old]) => [column, old.get(String(row[column])) ?? row[column]]));
  return { ...figure, data: figure.data.map((row) => ({ ...row, ...renamed(row) })) };
}

export function furtherRow(values: Values = {}, measures = furtherMeasures()): Row {
  const cells = measures.flatMap(({ name }) => {
    const [column, value] = [name.replaceAll('-', '_'), values[name]];
    const bounds = { [`${column}_at_least`]: value?.atLeast, [`${column}_at_most`]: value?.atMost };
    return Object.entries({ ...bounds, ...estimateCells(column, value?.estimate) });
  });
  return Object.fromEntries(cells);
}
