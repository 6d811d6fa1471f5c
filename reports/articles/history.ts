import type { Range } from '../../analysis/result.js';
import { shownIn } from '../../measures/all.js';
import { exactValue, type Values } from '../../measures/quantity.js';
import { DAY_MEASURES } from '../../measures/stored.js';
import type { Day, HistoryResult } from '../../simulations/studies/history.js';
import type { Row } from '../../support/csv.js';
import { counted, listed } from '../../support/text.js';
import { type Article, type Block, type Figure, type Table, tableOf } from '../article.js';
import { plotFigure } from '../plot/figure.js';
import { estimateText, isUsable } from '../sentences/estimates.js';
import { mixFindings } from '../sentences/mixes.js';
import { inputRecords } from '../sentences/wording.js';
import { captionOf, marksNotes, measureColumns, rangeText, valueColumns } from '../table/cells.js';
import { byOrganization, filteredOut, historyTable } from '../table/studies.js';
import { groupRows, measuresWithValues, type StudyRow, type StudyTable } from '../table/study-table.js';
import { MIX_CAPTION } from './buffers.js';
import { faultFindings, leftOutFindings, trendOf, turnoverFindings } from './history-findings.js';

const MOST_ROWS = 60;

function turnoverText({ topTierChange }: Day): string {
  return topTierChange ? `${topTierChange.joined.length}, ${topTierChange.left.length}` : '–';
}

const TIMELINE = ['top-tier', 'mean-blocking', 'mean-splitting'];
const LEVELS = { node: (name: string): string => name, organization: byOrganization };
type Level = keyof typeof LEVELS;

/** The measures that the page shows, by node and by organization. */
function shownOf({ measures }: StudyTable): StudyTable['measures'] {
  const names = [...TIMELINE, ...TIMELINE.map(byOrganization)];
  return [...measures.filter(({ name }) => names.includes(name)), ...laterMeasures()];
}

const laterMeasures = (): StudyTable['measures'] =>
  shownIn('core').filter(({ name }) => !DAY_MEASURES.includes(name));

/** A family's exact sizes, and the estimate of its mean. */
function sizesOf(
  values: Values,
  family: string,
  level: Level,
): Record<'min' | 'mean' | 'max', number | undefined> & { estimate?: Range } {
  const [min, mean, max] = ['smallest', 'mean', 'largest'].map(
    (size) => values[LEVELS[level](`${size}-${family}`)],
  );
  const estimate = isUsable(mean?.estimate) ? mean.estimate : undefined;
  return { min: exactValue(min), mean: exactValue(mean), max: exactValue(max), estimate };
}

function sizeText(values: Values, family: string, level: Level): string {
  const { min, mean, max, estimate } = sizesOf(values, family, level);
  if (estimate) return `${estimateText(estimate, 'size')}${min === undefined ? '' : `, from ${min}`}`;
  if (min === undefined) return '–';
  if (mean === undefined) return `from ${min}`;
  return min === max ? String(min) : `${mean.toFixed(2)} (${min}–${max ?? '?'})`;
}

/** The rows of the figure's CSV file, as releases have written them. */
function timelineRows({ from: { date }, values }: StudyRow<Day>, level: Level): Row[] {
  const tier = values[LEVELS[level]('top-tier')];
  const size = exactValue(tier) ?? null;
  const bounds = tier && size === null && { at_least: tier.atLeast, at_most: tier.atMost };
  const families = ['blocking', 'splitting'].map((family) => {
    const { mean = null, min = null, max = null, estimate } = sizesOf(values, family, level);
    const range = estimate && {
      estimate: estimate.value,
      estimate_low: estimate.low,
      estimate_high: estimate.high,
    };
    return { date, level, series: `Minimal ${family} sets`, mean, min, max, ...range };
  });
  return [{ date, level, series: 'Top tier', mean: size, min: null, max: null, ...bounds }, ...families];
}

/** The paper's Stellar figure: the top tier's size, and the mean size of minimal sets within their range. */
function timelineFigure(table: StudyTable, rows: StudyRow<Day>[], name: string, title: string): Figure {
  const { origin } = rows[0].from;
  const offered = measuresWithValues({ ...table, rows }).map((measure) => measure.name);
  const merged = TIMELINE.map(byOrganization).filter((each) => offered.includes(each));
  const y = [...TIMELINE, ...merged];
  const over = groupRows(rows, [{ name: 'date' }]).length < rows.length ? ['file'] : [];
  const scope = origin === 'computed' ? ' Splitting sets are those of the core.' : '';
  const caption = `The size of the top tier, and the mean sizes of the minimal sets that can halt (blocking) or fork (splitting) the network.${scope}`;
  const figure = plotFigure(
    table,
    { x: 'date', y, series: 'measure', over, where: { origin }, title },
    name,
    caption,
  );
  const levels: Level[] = merged.length > 0 ? ['node', 'organization'] : ['node'];
  const data = rows.flatMap((row) => levels.flatMap((level) => timelineRows(row, level)));
  return { ...figure, caption: `${figure.subtitle} ${figure.caption}`.trim(), data };
}

