import type { Fbas } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { loadPolicy } from '../../policies/loading/load-policy.js';
import { runRounds } from './rounds.js';
import { resolveSettings, type SimulationSettings } from './settings.js';
import { fbasOf } from './simulate.js';
import { Environment } from './environment.js';

/** The network after each of the first rounds of a run that is known to take more than so many. */
export async function replayRounds(
  policy: string,
  graph: TrustGraph | number,
  given: SimulationSettings,
  rounds: number,
): Promise<Fbas[]> {
  if (rounds < 1) return [];
  const settings = await resolveSettings([await loadPolicy(policy)], { ...given, maxRounds: rounds });
  const environment = new Environment(graph, settings.ranking, settings.rankingParams);
  const quorumSets = new Map<string, QuorumSet>();
  const networks: Fbas[] = [];
  // Progress is told as each round begins.
  const keep = (): void => void networks.push(fbasOf(environment, quorumSets));
  await runRounds(environment, quorumSets, {
    ...settings,
    policyOf: () => settings.policies[0],
    onProgress: keep,
  });
  keep();
  return networks.slice(1);
}
