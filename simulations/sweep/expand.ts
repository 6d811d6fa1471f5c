import { dirname, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isPolicyFile, loadPolicy } from '../../policies/loading/load-policy.js';
import { loadRanking } from '../../policies/loading/load-ranking.js';
import type { Policy } from '../../policies/policy.js';
import type { Ranking } from '../../policies/rankings/ranking.js';
import type { Control } from '../../support/control.js';
import { InputError, quote } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { keyOf } from '../../support/saved.js';
import { grouped } from '../../support/text.js';
import { checkParamNames, settingsWith } from '../simulator/settings.js';
import { policyChecksum } from '../runner/checksums.js';
import type { Experiment, Path } from './experiment-file.js';
import { graphsOf } from './inputs.js';
import type { SweepCell } from './sweep-cell.js';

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
function choicesFor(params: Experiment['params'], owners: readonly (Policy | Ranking)[]): Choices {
  return Object.entries(params)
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

type PolicyEntry = Experiment['policies'][number];

/** Without a label, a policy is told from its other entries by the parameters that it fixes. */
function labelOf({ policy, params, label }: PolicyEntry): string {
  const fixed = Object.entries(params).flatMap(([key, values]) =>
    values.length === 1 ? `${key}=${values[0]}` : [],
  );
  return label ?? (fixed.length > 0 ? `${policy} (${fixed.join(', ')})` : policy);
}

interface ListedPolicy {
  policy: Policy;
  input: SweepCell['policy'];
  params: PolicyEntry['params'];
  /** Of its entry in the file. */
  path: Path;
}

async function policiesOf(experiment: Experiment, rankings: readonly Ranking[]): Promise<ListedPolicy[]> {
  const byLabel = new Map<string, ListedPolicy>();
  for (const [i, entry] of experiment.policies.entries()) {
    const { policy: name, params } = entry;
    const [label, path] = [labelOf(entry), ['policies', i]];
    await experiment.at(path, async () => {
      const other = byLabel.get(label);
      if (other && isDeepStrictEqual([other.input.name, other.params], [name, params])) return;
      if (other) throw new InputError(`two policies are called ${quote(label)}; give each its own label`);
      const given = experiment.given?.policies.get(name);
      const isFile = !given && isPolicyFile(name);
      const source = isFile ? resolve(dirname(resolve(experiment.file)), name) : name;
      const policy = await loadPolicy(given ?? source);
      checkParamNames([policy, ...rankings], Object.keys(params));
      const sha256 = isFile ? policyChecksum(source) : undefined;
      const declaredName = isFile && label === name ? policy.name : undefined;
      byLabel.set(label, {
        policy,
        input: { label, name, declaredName, source, sha256, given: given && (() => given) },
        params,
        path,
      });
    });
  }
  return [...byLabel.values()];
}

async function rankingOf(
  experiment: Experiment,
  name: string,
): Promise<{ ranking: Ranking; named: Pick<SweepCell, 'ranking' | 'rankingFile'> }> {
  if (!isPolicyFile(name)) return { ranking: await loadRanking(name), named: { ranking: name } };
  const source = resolve(dirname(resolve(experiment.file)), name);
  const ranking = await loadRanking(source);
  return { ranking, named: { ranking: name, rankingFile: { source, sha256: policyChecksum(source) } } };
}

/** Checks all that an experiment names, and returns its cells in the table's order. */
export async function expand(
  experiment: Experiment,
  dataDir: string,
  control: Control,
): Promise<SweepCell[]> {
  const each = <T, R>(
    key: string,
    entries: readonly T[],
    check: (entry: T) => R | Promise<R>,
  ): Promise<R[]> => {
    const places = new Map<T, number>();
    for (const [i, entry] of entries.entries()) if (!places.has(entry)) places.set(entry, i);
    return Promise.all(Array.from(places, ([entry, i]) => experiment.at([key, i], () => check(entry))));
  };
  const listedRankings = await each('rankings', experiment.rankings, (name) => rankingOf(experiment, name));
  const rankings = listedRankings.map(({ ranking }) => ranking);
  const policies = await policiesOf(experiment, rankings);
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
  const pairs = policies.flatMap((listed) =>
    listedRankings.map(({ ranking, named }) => ({
      ...listed,
      ranking,
      named,
      choices: choicesFor({ ...experiment.params, ...listed.params }, [listed.policy, ranking]),
    })),
  );
  const parameterSets = pairs.reduce((sum, { choices }) => sum + countOf(choices), 0);
  const cellsPerGraph = parameterSets * thresholds.length * seeds.length;
  await experiment.at([], () => checkSize(cellsPerGraph));
  const graphs = await graphsOf(experiment, dataDir, control, (count) => checkSize(count * cellsPerGraph));
  for (const { policy, ranking, choices, params: own, path } of pairs) {
    for (const [key, values] of choices) {
      await experiment.at(Object.hasOwn(own, key) ? [...path, 'params'] : ['params'], () => {
        for (const value of values) settingsWith([policy], ranking, { params: { [key]: value } });
      });
    }
  }
  const setups = pairs.flatMap(({ input, named, choices }) => {
    const sets = combinations(choices);
    return thresholds.flatMap((threshold) =>
      sets.map((params) => ({ policy: input, ...named, threshold, params })),
    );
  });

  const {
    analysis,
    maxRounds,
    cellTimeout: timeout = (analysis.timeLimit ?? 300) + SECONDS_TO_SIMULATE,
  } = experiment;
  const hardLimits = { seconds: timeout, megabytes: analysis.memoryLimit };
  return graphs.flatMap(({ weight, ...graph }) =>
    setups.flatMap((setup) =>
      seeds.map((seed): SweepCell => {
        const { policy, ranking, rankingFile, threshold, params } = setup;
        const content = [graph.sha256 ?? graph.source, graph.reading, policy.sha256 ?? policy.source];
        // An object may have the name of a built-in policy.
        if (policy.given) content.push('object');
        if (graph.table) content.push(JSON.stringify({ ...graph.table, source: undefined }));
        const key = keyOf([
          content,
          rankingFile?.sha256 ?? ranking,
          threshold,
          Object.entries(params).sort(),
          seed,
          maxRounds,
          analysis,
        ]);
        return {
          kind: 'sweep',
          key,
          label: `${policy.label} on ${graph.label}, seed ${seed}`,
          group: graph.sha256 ?? `${graph.source} ${seed}`,
          weight: Math.max(1, weight),
          about: { graph: graph.label, policy: policy.label, ranking, threshold, params, seed },
          hardLimits,
          graph,
          ...setup,
          seed,
          maxRounds,
          analysis,
        };
      }),
    ),
  );
}
