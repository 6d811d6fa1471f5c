import { loadPolicy } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import { InputError } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import { keyOf } from '../../support/saved.js';
import { type CellState, runCells } from '../runner/runner.js';
import { type Named, namePolicies } from '../simulator/given.js';
import { type GraphRecord, recordInputs } from '../simulator/graph-input.js';
import { paramsFor, resolveSettings } from '../simulator/settings.js';
import { type SimulationRecord, startingGraph } from '../simulator/simulate.js';
import type { ComparisonCell, Measured, Run } from './comparison-cell.js';
import { graphSource, isRepeatable, plainOptions, policySource, runnerFor } from './study-cell.js';
import { type StudyOptions, studySettings, type StudySettings } from './study.js';
import { unbeatenAmong } from './unbeaten.js';

// As much as a Slurm task takes, since every analysis of a cell may run to its time limit.
const WEIGHT = 200;

export interface ComparisonResult {
  formatVersion: 1;
  kind: 'comparison';
  version: string;
  /** The graph, and then the policies that came from files. */
  inputs: GraphRecord[];
  settings: StudySettings;
  runs: ({ label: string; simulation: SimulationRecord } & Measured)[];
  /** Of the policies that never failed, those that no other is shown to beat on every measure. Absent in results of 1.0.0. */
  unbeaten?: string[];
  /** A policy is not run again after it failed. Results up to 1.1.0 lack the seed. */
  failures: { label: string; message: string; seed?: number }[];
  /** If the comparison was stopped: the policies that lack some or all of their runs. None is then called unbeaten. */
  unfinished?: string[];
}

async function cellsOf({ names, objects }: Named<Policy>, options: StudyOptions): Promise<ComparisonCell[]> {
  const policies = await Promise.all(names.map((name) => loadPolicy(objects.get(name) ?? name)));
  const { ranking } = await resolveSettings(policies, options);
  const { runner, params: given = {} } = options;
  const graph = typeof options.graph === 'string' ? await graphSource(options.graph, runner) : undefined;
  // Read here in any case, so that a bad graph is refused before any work.
  const start = await startingGraph(options);
  return policies.map((policy, i) => {
    const params = { ...paramsFor(ranking, given), ...paramsFor(policy, given) };
    const work = {
      policy: policySource(names[i], runner, objects.get(names[i])),
      graph,
      options: plainOptions({ ...options, params }),
    };
    return {
      kind: 'comparison',
      key: keyOf(['comparison', work]),
      label: policies.filter(({ name }) => name === policy.name).length > 1 ? names[i] : policy.name,
      group: keyOf([graph, options.nodes, options.seed]),
      weight: WEIGHT,
      isRepeatable: isRepeatable(names[i], options),
      start: runner ? undefined : start,
      ...work,
    };
  });
}

/**
 * Runs each policy on one graph: once, or once a seed if that can matter. One that fails costs only its row.
 *
 * @example const { runs, unbeaten } = await compare(['./mine.ts', 'symmetry-mirroring'], { graph: 'internet-like' });
 */
export async function compare(
  given: readonly (Policy | string)[],
  options: StudyOptions,
): Promise<ComparisonResult> {
  const settings = studySettings(options);
  const policies = [...new Set(given)];
  if (policies.length === 0) throw new InputError('name at least one policy');
  const runner = runnerFor(typeof options.graph === 'string' ? [options.graph] : [], options);
  const cells = await cellsOf(namePolicies(policies), { ...options, runner });
  const inputs = await recordInputs(options, policies);
  const states = (await runCells(cells, runner, options)) as CellState<Run>[];

  const runs: ComparisonResult['runs'] = [];
  const failures: ComparisonResult['failures'] = [];
  const unfinished: string[] = [];
  for (const [i, { steps, outcome }] of states.entries()) {
    const { label } = cells[i];
    for (const { value } of steps) runs.push({ label, simulation: value.simulation, ...value.measured });
    if (!outcome) unfinished.push(label);
    else if ('message' in outcome)
      failures.push({ label, message: outcome.message, seed: settings.seeds[steps.length] });
  }
  const used = new Set([...runs.map(({ simulation }) => simulation), ...failures].map(({ seed }) => seed));
  const failed = new Set(failures.map(({ label }) => label));
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'comparison',
    version: VERSION,
    inputs,
    settings: { ...settings, seeds: settings.seeds.filter((seed) => used.has(seed)) },
    runs,
    failures,
    ...(unfinished.length > 0
      ? { unfinished }
      : { unbeaten: unbeatenAmong(runs.filter(({ label }) => !failed.has(label))) }),
  };
}
