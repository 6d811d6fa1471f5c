import { dirname, resolve } from 'node:path';
import { isPolicyFile, loadPolicy } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import type { Ranking } from '../../policies/rankings/ranking.js';
import type { Control } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { keyOf } from '../../support/saved.js';
import { grouped } from '../../support/text.js';
import { checkParamNames, rankingNamed, resolveSettings } from '../simulator/settings.js';
import type { Cell, Input } from '../runner/cell.js';
import type { Experiment } from './experiment-file.js';
import { graphsOf, policyChecksum } from './inputs.js';

const MAX_CELLS = 500_000;
// What a cell may take besides its analysis, before it counts as hung.
const SECONDS_TO_SIMULATE = 300;

function checkSize(cells: number): void {
  if (cells > MAX_CELLS)
    throw new InputError(`the experiment has more than the limit of ${grouped(MAX_CELLS)} cells; split it`);
}

type SeedRange = [first: number, last: number];

function rangeOf(entry: number | string): SeedRange {
  if (typeof entry === 'number') return [entry, entry];
  const [first, last] = entry.split('..').map(Number);
  if (last < first) throw new InputError(`the range ${entry} is empty`);
  return [first, last];
}

/** The distinct seeds in the order given. They are counted first, from the ends of their ranges. */
function seedsIn(ranges: readonly SeedRange[]): number[] {
  let count = 0;
  let reached = -Infinity;
  for (const [first, last] of ranges.toSorted(([a], [b]) => a - b)) {
    count += Math.max(0, last - Math.max(first - 1, reached));
    reached = Math.max(reached, last);
  }
  checkSize(count);
  // For each seed so far, one up to which all are taken, so that overlapping ranges are not walked again.
  const takenUpTo = new Map<number, number>();
  for (const [first, last] of ranges) {
    for (let seed = first; seed <= last;) {
      const taken = takenUpTo.get(seed) ?? seed;
      takenUpTo.set(seed, Math.max(taken, last));
      seed = taken + 1;
    }
  }
  return [...takenUpTo.keys()];
}

type Choices = [key: string, values: Params[string][]][];

/** The distinct values of the parameters that a policy or its ranking has a use for. */
function choicesFor(experiment: Experiment, owners: readonly (Policy | Ranking)[]): Choices {
  return Object.entries(experiment.params)
    .filter(([key]) => owners.some(({ parameters }) => !parameters || Object.hasOwn(parameters, key)))
    .map(([key, values]) => [key, [...new Set(values)]]);
}

function countOf(choices: Choices): number {
  return choices.reduce((product, [, values]) => product * values.length, 1);
}

function combinations(choices: Choices): Params[] {
  return choices.reduce<Params[]>(
    (all, [key, values]) => all.flatMap((params) => values.map((value) => ({ ...params, [key]: value }))),
    [{}],
  );
}

async function policyOf(entry: string, folder: string): Promise<{ policy: Policy; input: Input }> {
  const source = isPolicyFile(entry) ? resolve(folder, entry) : entry;
  const policy = await loadPolicy(source);
  return {
    policy,
    input: { label: entry, source, sha256: isPolicyFile(entry) ? policyChecksum(source) : undefined },
  };
}

/** Checks all that an experiment names, and returns its cells in the table's order. */
export async function expand(experiment: Experiment, dataDir: string, control: Control): Promise<Cell[]> {
  const each = <T, R>(
    key: string,
    entries: readonly T[],
    check: (entry: T) => R | Promise<R>,
  ): Promise<R[]> => {
    const places = new Map<T, number>();
    for (const [i, entry] of entries.entries()) if (!places.has(entry)) places.set(entry, i);
    return Promise.all(Array.from(places, ([entry, i]) => experiment.at([key, i], () => check(entry))));
  };
  const policies = await each('policies', experiment.policies, (entry) =>
    policyOf(entry, dirname(resolve(experiment.file))),
  );
  const rankings = await each('rankings', experiment.rankings, rankingNamed);
  const ranges = await each('seeds', experiment.seeds, rangeOf);
  const seeds = await experiment.at(['seeds'], () => seedsIn(ranges));
  const thresholds = [...new Set(experiment.thresholds)].map((share) =>
    share === 'default' ? undefined : share,
  );
  for (const key of Object.keys(experiment.params)) {
    await experiment.at(['params', key], () =>
      checkParamNames([...policies.map(({ policy }) => policy), ...rankings], [key]),
    );
  }
  const pairs = policies.flatMap(({ policy, input }) =>
    rankings.map((ranking) => ({
      policy,
      input,
      ranking,
      choices: choicesFor(experiment, [policy, ranking]),
    })),
  );
  const parameterSets = pairs.reduce((sum, { choices }) => sum + countOf(choices), 0);
  const cellsPerGraph = parameterSets * thresholds.length * seeds.length;
  await experiment.at([], () => checkSize(cellsPerGraph));
  const graphs = await graphsOf(experiment, dataDir, control, (count) => checkSize(count * cellsPerGraph));
  const setups = await experiment.at(['params'], () =>
    pairs.flatMap(({ policy, input, ranking, choices }) => {
      const sets = combinations(choices);
      for (const params of sets) resolveSettings([policy], { ranking: ranking.name, params });
      return thresholds.flatMap((threshold) =>
        sets.map((params) => ({ policy: input, ranking: ranking.name, threshold, params })),
      );
    }),
  );

  const {
    analysis,
    maxRounds,
    cellTimeout: timeout = (analysis.timeLimit ?? 300) + SECONDS_TO_SIMULATE,
  } = experiment;
  return graphs.flatMap(({ weight, ...graph }) =>
    setups.flatMap((setup) =>
      seeds.map((seed): Cell => {
        const { policy, ranking, threshold, params } = setup;
        const content = [graph.sha256 ?? graph.source, graph.reading, policy.sha256 ?? policy.source];
        const key = keyOf([
          content,
          ranking,
          threshold,
          Object.entries(params).sort(),
          seed,
          maxRounds,
          analysis,
        ]);
        return { key, graph, ...setup, seed, maxRounds, analysis, timeout, weight: Math.max(1, weight) };
      }),
    ),
  );
}
