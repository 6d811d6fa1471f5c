import { dirname, resolve } from 'node:path';
import { isPolicyFile, loadPolicy } from '../../policies/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import type { Ranking } from '../../policies/rankings/ranking.js';
import type { Control } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { keyOf } from '../../support/saved.js';
import { grouped } from '../../support/text.js';
import { checkParamNames, rankingNamed, resolveSettings } from '../settings.js';
import type { Cell, Ingredient } from './cell.js';
import type { Experiment } from './experiment-file.js';
import { graphsOf, policyChecksum } from './ingredients.js';

const MAX_CELLS = 500_000;
// What a cell may take besides its analysis, before it counts as hung.
const SECONDS_TO_SIMULATE = 300;

function checkSize(cells: number): void {
  if (cells > MAX_CELLS)
    throw new InputError(`the experiment has more than the limit of ${grouped(MAX_CELLS)} cells; split it`);
}

function seedsIn(entry: number | string): number[] {
  if (typeof entry === 'number') return [entry];
  const [first, last] = entry.split('..').map(Number);
  if (last < first) throw new InputError(`the range ${entry} is empty`);
  checkSize(last - first);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** Every combination of the parameters that a policy or its ranking has a use for. */
function combinations(experiment: Experiment, owners: readonly (Policy | Ranking)[]): Params[] {
  const used = Object.entries(experiment.params).filter(([key]) =>
    owners.some(({ parameters }) => !parameters || Object.hasOwn(parameters, key)),
  );
  checkSize(used.reduce((product, [, values]) => product * values.length, 1));
  return used.reduce<Params[]>(
    (all, [key, values]) =>
      all.flatMap((params) => [...new Set(values)].map((value) => ({ ...params, [key]: value }))),
    [{}],
  );
}

async function policyOf(entry: string, folder: string): Promise<{ policy: Policy; ingredient: Ingredient }> {
  const source = isPolicyFile(entry) ? resolve(folder, entry) : entry;
  const policy = await loadPolicy(source);
  return {
    policy,
    ingredient: { label: entry, source, sha256: isPolicyFile(entry) ? policyChecksum(source) : undefined },
  };
}

/** Checks all that an experiment names, and returns its cells in the table's order. */
export async function expand(experiment: Experiment, dataDir: string, control: Control): Promise<Cell[]> {
  const each = <T, R>(
    key: string,
    entries: readonly T[],
    check: (entry: T) => R | Promise<R>,
  ): Promise<R[]> =>
    Promise.all(
      [...new Set(entries)].map((entry) => experiment.at([key, entries.indexOf(entry)], () => check(entry))),
    );
  const policies = await each('policies', experiment.policies, (entry) =>
    policyOf(entry, dirname(resolve(experiment.file))),
  );
  const rankings = await each('rankings', experiment.rankings, rankingNamed);
  const seeds = [...new Set((await each('seeds', experiment.seeds, seedsIn)).flat())];
  const thresholds = [...new Set(experiment.thresholds)].map((share) =>
    share === 'default' ? undefined : share,
  );
  for (const key of Object.keys(experiment.params)) {
    await experiment.at(['params', key], () =>
      checkParamNames([...policies.map(({ policy }) => policy), ...rankings], [key]),
    );
  }
  const setups = await experiment.at(['params'], () =>
    policies.flatMap(({ policy, ingredient }) =>
      rankings.flatMap((ranking) => {
        const sets = combinations(experiment, [policy, ranking]);
        for (const params of sets) resolveSettings([policy], { ranking: ranking.name, params });
        return thresholds.flatMap((threshold) =>
          sets.map((params) => ({ policy: ingredient, ranking: ranking.name, threshold, params })),
        );
      }),
    ),
  );
  const graphs = await graphsOf(experiment, dataDir, control);
  await experiment.at([], () => checkSize(graphs.length * setups.length * seeds.length));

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