function daysTable(table: StudyTable<Day>, name: string, more: Record<string, (day: Day) => string>): Table {
  type Column = [string, (rows: StudyRow<Day>[]) => string];
  const sizes = (level: Level, suffix: string): Column[] => [
    [`Top tier${suffix}`, ([{ values }]) => rangeText([values[LEVELS[level]('top-tier')]], String, '–')],
    [`Blocking${suffix}`, ([{ values }]) => sizeText(values, 'blocking', level)],
    [`Splitting${suffix}`, ([{ values }]) => sizeText(values, 'splitting', level)],
  ];
  const others = Object.entries(more).map(([label, text]): Column => [label, ([{ from }]) => text(from)]);
  const lead = 'Computed from snapshots: the mean size of minimal sets, with their range where they differ.';
  return tableOf(
    name,
    captionOf(lead, shownOf(table), table.rows),
    table.rows.map((row) => [row]),
    {
      Date: ([{ from }]) => (from.partial ? `${from.date} (partial)` : from.date),
      ...Object.fromEntries([...sizes('node', ''), ...sizes('organization', ', orgs'), ...others]),
      ...measureColumns(measuresWithValues({ ...table, measures: laterMeasures() })),
    },
  );
}

/** What we computed and what we only redraw never share a figure. */
export function timelineBlocks(
  result: HistoryResult,
  name: string,
  title: string,
  source?: string,
  moreColumns: Record<string, (day: Day) => string> = {},
): { findings: string[]; blocks: Block[] } {
  const table = historyTable(result, source);
  const [computed, copied] = ['computed', 'copied'].map((origin) =>
    table.rows.filter(({ from }) => from.origin === origin),
  );
  const findings: string[] = [];
  const blocks: Block[] = [];
  if (computed.length > 0) {
    const figure = timelineFigure(table, computed, name, title);
    const days = computed.map(({ from }) => from);
    findings.push(
      ...faultFindings(days),
      `Computed by fbas-lab from ${counted(computed.length, 'snapshot')}: ${trendOf(days)}`,
      ...(result.settings.ignoreOneNodeQuorums ? leftOutFindings(days) : []),
    );
    blocks.push(figure);
  }
  if (copied.length > 0) {
    const figure = timelineFigure(table, copied, `${name}-redrawn`, `${title} (redrawn)`);
    const days = copied.map(({ from }) => from);
    findings.push([`${figure.subtitle} There, ${trendOf(days)}`, ...faultFindings(days)].join(' '));
    blocks.push(figure);
  }
  if (computed.length > 0 && computed.length <= MOST_ROWS)
    blocks.push(daysTable({ ...table, rows: computed }, name, moreColumns));
  return { findings, blocks };
}

/** The chances, and the worst mix of each snapshot with the one before. */
function riskBlocks(whole: StudyTable<Day>): Block[] {
  const rows = whole.rows.filter(({ from }) => from.origin === 'computed');
  const table = { ...whole, rows };
  const over = groupRows(rows, [{ name: 'date' }]).length < rows.length ? ['file'] : [];
  const mixes = shownIn('series', measuresWithValues(table));
  const y = [...measuresWithValues({ ...table, measures: laterMeasures() }), ...mixes].map(
    ({ name }) => name,
  );
  if (y.length === 0) return [];
  const figure = plotFigure(
    table,
    { x: 'date', y, over, title: 'Risks over time' },
    'history-risks',
    ['The risks of each snapshot.', ...(mixes.length > 0 ? [MIX_CAPTION] : [])].join(' '),
  );
  const steps = rows.filter(({ from }) => from.rollout).map((row) => [row]);
  if (steps.length === 0 || steps.length > MOST_ROWS) return [figure];
  const caption = captionOf('The smallest sets of any mix of two snapshots, in nodes.', mixes, rows);
  const columns: Record<string, (rows: StudyRow<Day>[]) => string> = {
    From: ([{ from }]) => from.rollout?.since ?? '',
    To: ([{ from }]) => from.date,
    Intersection: ([{ from }]) => from.rollout?.quorumIntersection ?? '',
    ...valueColumns(mixes),
  };
  return [figure, tableOf('history-mixes', caption, steps, columns, 3)];
}

export function historyArticle(result: HistoryResult): Article {
  const { findings, blocks } = timelineBlocks(
    result,
    'history',
    'Top tier and minimal sets over time',
    undefined,
    result.days.some(({ topTierChange }) => topTierChange) ? { 'Joined, left': turnoverText } : {},
  );
  const { settings, failures, days } = result;
  const table = historyTable(result);
  const removed = filteredOut(settings);
  return {
    title: 'A network over time',
    subtitle: `${days[0].date} to ${days[days.length - 1].date}. Every figure is also in history.csv.`,
    findings: [
      ...findings,
      ...turnoverFindings(days),
      ...mixFindings(
        table.rows.filter(({ from }) => from.origin === 'computed'),
        ({ from }) => from.date,
      ),
      ...marksNotes(shownOf(table), table.rows),
      ...(removed.length > 0 && days.some(({ origin }) => origin === 'computed')
        ? [
            `Each snapshot is filtered on its own, for ${removed}. A node that turns into one of these counts as gone.`,
          ]
        : []),
      ...(failures.length > 0
        ? [`Missing, because they could not be read: ${listed(failures.map(({ file }) => file))}.`]
        : []),
    ],
    sections: [{ title: 'Timeline', blocks: [...blocks, ...riskBlocks(table)] }],
    record: [
      ['Computed by', `fbas-lab ${result.version}, on ${counted(result.distinctCores, 'distinct core')}`],
      ['Filtered out', removed || 'nothing'],
      ...inputRecords(result.inputs),
    ],
  };
}
