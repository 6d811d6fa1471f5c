// The tables of the scenarios.
import { MEASURES } from '../../measures/all.js';
import type { Measure } from '../../measures/measure.js';
import { exactly } from '../../measures/quantity.js';
import { type Buffers, furtherMeasures } from '../../measures/stored.js';
import { ofTurnover } from '../../measures/trials.js';
import type { AdoptionResult } from '../../simulations/studies/scenarios/adoption.js';
import type { CascadeResult } from '../../simulations/studies/scenarios/cascade.js';
import type { EvolveResult, Outcome } from '../../simulations/studies/scenarios/evolve.js';
import type { ScenarioHead } from '../../simulations/studies/scenarios/scenario.js';
import type { SybilResult } from '../../simulations/studies/scenarios/sybil.js';
import type {
  BackingPoint,
  TopTierChangeResult,
} from '../../simulations/studies/scenarios/top-tier-change.js';
import {
  caidaDay,
  dateSettings,
  filterContext,
  graphText,
  isGenerated,
  networkRow,
  tableFrom,
} from './networks.js';
import { settingsOf, type StudyRow, type StudyTable } from './study-table.js';

export function scenarioText({ simulation, inputs }: ScenarioHead): string {
  return simulation ? `${simulation.policy} on ${graphText(inputs)}.` : `The network ${inputs[0].name}.`;
}

function filterOf(rows: readonly StudyRow<{ buffers: Buffers }>[]): string[] {
  const runs = rows.map(({ from }) => from.buffers);
  const hasNew = runs.some(({ newOneNodeQuorums }) => newOneNodeQuorums);
  return [...filterContext(runs), ...(hasNew ? ['One-node quorums that the change made are kept.'] : [])];
}

const inNodes = (labels: Record<string, string>): Measure[] =>
  Object.entries(labels).map(([name, label]) => ({ name, label, unit: 'nodes' }));

export function adoptionTable(result: AdoptionResult): StudyTable<AdoptionResult['points'][number]> {
  const p = result.settings.failureProbability;
  const rows = result.points.map((point) =>
    networkRow(
      { switched: Number((100 * point.share).toFixed(1)), policy: result.to, p, seed: point.seed },
      point,
    ),
  );
  return tableFrom(rows, [`From ${scenarioText(result)}`, ...filterOf(rows)], {
    switched: 'Nodes that have switched (%)',
  });
}

export function cascadeTable(result: CascadeResult): StudyTable<CascadeResult['rounds'][number]> {
  let { network, core } = result.before;
  const rows = result.rounds.map((from, round) => {
    network -= from.fallen.length;
    core -= from.core.length;
    const values = { 'core-standing': exactly(core), standing: exactly(network) };
    return { settings: settingsOf({ round, policy: result.simulation?.policy }), values, from };
  });
  const measures = inNodes({
    'core-standing': 'Core nodes left standing',
    standing: 'All nodes left standing',
  });
  const filter = result.oneNodeQuorumsLeftOut ? ['Without one-node quorums.'] : [];
  return tableFrom(rows, [scenarioText(result), ...filter], {}, measures);
}

export const checkText = (checked: boolean): string =>
  checked ? 'With the plausibility check' : 'Without a check';

export function sybilTable(result: SybilResult): StudyTable {
  const policy = result.simulation?.policy;
  const rows = result.points.map((point) =>
    networkRow({ sybils: point.sybils, check: checkText(point.checked), policy }, point),
  );
  const measures = inNodes({
    'smallest-blocking': 'Further nodes needed to halt',
    'smallest-splitting': 'Further nodes needed to split',
  });
  return tableFrom(rows, [scenarioText(result), ...filterOf(rows)], {}, [...measures, ...furtherMeasures()]);
}

export const reactionText = ({ othersReact }: BackingPoint): string =>
  othersReact ? 'Others react by their policy' : 'Others keep their quorum sets';

export function topTierChangeTable(result: TopTierChangeResult): StudyTable<BackingPoint> {
  const shared = { policy: result.simulation?.policy, p: result.settings.failureProbability };
  const rows = result.points.map((point) =>
    networkRow(
      { backers: point.backers, change: point.change, others: reactionText(point), ...shared },
      point,
    ),
  );
  return tableFrom(rows, [scenarioText(result), ...filterOf(rows)], {
    backers: 'Members that back the change',
  });
}

export const TRACKS = { carried: 'Carried over', fresh: 'Fresh start' };

export function evolveTable({ steps, settings, inputs }: EvolveResult): StudyTable<Outcome> {
  const rows = steps.flatMap((step, i) =>
    (['carried', 'fresh'] as const).map((track) => {
      const { run, turnover, founders } = step[track];
      const place = { ...dateSettings(step.date), step: i + 1, graph: step.graph };
      const row = networkRow(
        { ...place, network: TRACKS[track], policy: run.policy, p: settings.failureProbability },
        step[track],
      );
      return { ...row, values: { ...row.values, ...turnover, founders } };
    }),
  );
  const [first, last] = [steps[0], steps[steps.length - 1]].map(({ graph }) => caidaDay(graph) ?? graph);
  const generated = inputs.some(isGenerated) ? ', with generated ones' : '';
  const context = `${steps[0].carried.run.policy} on ${steps.length} graphs${generated}, from ${first} to ${last}.`;
  const founders = inNodes({ founders: 'First members in the top tier' });
  return tableFrom(rows, [context, ...filterOf(rows)], { step: 'Graph' }, [
    ...MEASURES,
    ...ofTurnover,
    ...founders,
  ]);
}
