import { isSameQuorumSet } from '../../model/quorum-set.js';
import { loadPolicy } from '../../policies/load-policy.js';
import { within } from '../../support/control.js';
import { InputError, RunError } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import type { Buffers } from './buffers.js';
import { type GraphRecord, recordInputs } from '../simulator/graph-input.js';
import { paramsFor, resolveSettings } from '../simulator/settings.js';
import { UNCONFIGURED } from '../simulator/rounds.js';
import {
  recordOf,
  simulate,
  type Simulation,
  type SimulationRecord,
  startingGraph,
} from '../simulator/simulate.js';
import { measureBuffers, type StudyOptions, studySettings, type StudySettings } from './study.js';

export interface ComparisonResult {
  formatVersion: 1;
  kind: 'comparison';
  version: string;
  /** The graph, and then the policies that came from files. */
  inputs: GraphRecord[];
  settings: StudySettings;
  runs: { label: string; simulation: SimulationRecord; buffers: Buffers }[];
  failures: { label: string; message: string }[];
}

function isSameNetwork(a: Simulation, b: Simulation): boolean {
  return a.nodes.every(({ quorumSet = UNCONFIGURED }, i) =>
    isSameQuorumSet(quorumSet, b.nodes[i].quorumSet ?? UNCONFIGURED),
  );
}

/** Runs each policy on one graph: once, or once a seed if that can matter. One that fails costs only its row. */
export async function compare(given: readonly string[], options: StudyOptions): Promise<ComparisonResult> {
  const settings = studySettings(options);
  const names = [...new Set(given)];
  if (names.length === 0) throw new InputError('name at least one policy');
  const policies = await Promise.all(names.map(loadPolicy));
  const { ranking } = resolveSettings(policies, options);
  const start = await startingGraph(options);
  const graph =
    typeof start === 'number' ? { graph: undefined, nodes: start } : { graph: start, nodes: undefined };
  const inputs = await recordInputs(options, names);
  const result: ComparisonResult = {
    formatVersion: FORMAT_VERSION,
    kind: 'comparison',
    version: VERSION,
    inputs,
    settings,
    runs: [],
    failures: [],
  };
  for (const [done, policy] of policies.entries()) {
    const label = policies.filter(({ name }) => name === policy.name).length > 1 ? names[done] : policy.name;
    const params = {
      ...paramsFor(ranking, options.params ?? {}),
      ...paramsFor(policy, options.params ?? {}),
    };
    try {
      let last: { run: Simulation; buffers: Buffers } | undefined;
      for (const seed of settings.seeds) {
        const control = within(`${label}, seed ${seed}`, options, { done, total: policies.length });
        const run = await simulate(names[done], { ...options, ...graph, ...control, params, seed });
        // Other orders of turns often end in the same network.
        if (!last || !isSameNetwork(last.run, run))
          last = { run, buffers: await measureBuffers(run, { ...options, ...control, seed }) };
        result.runs.push({ label, simulation: recordOf(run), buffers: last.buffers });
        if (!run.dependsOnSeed) break;
      }
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      result.failures.push({ label, message: error.message });
    }
  }
  const used = new Set(result.runs.map(({ simulation }) => simulation.seed));
  return { ...result, settings: { ...settings, seeds: settings.seeds.filter((seed) => used.has(seed)) } };
}
