import type { Family, FamilyKey } from '../../analysis/result.js';
import { isSameQuorumSet } from '../../model/quorum-set.js';
import { loadPolicy } from '../../policies/loading/load-policy.js';
import { within, withoutRepeats } from '../../support/control.js';
import { InputError, RunError } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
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
import { analyzeAs } from './analyze-as.js';
import { type Buffers, buffersOf } from './buffers.js';
import { type Everyone, measureEveryone } from './everyone.js';
import { analysisOptions, type StudyOptions, studySettings, type StudySettings } from './study.js';
import { unbeatenAmong } from './unbeaten.js';

interface Measured {
  buffers: Buffers;
  /** Absent in results of 1.0.0. */
  everyone?: Everyone;
  /** For the first seed of each policy. */
  families?: Partial<Record<FamilyKey, Family>>;
}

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
}

function isSameNetwork(a: Simulation, b: Simulation): boolean {
  return a.nodes.every(({ quorumSet = UNCONFIGURED }, i) =>
    isSameQuorumSet(quorumSet, b.nodes[i].quorumSet ?? UNCONFIGURED),
  );
}

async function measure(run: Simulation, options: StudyOptions, withHistograms: boolean): Promise<Measured> {
  const {
    seeds: [seed],
    failureProbability,
  } = studySettings(options);
  const more = withHistograms ? { only: undefined, estimateHistograms: true } : {};
  const analysis = await analyzeAs('analyzing', run, { ...analysisOptions(options), ...more });
  const { minimalQuorums, minimalBlockingSets, minimalSplittingSets } = analysis;
  return {
    buffers: buffersOf(analysis, options.threshold, failureProbability),
    everyone: await measureEveryone(run, failureProbability, seed),
    families: withHistograms ? { minimalQuorums, minimalBlockingSets, minimalSplittingSets } : undefined,
  };
}

/**
 * Runs each policy on one graph: once, or once a seed if that can matter. One that fails costs only its row.
 *
 * @example const { runs, unbeaten } = await compare(['./mine.ts', 'symmetry-mirroring'], { graph: 'internet-like' });
 */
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
    const acrossSeeds = { ...options, onWarning: withoutRepeats(options) };
    let tried = settings.seeds[0];
    try {
      let last: { run: Simulation; measured: Measured } | undefined;
      for (const seed of settings.seeds) {
        tried = seed;
        const control = within(`${label}, seed ${seed}`, acrossSeeds, { done, total: policies.length });
        const run = await simulate(names[done], { ...options, ...graph, ...control, params, seed });
        // Other orders of turns often end in the same network.
        const measured: Measured =
          last && isSameNetwork(last.run, run)
            ? { ...last.measured, families: undefined }
            : await measure(run, { ...options, ...control, seed }, last === undefined);
        last = { run, measured };
        result.runs.push({ label, simulation: recordOf(run), ...measured });
        if (!run.dependsOnSeed) break;
      }
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      result.failures.push({ label, message: error.message, seed: tried });
    }
  }
  const used = new Set(
    [...result.runs.map(({ simulation }) => simulation), ...result.failures].map(({ seed }) => seed),
  );
  const seeds = settings.seeds.filter((seed) => used.has(seed));
  const failed = new Set(result.failures.map(({ label }) => label));
  const unbeaten = unbeatenAmong(result.runs.filter(({ label }) => !failed.has(label)));
  return { ...result, settings: { ...settings, seeds }, unbeaten };
}
