import { loadPolicy } from '../../../policies/loading/load-policy.js';
import type { Policy } from '../../../policies/policy.js';
import { InputError } from '../../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { choose } from '../../../support/names.js';
import { runCells } from '../../runner/runner.js';
import { type ListedGraph, namePolicies } from '../../simulator/given.js';
import { recordFiles } from '../../simulator/graph-input.js';
import { paramsFor, resolveSettings } from '../../simulator/settings.js';
import { attackOf } from '../scenarios/capture.js';
import { isRepeatable, plainOptions, policySource, runnerFor } from '../study-cell.js';
import { type StudyOptions, studySettings } from '../study.js';
import { type Candidate, planCells, type PlanOptions } from './cells.js';
import * as collect from './collect.js';
import { graphEntries } from './graphs.js';
import {
  type GraphRun,
  type GraphTrial,
  type PolicyScore,
  type ScorecardResult,
  type ScoredGraph,
  type Trial,
  TRIALS,
} from './result.js';
import { graphTrial, type TrialRuns } from './tally.js';

export interface ScorecardOptions extends Omit<StudyOptions, 'graph' | 'nodes'>, PlanOptions {
  /** The default is `fresh`. With one graph, `all` leaves out `carried`. */
  trials?: readonly (Trial | 'all')[];
  /** The share of the graphs to keep apart, chosen by the seed. */
  holdOut?: number;
}

function trialsOf({ trials = ['fresh'], ...options }: ScorecardOptions, graphs: number): Trial[] {
  const asked = trials.map((name) => choose('trial', name, [...TRIALS, 'all']));
  if (asked.length === 0) throw new InputError(`name at least one trial: ${TRIALS.join(', ')} or all`);
  const isInAll = (trial: Trial): boolean => asked.includes('all') && (trial !== 'carried' || graphs > 1);
  const chosen = TRIALS.filter((trial) => asked.includes(trial) || isInAll(trial));
  const { ranks, sybils, byzantine, attackGraphs } = options;
  if (ranks !== undefined && !chosen.includes('capture'))
    throw new InputError('--ranks goes with --trial capture');
  const isAttacking = chosen.includes('capture') || chosen.includes('sybil');
  if ((sybils ?? byzantine ?? attackGraphs) !== undefined && !isAttacking)
    throw new InputError('--sybils, --byzantine and --attack-graphs go with --trial sybil or capture');
  return chosen;
}

async function candidatesOf(
  given: readonly (Policy | string)[],
  options: StudyOptions,
): Promise<Candidate[]> {
  if (given.length === 0) throw new InputError('name at least one policy');
  const { names, objects } = namePolicies([...new Set(given)]);
  const policies = await Promise.all(names.map((name) => loadPolicy(objects.get(name) ?? name)));
  const { ranking } = await resolveSettings(policies, options);
  return policies.map((policy, i) => {
    const params = {
      ...paramsFor(ranking, options.params ?? {}),
      ...paramsFor(policy, options.params ?? {}),
    };
    return {
      label: policies.filter(({ name }) => name === policy.name).length > 1 ? names[i] : policy.name,
      params,
      work: {
        policy: policySource(names[i], options.runner, objects.get(names[i])),
        options: plainOptions({ ...options, params }),
      },
      isRepeatable: isRepeatable(names[i], options),
    };
  });
}

function scoreOf(
  candidate: Candidate,
  last: Candidate,
  done: readonly collect.Done[],
  { graphs, trials, options }: { graphs: ScoredGraph[]; trials: Trial[]; options: ScorecardOptions },
): PolicyScore {
  const cellsOf = (owner: Candidate): collect.Done[] => done.filter((each) => each.candidate === owner);
  const cells = cellsOf(candidate);
  const overGraphs = <Run extends GraphRun>(
    runsOf: (all: collect.Done[]) => TrialRuns<Run>,
  ): GraphTrial<Run> =>
    graphTrial(
      graphs,
      runsOf(cells),
      candidate === last ? undefined : { policy: last.label, runs: runsOf(cellsOf(last)).runs },
    );
  const fresh = trials.includes('fresh') ? overGraphs(collect.freshRuns) : undefined;
  const carried = trials.includes('carried') ? overGraphs(collect.carriedRuns) : undefined;
  const looksAt = collect.looksAt(cells);
  const runs = [...(fresh?.runs ?? []), ...(carried?.runs ?? [])].map(({ simulation }) => simulation);
  return {
    policy: candidate.label,
    source: candidate.work.policy.source,
    params: candidate.params,
    dependsOnSeed: [looksAt, ...runs].some((run) => run?.dependsOnSeed),
    looksAt,
    fresh,
    carried,
    sybil: trials.includes('sybil') ? collect.sybilTrial(cells) : undefined,
    capture: trials.includes('capture') ? collect.captureTrial(cells, attackOf(options).sybils) : undefined,
    refute: trials.includes('refute') ? collect.refuteTrial(cells) : undefined,
  };
}

function isPartial({ fresh, carried, sybil, refute }: PolicyScore): boolean {
  const measured = [
    ...[...(fresh?.runs ?? []), ...(carried?.runs ?? [])].flatMap((run) => [run.buffers, run.mainCluster]),
    ...(carried?.runs ?? []).map((run) => run.fresh),
    ...(sybil?.points ?? []).flatMap((point) => [point.before, point.buffers]),
    ...(refute?.searches ?? []),
  ];
  return measured.some((each) => each?.partial);
}

/** Puts each policy through the trials on all graphs. A graph that fails costs only its own cell. */
export async function runScorecard(
  policies: readonly (Policy | string)[],
  listed: readonly ListedGraph[],
  given: ScorecardOptions,
): Promise<ScorecardResult> {
  if (given.mergeBy !== undefined)
    throw new InputError('a scorecard counts nodes; --merge-by goes with a comparison on one graph');
  const runner = runnerFor(
    listed.filter((graph) => typeof graph === 'string'),
    given,
  );
  const entries = await graphEntries(listed, given);
  const options = { ...given, runner, runs: given.runs ?? (entries.length > 1 ? 1 : undefined) };
  const settings = studySettings(options);
  const trials = trialsOf(options, entries.length);
  const candidates = await candidatesOf(policies, options);
  const planned = planCells(candidates, entries, trials, options);
  const inputs = [...entries.map(({ record }) => record), ...(await recordFiles(options, policies))];
  const states = await runCells(
    planned.map(({ cell }) => cell),
    runner,
    options,
  );

  const graphs = entries.map(({ name, source, date, heldOut }) => ({ name, source, date, heldOut }));
  const places = new Map(graphs.map(({ name }, i) => [name, i]));
  const placeOf = (cell: collect.Done): number => places.get(cell.graphs[0]) ?? graphs.length;
  const done = planned.map((each, i) => ({ ...each, ...states[i] })).sort((a, b) => placeOf(a) - placeOf(b));
  const last = candidates[candidates.length - 1];
  const scorecard = candidates.map((candidate) =>
    scoreOf(candidate, last, done, { graphs, trials, options }),
  );
  const unfinished = new Set(
    done.filter(({ trial, outcome }) => trial && !outcome).map(({ cell }) => cell.label),
  );
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'scorecard',
    version: VERSION,
    inputs,
    settings: { ...settings, trials, holdOut: options.holdOut, options: plainOptions(options) },
    graphs,
    scorecard,
    failures: done.flatMap(collect.failuresOf),
    partial: scorecard.some(isPartial),
    ...(unfinished.size > 0 && { unfinished: [...unfinished] }),
  };
}
