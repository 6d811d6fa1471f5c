// The tables of sweeps, comparisons and histories.
import { MEASURES, valuesOf } from '../../measures/all.js';
import type { Measure } from '../../measures/measure.js';
import { exactly, type Values } from '../../measures/quantity.js';
import { meanOf } from '../../measures/set-sizes.js';
import { DAY_MEASURES, fromBuffers, fromDay } from '../../measures/stored.js';
import { ofNetwork } from '../../measures/trials.js';
import type { ComparisonResult } from '../../simulations/studies/compare.js';
import type { Day, HistoryResult } from '../../simulations/studies/history.js';
import type { SweepResult, SweepRow } from '../../simulations/sweep/collect.js';
import { distinct } from '../../support/groups.js';
import { counted } from '../../support/text.js';
import {
  caidaDay,
  dateSettings,
  filterContext,
  graphText,
  mergedBy,
  networkRow,
  shortNames,
  tableFrom,
} from './networks.js';
import { type Column, groupRows, settingsOf, type StudyRow, type StudyTable } from './study-table.js';

function cellValues({ measured, status }: SweepRow, only?: readonly string[]): Values {
  if (!measured) return {};
  const { buffers, everyone, rounds, families } = measured;
  const mean = (family: keyof typeof families): Values[string] =>
    meanOf(families[family]?.mean, families[family]?.estimate?.mean);
  // Spreading them all into one object takes several times as long.
  return Object.assign(
    fromBuffers(buffers, only),
    valuesOf({ everyone, run: { rounds, settled: status !== 'unsettled' } }),
    {
      'mean-quorum': mean('quorums'),
      'mean-blocking': mean('blocking'),
      'mean-splitting': mean('splitting'),
      nodes: exactly(measured.nodes),
      clusters: exactly(measured.clusters),
    },
  );
}

// A parameter may have the name of another column.
const TAKEN = /^(graph|date|year|policy|ranking|threshold|p|seed|result|measure|param_.*)$/;
const columnOfParameter = (name: string): string => (TAKEN.test(name) ? `param_${name}` : name);

export function sweepTable({ rows, analysis }: SweepResult): StudyTable<SweepRow> {
  const parameters = distinct(rows.flatMap(({ params }) => Object.keys(params)));
  const policyNames = new Map(rows.map(({ policy, policyName }) => [policy, policyName]));
  const nameOf = (policy: string): string | undefined =>
    policyNames.get(policy) ?? /([^/\\]+)\.m?[jt]s$/.exec(policy)?.[1];
  const graphs = rows.map(({ graph }) => graph);
  const ofGraph = [{ name: 'graph', shownAs: shortNames(graphs, caidaDay) }, { name: 'date' }];
  const isDated =
    rows.every(({ date }) => date) &&
    distinct(rows.map(({ date }) => date)).length === distinct(graphs).length;
  const columns: Column[] = [
    // Where each graph has a date of its own, that names it better.
    ...(isDated ? ofGraph.toReversed() : ofGraph),
    { name: 'year' },
    { name: 'policy', shownAs: shortNames([...policyNames.keys()], nameOf) },
    { name: 'ranking' },
    { name: 'threshold' },
    ...parameters.map((name): Column => ({ name: columnOfParameter(name), isParameter: true })),
    { name: 'p' },
    { name: 'seed' },
  ];
  const table: StudyTable<SweepRow> = {
    columns,
    measures: [...MEASURES, ...ofNetwork],
    rows: rows.map((row) => {
      const { graph, date, policy, ranking, threshold = 'default', params, seed, measured } = row;
      const own = Object.entries(params).map(([name, value]) => [columnOfParameter(name), value] as const);
      const p = analysis.failureProbability;
      const settings = settingsOf({
        graph,
        date,
        year: dateSettings(date).year,
        policy,
        ranking,
        threshold,
        p,
        seed,
      });
      return {
        settings: own.length > 0 ? new Map([...settings, ...own]) : settings,
        intersection: measured?.buffers.intersection ?? 'failed',
        values: cellValues(row, analysis.only),
        from: row,
      };
    }),
    context: [
      ...filterContext(rows.map(({ measured }) => measured?.buffers)),
      ...(analysis.largestCluster ? ['Only the largest cluster.'] : []),
      ...(analysis.splittingScope === 'all' ? ['Splitting sets are those of the whole network.'] : []),
    ],
  };
  return mergedBy(table, analysis.mergeBy);
}

