import type { Range } from '../../analysis/result.js';
import type { Measures } from '../../datasets/networks/daily-csv.js';
import type { DayStandIns } from '../../measures/stored.js';
import type { Day, HistoryResult } from '../../simulations/studies/history.js';
import type { Row } from '../../support/csv.js';
import { distinct } from '../../support/groups.js';
import { counted, listed } from '../../support/text.js';
import { type Article, type Block, type Figure, type FigureLabels, tableOf } from '../article.js';
import { plotFigure } from '../plot/figure.js';
import {
  ESTIMATE_NOTE,
  estimateCells,
  estimateText,
  estimationCells,
  isUsable,
} from '../sentences/estimates.js';
import { boundsText, inputRecords, namerOf } from '../sentences/wording.js';
import { BOUNDS_NOTE, rangeText } from '../table/cells.js';
import { furtherRow } from '../table/released-columns.js';
import { byOrganization, historyTable } from '../table/studies.js';
import { measuresWithValues } from '../table/study-table.js';

const MOST_ROWS = 60;
const MOST_CHANGES = 10;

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
  return days.map(
    ({
      date,
      origin,
      file,
      partial,
      hasQuorumIntersection,
      byNode,
      byOrganization,
      inexact,
      topTierChange,
      further,
    }) => ({
      date,
      origin,
      partial,
      has_quorum_intersection: hasQuorumIntersection,
      file,
      ...columnsOf('', byNode),
      ...columnsOf('orgs_', byOrganization),
      ...inexactCells('', byNode, inexact?.byNode),
      ...inexactCells('orgs_', byOrganization, inexact?.byOrganization),
      top_tier_compared_with: topTierChange?.since,
      top_tier_joined: topTierChange?.joined.join(';'),
      top_tier_left: topTierChange?.left.join(';'),
      ...furtherRow(further?.byNode),
    }),
  );
}

function sizeText(measures: Measures, family: 'mbs' | 'mss', estimate?: Range): string {
  const [min, max, mean] = [measures[`${family}_min`], measures[`${family}_max`], measures[`${family}_mean`]];
  if (isUsable(estimate))
    return `${estimateText(estimate, 'size')}${min === undefined ? '' : `, from ${min}`}`;
  if (min === undefined) return '–';
  if (mean === undefined) return `from ${min}`;
  return min === max ? String(min) : `${mean.toFixed(2)} (${min}–${max ?? '?'})`;
}

function tierText({ top_tier_size: size }: Measures, inexact?: DayStandIns): string {
  return rangeText([size ?? inexact?.topTierBounds], String, '–');
}

function marksNotes(days: readonly Day[]): string[] {
  const inexact = days.flatMap((day) => [day.inexact?.byNode, day.inexact?.byOrganization]);
  const notes = [
    inexact.some((each) => each?.topTierBounds) && BOUNDS_NOTE,
    inexact.some((each) => isUsable(each?.mbsMean)) && ESTIMATE_NOTE,
  ];
  return notes.filter((note) => typeof note === 'string');
}

function trendOf(days: readonly Day[]): string {
  const tier = (day: Day): string => {
    const [nodes, organizations] = [day.byNode.top_tier_size, day.byOrganization.top_tier_size];
    const bounds = day.inexact?.byNode.topTierBounds;
    const open = bounds ? `${boundsText(bounds)} nodes` : 'an unknown size';
    return `${nodes === undefined ? open : counted(nodes, 'node')}${organizations === undefined ? '' : ` in ${counted(organizations, 'organization')}`} on ${day.date}`;
  };
  const broken = days
    .filter(({ hasQuorumIntersection }) => hasQuorumIntersection === false)
    .map(({ date }) => date);
  const partial = days.filter((day) => day.partial).map(({ date }) => date);
  return [
    `the top tier has ${tier(days[0])}${days.length > 1 ? `, and ${tier(days[days.length - 1])}` : ''}.`,
    broken.length > 0 ? ` Quorum intersection is lacking on ${listed(broken, 4)}.` : '',
    partial.length > 0 ? ` The figures are partial for ${listed(partial, 4)}.` : '',
  ].join('');
}

function turnoverText({ topTierChange }: Day): string {
  return topTierChange ? `${topTierChange.joined.length}, ${topTierChange.left.length}` : '–';
}

/** The latest changes of the top tier, in a sentence each. */
function turnoverFindings(days: readonly Day[]): string[] {
  const sentences = days.flatMap(({ date, topTierChange }) => {
    if (!topTierChange) return [];
    const { since, joined, left } = topTierChange;
    const names = (ids: string[]): string => listed(ids.map(namerOf(topTierChange)));
    const parts = [
      joined.length > 0 && `Joined: ${names(joined)}.`,
      left.length > 0 && `Left: ${names(left)}.`,
    ].filter(Boolean);
    return parts.length > 0 ? `The top tier changed between ${since} and ${date}. ${parts.join(' ')}` : [];
  });
  const earlier = sentences.length - MOST_CHANGES;
  if (earlier <= 0) return sentences;
  return [
    `history.csv has ${counted(earlier, 'earlier change')} of the top tier.`,
    ...sentences.slice(earlier),
  ];
}

const TIMELINE = ['top-tier', 'mean-blocking', 'mean-splitting'];

