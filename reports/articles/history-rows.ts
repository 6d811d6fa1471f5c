import type { Measures } from '../../datasets/networks/daily-csv.js';
import { shownIn, valuesOf } from '../../measures/all.js';
import type { DayStandIns } from '../../measures/stored.js';
import type { HistoryResult } from '../../simulations/studies/history.js';
import type { Row } from '../../support/csv.js';
import { estimateCells, estimationCells } from '../sentences/estimates.js';
import { furtherRow } from '../table/released-columns.js';

function inexactCells(prefix: string, { top_tier_size: tier }: Measures, inexact: DayStandIns = {}): Row {
  return {
    [`${prefix}top_tier_at_least`]: tier ?? inexact.topTierBounds?.atLeast,
    [`${prefix}top_tier_at_most`]: tier ?? inexact.topTierBounds?.atMost,
    ...estimateCells(`${prefix}mbs_mean`, inexact.mbsMean),
    ...estimateCells(`${prefix}mq_mean`, inexact.mqMean),
    ...estimationCells(inexact.estimation, prefix),
  };
}

/** One row a day, with the column names of fbas_analyzer's bulk CSV, and then ours for bounds and estimates. */
export function historyRows({ days }: HistoryResult): Row[] {
  const names = [
    'top_tier_size',
    ...['mbs', 'mss', 'mq'].flatMap((family) => ['min', 'max', 'mean'].map((part) => `${family}_${part}`)),
  ];
  const columnsOf = (prefix: string, measures: Row): Row =>
    Object.fromEntries(names.map((name) => [prefix + name, measures[name]]));
  return days.map((day) => ({
    date: day.date,
    origin: day.origin,
    partial: day.partial,
    has_quorum_intersection: day.hasQuorumIntersection,
    file: day.file,
    ...columnsOf('', day.byNode),
    ...columnsOf('orgs_', day.byOrganization),
    ...inexactCells('', day.byNode, day.inexact?.byNode),
    ...inexactCells('orgs_', day.byOrganization, day.inexact?.byOrganization),
    top_tier_compared_with: day.topTierChange?.since,
    top_tier_joined: day.topTierChange?.joined.join(';'),
    top_tier_left: day.topTierChange?.left.join(';'),
    ...furtherRow(day.further?.byNode),
    mix_compared_with: day.rollout?.since,
    ...furtherRow(valuesOf({ rollout: day.rollout }), shownIn('series')),
  }));
}
