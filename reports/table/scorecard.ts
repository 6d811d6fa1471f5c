// The tables of a scorecard and of a capture.
import { MEASURES } from '../../measures/all.js';
import { exactly, type Quantity, type Value, type Values } from '../../measures/quantity.js';
import { fromBuffers } from '../../measures/stored.js';
import { ofCapture, ofStructure, ofSybils, ofTurnover } from '../../measures/trials.js';
import type { CapturePoint } from '../../simulations/studies/scenarios/capture-cell.js';
import type { CaptureResult } from '../../simulations/studies/scenarios/capture.js';
import type {
  CarriedRun,
  GraphRun,
  PolicyScore,
  ScorecardResult,
  SybilPoint,
} from '../../simulations/studies/scorecard/result.js';
import { counted, listed } from '../../support/text.js';
import { caidaDay, dateSettings, filterContext, isGenerated, networkRow, shortNames } from './networks.js';
import { scenarioText } from './scenarios.js';
import { type Column, type Setting, settingsOf, type StudyRow, type StudyTable } from './study-table.js';

const RANK: Column = { name: 'rank', title: "Attacker's place in the ranking", isSeparate: true };

const captureValues = ({ hostages, nodes }: CapturePoint): Values => ({
  hostages: exactly(hostages),
  'hostage-share': exactly(hostages / nodes),
});

export function captureTable(result: CaptureResult): StudyTable<CapturePoint> {
  const rows = result.points.map((from) => ({
    settings: settingsOf({ rank: from.rank, attacker: from.attacker, policy: result.simulation?.policy }),
    values: captureValues(from),
    from,
  }));
  const context = [scenarioText(result), `Each attacker has ${counted(result.sybils, 'Sybil')}.`];
  return { columns: [RANK, { name: 'attacker' }, { name: 'policy' }], measures: ofCapture, rows, context };
}

/** By how much a smallest size has fallen, as proven bounds. */
function fall(before?: Quantity, after?: Quantity): Value {
  if (!before || !after) return undefined;
  const atMost = before.atMost === undefined ? undefined : Math.max(0, before.atMost - after.atLeast);
  return { atLeast: Math.max(0, before.atLeast - (after.atMost ?? Infinity)), atMost };
}

const sybilValues = ({ sybilsInCluster, before, buffers }: SybilPoint): Values => ({
  'sybils-in-cluster': exactly(sybilsInCluster),
  'blocking-lost': fall(before.blocking, buffers.blocking),
  'splitting-lost': fall(before.splitting, buffers.splitting),
});

function runRow(
  settings: Record<string, Setting | undefined>,
  run: GraphRun & Partial<CarriedRun>,
): StudyRow {
  const row = networkRow({ ...settings, seed: run.simulation.seed }, { ...run, run: run.simulation });
  const main = fromBuffers(run.mainCluster ?? run.buffers);
  const values = {
    ...row.values,
    ...run.turnover,
    'main-blocking': main['smallest-blocking'],
    'main-splitting': main['smallest-splitting'],
    'one-node-quorums': exactly(run.oneNodeQuorums),
    clusters: exactly(run.clusterCount),
    nodes: exactly(run.nodes),
  };
  return { ...row, values };
}

export function graphsText({ graphs, inputs }: ScorecardResult): string {
  const generated = inputs.slice(0, graphs.length).filter(isGenerated).length;
  const [first, last] = [graphs[0].name, graphs[graphs.length - 1].name].map(
    (name) => caidaDay(name) ?? name,
  );
  if (graphs.length === 1) return `${generated > 0 ? 'the generated graph ' : ''}${graphs[0].name}`;
  const kind =
    generated === graphs.length
      ? 'generated graphs'
      : generated > 0
        ? `graphs (${generated} generated)`
        : 'graphs';
  if (graphs.every(({ date }) => date !== undefined))
    return `${graphs.length} ${kind}, from ${first} to ${last}`;
  return `${graphs.length} ${kind} (${listed(
    graphs.map(({ name }) => name),
    3,
  )})`;
}

/** A row for each network of the fresh and the carried trial, and for each attack. */
export function scorecardTable(result: ScorecardResult): StudyTable {
  const { graphs, settings } = result;
  const places = new Map(
    graphs.map(({ name, date, heldOut }, i) => {
      const part = settings.holdOut ? (heldOut ? 'held-out' : 'tuning') : undefined;
      return [name, { ...dateSettings(date), step: i + 1, graph: name, part }];
    }),
  );
  const rowsOf = (score: PolicyScore): StudyRow[] => {
    const at = (trial: string, graph: string): Record<string, Setting | undefined> => ({
      ...places.get(graph),
      policy: score.policy,
      trial,
      p: settings.failureProbability,
    });
    const ofAttack = (
      trial: string,
      from: SybilPoint | (CapturePoint & { graph: string }),
      values: Values,
    ): StudyRow => ({
      settings: settingsOf({ ...at(trial, from.graph), rank: from.rank, attacker: from.attacker }),
      values,
      from,
    });
    const ofGraphs = (['fresh', 'carried'] as const).flatMap((trial) => {
      const { runs = [], failed = [], heldOut } = score[trial] ?? {};
      return [
        ...runs.map((run) => runRow(at(trial, run.graph), run)),
        ...[...failed, ...(heldOut?.failed ?? [])].map((graph) => ({
          settings: settingsOf(at(trial, graph)),
          intersection: 'failed' as const,
          values: {},
          from: undefined,
        })),
      ];
    });
    return [
      ...ofGraphs,
      ...(score.sybil?.points ?? []).map((point) => ofAttack('sybil', point, sybilValues(point))),
      ...(score.capture?.points ?? []).map((point) => ofAttack('capture', point, captureValues(point))),
    ];
  };
  const columns: Column[] = [
    { name: 'date' },
    { name: 'graph', shownAs: shortNames([...places.keys()], caidaDay) },
    { name: 'step', title: 'Graph' },
    ...['year', 'policy', 'trial', 'part'].map((name) => ({ name })),
    RANK,
    ...['attacker', 'p', 'seed'].map((name) => ({ name })),
  ];
  const runs = result.scorecard.flatMap(({ fresh, carried }) => [
    ...(fresh?.runs ?? []),
    ...(carried?.runs ?? []),
  ]);
  return {
    columns,
    measures: [...MEASURES, ...ofStructure, ...ofTurnover, ...ofSybils, ...ofCapture],
    rows: result.scorecard.flatMap(rowsOf),
    context: [`On ${graphsText(result)}.`, ...filterContext(runs.map(({ buffers }) => buffers))],
  };
}