/** The paper's Stellar figure: the top tier's size, and the mean size of minimal sets within their range. */
function timelineFigure(
  result: HistoryResult,
  origin: Day['origin'],
  { name, title, subtitle, caption }: FigureLabels,
): Figure {
  const table = historyTable(result);
  const rows = table.rows.filter(({ from }) => from.origin === origin);
  const offered = measuresWithValues({ ...table, rows }).map((measure) => measure.name);
  const y = [...TIMELINE, ...TIMELINE.map(byOrganization).filter((each) => offered.includes(each))];
  const over = distinct(rows.map(({ from }) => from.date)).length < rows.length ? ['file'] : [];
  const figure = plotFigure(
    table,
    { x: 'date', y, series: 'measure', over, where: { origin }, title },
    name,
    caption,
  );
  // The columns that releases have written.
  const data = figure.data.map((row) => ({
    date: row.x,
    level: row.panel === 'Nodes' ? 'node' : 'organization',
    series: String(row.series).replace(/^Mean m(.*)/, 'M$1s'),
    mean: row.mean,
    min: row.smallest,
    max: row.largest,
    ...(!row.exact && row.measure === 'top-tier' && { at_least: row.min, at_most: row.max }),
    ...(!row.exact && row.measure === byOrganization('top-tier') && { at_least: row.min, at_most: row.max }),
    estimate: row.estimate,
    estimate_low: row.estimate_low,
    estimate_high: row.estimate_high,
    signs: row.signs,
  }));
  return { ...figure, subtitle, data };
}

/** What we computed and what we only redraw never share a figure. */
export function timelineBlocks(
  result: HistoryResult,
  name: string,
  title: string,
  tableOwner: string,
  moreColumns: Record<string, (day: Day) => string> = {},
): { findings: string[]; blocks: Block[] } {
  const [computed, copied] = (['computed', 'copied'] as const).map((origin) =>
    result.days.filter((day) => day.origin === origin),
  );
  const findings: string[] = [];
  const blocks: Block[] = [];
  if (computed.length > 0) {
    const subtitle = `Computed by fbas-lab from ${counted(computed.length, 'snapshot')}.`;
    findings.push(`${subtitle.slice(0, -1)}: ${trendOf(computed)}`);
    blocks.push(
      timelineFigure(result, 'computed', {
        name,
        title,
        subtitle,
        caption: `${subtitle} Splitting sets are those of the core.`,
      }),
    );
  }
  if (copied.length > 0) {
    const subtitle = `Not computed here: redrawn from ${tableOwner} for ${counted(copied.length, 'day')}.`;
    findings.push(`${subtitle} There, ${trendOf(copied)}`);
    blocks.push(
      timelineFigure(result, 'copied', {
        name: `${name}-redrawn`,
        title: `${title} (redrawn)`,
        subtitle,
        caption: subtitle,
      }),
    );
  }
  if (computed.length > 0 && computed.length <= MOST_ROWS) {
    blocks.push(
      tableOf(
        name,
        [
          'Computed from snapshots: the mean size of minimal sets, with their range where they differ.',
          ...marksNotes(computed),
        ].join(' '),
        computed,
        {
          Date: ({ date, partial }) => (partial ? `${date} (partial)` : date),
          'Top tier': ({ byNode, inexact }) => tierText(byNode, inexact?.byNode),
          Blocking: ({ byNode, inexact }) => sizeText(byNode, 'mbs', inexact?.byNode.mbsMean),
          Splitting: ({ byNode }) => sizeText(byNode, 'mss'),
          'Top tier, orgs': ({ byOrganization, inexact }) =>
            tierText(byOrganization, inexact?.byOrganization),
          'Blocking, orgs': ({ byOrganization, inexact }) =>
            sizeText(byOrganization, 'mbs', inexact?.byOrganization?.mbsMean),
          'Splitting, orgs': ({ byOrganization }) => sizeText(byOrganization, 'mss'),
          ...moreColumns,
        },
      ),
    );
  }
  return { findings, blocks };
}

export function historyArticle(result: HistoryResult): Article {
  const { findings, blocks } = timelineBlocks(
    result,
    'history',
    'Top tier and minimal sets over time',
    'a table of results',
    result.days.some(({ topTierChange }) => topTierChange) ? { 'Joined, left': turnoverText } : {},
  );
  const { settings, failures, days } = result;
  const removed = [
    settings.onlyValidating ? 'nodes that do not validate' : settings.ignoreInactiveNodes && 'inactive nodes',
    settings.ignoreOneNodeQuorums && 'one-node quorums',
  ].filter(Boolean);
  return {
    title: 'A network over time',
    subtitle: `${days[0].date} to ${days[days.length - 1].date}. Every figure is also in history.csv.`,
    findings: [
      ...findings,
      ...turnoverFindings(days),
      ...marksNotes(days),
      ...(removed.length > 0 && days.some(({ origin }) => origin === 'computed')
        ? [
            `Each snapshot is filtered on its own, for ${removed.join(' and ')}. A node that turns into one of these counts as gone.`,
          ]
        : []),
      ...(failures.length > 0
        ? [`Missing, because they could not be read: ${listed(failures.map(({ file }) => file))}.`]
        : []),
    ],
    sections: [{ title: 'Timeline', blocks }],
    record: [
      ['Computed by', `fbas-lab ${result.version}, on ${counted(result.distinctCores, 'distinct core')}`],
      ['Filtered out', removed.join(' and ') || 'nothing'],
      ...inputRecords(result.inputs),
    ],
  };
}