type Run = ComparisonResult['runs'][number];

export function comparisonTable(result: ComparisonResult): StudyTable<Run | undefined> {
  const { runs, failures, inputs, settings } = result;
  const [{ name: graph }] = inputs;
  const settingsFor = (policy: string, seed?: number): Parameters<typeof settingsOf>[0] => ({
    graph,
    ...dateSettings(caidaDay(graph)),
    policy,
    threshold: runs.at(0)?.simulation.threshold ?? 'default',
    p: settings.failureProbability,
    seed,
  });
  const rows: StudyRow<Run | undefined>[] = [
    ...runs.map((run) =>
      networkRow(settingsFor(run.label, run.simulation.seed), { ...run, run: run.simulation }),
    ),
    ...failures.map(({ label, seed }) => ({
      settings: settingsOf(settingsFor(label, seed)),
      intersection: 'failed' as const,
      values: {},
      from: undefined,
    })),
  ];
  const table = tableFrom(rows, [
    `On ${graphText(inputs)}.`,
    ...filterContext(runs.map((run) => run.buffers)),
  ]);
  const shownAs = shortNames([graph], caidaDay);
  return {
    ...mergedBy(table, settings.mergeBy),
    columns: table.columns.map((each) => (each.name === 'graph' ? { ...each, shownAs } : each)),
  };
}

export const byOrganization = (name: string): string => `${name}-orgs`;

export const AUTHORS_TABLE = 'the authors’ table';

/** What a history took from each snapshot. Empty if nothing. */
export function filteredOut(settings: HistoryResult['settings']): string {
  const kinds = [
    settings.onlyValidating ? 'nodes that do not validate' : settings.ignoreInactiveNodes && 'inactive nodes',
    settings.ignoreOneNodeQuorums && 'one-node quorums',
  ];
  return kinds.filter(Boolean).join(' and ');
}

/** @param source What the copied days are from. */
export function historyTable(
  { days, settings, failureProbability: p }: HistoryResult,
  source = 'a table of results',
): StudyTable<Day> {
  const merged = MEASURES.filter(({ name }) => DAY_MEASURES.includes(name)).map(
    ({ name, label, between }): Measure => ({
      name: byOrganization(name),
      label,
      unit: 'organizations',
      between: between && [byOrganization(between[0]), byOrganization(between[1])],
    }),
  );
  const rows = days.map((day): StudyRow<Day> => {
    const { date, origin, hasQuorumIntersection: holds, inexact, further } = day;
    const ofGroups = fromDay(day.byOrganization, inexact?.byOrganization, further?.byOrganization);
    const undecided = origin === 'computed' ? 'unknown' : undefined;
    return {
      settings: settingsOf({ ...dateSettings(date), origin, file: day.file, p }),
      intersection: day.intersection ?? (holds === undefined ? undecided : holds ? 'holds' : 'broken'),
      values: {
        ...fromDay(day.byNode, inexact?.byNode, further?.byNode),
        ...valuesOf({ rollout: day.rollout }),
        ...Object.fromEntries(DAY_MEASURES.map((name) => [byOrganization(name), ofGroups[name]])),
      },
      from: day,
    };
  });
  const removed = filteredOut(settings);
  const contextOf = (shown: readonly StudyRow[]): string[] =>
    groupRows(shown, [{ name: 'origin' }]).map((same) =>
      same[0].settings.get('origin') === 'computed'
        ? `Computed by fbas-lab from ${counted(same.length, 'snapshot')}${removed && `, without ${removed}`}.`
        : `Not computed here: redrawn from ${source} for ${counted(same.length, 'day')}.`,
    );
  return { ...tableFrom(rows, [], {}, [...MEASURES, ...merged]), contextOf };
}
