import { thresholdRule } from '../../model/threshold.js';
import { loadRanking } from '../../policies/loading/load-ranking.js';
import type { Policy } from '../../policies/policy.js';
import type { Ranking } from '../../policies/rankings/ranking.js';
import { InputError } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import { checkNumber, type Params, resolveParams } from '../../support/parameters.js';
import type { ConfiguredPolicy } from './rounds.js';

/** What shapes a run besides its policy and its graph. */
export interface SimulationSettings {
  /** The share of a quorum set's entries that must agree. By default it is ⌈(2n+1)/3⌉ of n. */
  threshold?: number;
  /** `paper` (the default), `pagerank`, `in-degree`, `customer-cone`, `trust-rank`, or the path of a ranking file. */
  ranking?: string;
  /** Parameters of the policy and of the ranking. */
  params?: Params;
  seed?: number;
  /** Give up on a run that still changes after so many rounds. The default is 1000. */
  maxRounds?: number;
}

export interface ResolvedSettings {
  seed: number;
  maxRounds: number;
  thresholdFor: (entries: number) => number;
  ranking: Ranking;
  rankingParams: Params;
  policies: ConfiguredPolicy[];
}

/** The given parameters that a policy or a ranking has a use for. */
export function paramsFor({ parameters }: Policy | Ranking, params: Params): Params {
  return Object.fromEntries(
    Object.entries(params).filter(([key]) => !parameters || Object.hasOwn(parameters, key)),
  );
}

/** Every parameter must be of use to one of the policies or rankings. */
export function checkParamNames(owners: readonly (Policy | Ranking)[], keys: readonly string[]): void {
  if (owners.some(({ parameters }) => !parameters)) return;
  const known = [...new Set(owners.flatMap(({ parameters }) => Object.keys(parameters ?? {})))];
  const unknown = keys.find((key) => !known.includes(key));
  if (unknown !== undefined) throw unknownName('parameter', unknown, known);
}

export async function resolveSettings(
  policies: readonly Policy[],
  settings: SimulationSettings,
): Promise<ResolvedSettings> {
  return settingsWith(policies, await loadRanking(settings.ranking), settings);
}

/** The same, with a ranking that is loaded already. */
export function settingsWith(
  policies: readonly Policy[],
  ranking: Ranking,
  settings: SimulationSettings,
): ResolvedSettings {
  const { threshold, params = {} } = settings;
  if (threshold !== undefined && !(threshold > 0 && threshold <= 1)) {
    throw new InputError(`the threshold is a share above 0 and at most 1, such as 0.67, not ${threshold}`);
  }
  checkParamNames([...policies, ranking], Object.keys(params));
  const resolve = (owner: Policy | Ranking): Params =>
    Object.freeze(
      owner.parameters
        ? resolveParams(owner.name, owner.parameters, paramsFor(owner, params))
        : { ...params },
    );
  return {
    seed: checkNumber('the seed', settings.seed ?? 0, { integer: true }),
    maxRounds: checkNumber('the number of rounds', settings.maxRounds ?? 1000, { integer: true, min: 1 }),
    thresholdFor: thresholdRule(threshold),
    ranking,
    rankingParams: resolve(ranking),
    policies: policies.map((policy) => ({ policy, params: resolve(policy) })),
  };
}

/** The parameters that no check has seen, since the policy declares none and the ranking does not know them. */
export function undeclaredParams(
  { policy, params }: ConfiguredPolicy,
  { ranking }: ResolvedSettings,
): string[] {
  if (policy.parameters) return [];
  return Object.keys(params).filter((key) => !Object.hasOwn(ranking.parameters, key));
}

/** The same parameters, but each takes itself out of `unread` when it is read. */
export function noticingReads(params: Params, unread: Set<string>): Params {
  const noticing = { ...params };
  for (const key of unread) {
    const get = (): Params[string] => {
      unread.delete(key);
      return params[key];
    };
    Object.defineProperty(noticing, key, { get });
  }
  return Object.freeze(noticing);
}
