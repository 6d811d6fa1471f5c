import { loadPolicy } from '../../../policies/loading/load-policy.js';
import type { Policy } from '../../../policies/policy.js';
import { InputError, RunError } from '../../../support/errors.js';
import { checkNumber } from '../../../support/parameters.js';
import { keyOf } from '../../../support/saved.js';
import { counted } from '../../../support/text.js';
import { type CellState, runCells } from '../../runner/runner.js';
import { Environment } from '../../simulator/environment.js';
import { resolveSettings } from '../../simulator/settings.js';
import { startingGraph } from '../../simulator/simulate.js';
import {
  type GraphCell,
  graphSource,
  isRepeatable,
  plainOptions,
  policySource,
  runnerFor,
} from '../study-cell.js';
import { type StudyOptions, studySettings } from '../study.js';
import {
  type Attackers,
  type Capture,
  type CaptureCell,
  type CapturePoint,
  findAttackers,
} from './capture-cell.js';
import { type ScenarioHead, scenarioHead } from './scenario.js';

export interface AttackOptions {
  /** The attackers, each on its own. */
  byzantine?: readonly string[];
  /** In their place: the nodes at these places in the ranking. The default is 1, 3, 10, 30, 100, 300 and 1000. */
  ranks?: readonly number[];
  /** How many Sybils an attacker has. For capture the default is 3. */
  sybils?: number;
}

export interface CaptureOptions extends Omit<StudyOptions, 'runs'>, AttackOptions {}

export interface CaptureResult extends ScenarioHead {
  scenario: 'capture';
  sybils: number;
  /** One for each attacker on its own. */
  points: CapturePoint[];
  /** If the run was stopped: the attackers that it did not reach. */
  unfinished?: string[];
}

const DEFAULT_RANKS = [1, 3, 10, 30, 100, 300, 1000];
// Each cell first runs the policy without an attack, which is worth sharing among a few attackers.
const ATTACKERS_A_CELL = { least: 4, most: 10 };

export function attackOf({ byzantine, ranks, sybils = 3 }: AttackOptions): {
  attackers: Attackers;
  sybils: number;
} {
  checkNumber('the number of Sybils for a capture', sybils, { integer: true, min: 2, max: 100_000 });
  if (byzantine?.length && ranks?.length)
    throw new InputError('name the attackers by --byzantine or by --ranks, not by both');
  if (byzantine?.length) return { attackers: { ids: [...new Set(byzantine)] }, sybils };
  for (const rank of ranks ?? []) checkNumber("an attacker's rank", rank, { integer: true, min: 1 });
  return {
    attackers: { ranks: [...new Set(ranks?.length ? ranks : DEFAULT_RANKS)].sort((a, b) => a - b) },
    sybils,
  };
}

/** The cells of one policy on one graph. */
export function captureCells(common: Omit<GraphCell, 'kind' | 'key'>, options: AttackOptions): CaptureCell[] {
  const { attackers: all, sybils } = attackOf(options);
  const count = 'ids' in all ? all.ids.length : all.ranks.length;
  const length = Math.min(ATTACKERS_A_CELL.most, Math.max(ATTACKERS_A_CELL.least, Math.ceil(count / 10)));
  return Array.from({ length: Math.ceil(count / length) }, (_, i): CaptureCell => {
    const [start, end] = [i * length, Math.min(count, (i + 1) * length)];
    const attackers =
      'ids' in all ? { ids: all.ids.slice(start, end) } : { ranks: all.ranks.slice(start, end) };
    const key = keyOf(['capture', common.policy, common.graph, common.options, attackers, sybils]);
    const size = end - start;
    return { ...common, kind: 'capture', key, size, weight: common.weight * (size + 1), attackers, sybils };
  });
}

/** An attacker links only to its own Sybils, ranks are computed anew, and all nodes start afresh. Who then needs it? */
export async function captureScenario(
  given: Policy | string,
  options: CaptureOptions,
): Promise<CaptureResult> {
  const { attackers: asked, sybils } = attackOf(options);
  studySettings(options);
  const policy = await loadPolicy(given);
  const { ranking, rankingParams } = await resolveSettings([policy], options);
  const source = typeof options.graph === 'string' ? options.graph : undefined;
  const runner = runnerFor(source === undefined ? [] : [source], options);
  // Read here too, so that a bad graph or attacker is refused before any work.
  const environment = new Environment(await startingGraph(options), ranking, rankingParams);
  const attackers = findAttackers(environment, asked);
  const nodes = counted(environment.nodes.length, 'node');
  if (attackers.length === 0) throw new InputError(`no node has such a rank: the graph has ${nodes}`);
  if (attackers.length < new Set(options.ranks).size)
    options.onWarning?.(`the graph has ${nodes}, so the ranks beyond that are left out`);

  const name = typeof given === 'string' ? given : policy.name;
  const graph = runner ? undefined : environment.graph;
  const common = {
    policy: policySource(name, runner, typeof given === 'string' ? undefined : policy),
    graph: source === undefined && !graph ? undefined : await graphSource(source ?? 'graph', runner, graph),
    options: plainOptions(graph ? { ...options, nodes: undefined } : options),
    label: `capture under ${policy.name}`,
    group: 'capture',
    weight: 10,
    isRepeatable: isRepeatable(name, options),
  };
  const ids = attackers.map(({ id }) => id);
  const cells = captureCells(common, { byzantine: ids, sybils });
  const states = (await runCells(cells, runner, options)) as CellState<Capture>[];
  for (const { outcome } of states) if (outcome && 'message' in outcome) throw new RunError(outcome.message);

  const captures = states.flatMap(({ steps }) => steps.map(({ value }) => value));
  const points = captures.map(({ point }) => point);
  const simulation = captures.at(0)?.simulation;
  const reached = new Set(points.map(({ attacker }) => attacker));
  const unfinished = ids.filter((id) => !reached.has(id));
  return {
    ...(await scenarioHead({ ...options, runs: 1 }, [given], undefined, false)),
    filtered: undefined,
    simulation,
    dependsOnSeed: simulation?.dependsOnSeed,
    unsettled: [...points, simulation].filter((run) => run?.settled === false).length,
    scenario: 'capture',
    sybils,
    points,
    ...(unfinished.length > 0 && { unfinished }),
  };
}
