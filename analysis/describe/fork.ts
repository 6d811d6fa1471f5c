import type { AnalysisResult } from '../result.js';
import type { Investigation } from '../schedule/investigate.js';
import { chanceOfFailures, within } from './halt.js';

/** A fork is possible if the smallest known splitting set is Byzantine, and takes at least the proven number of nodes. */
export function describeFork(
  { knowledge, scope }: Investigation,
  probabilities: readonly number[],
  groupOf?: ReadonlyMap<string, string>,
): Pick<AnalysisResult, 'forkProbability' | 'forkEstimate'> {
  const { forkEstimate, families } = knowledge;
  const exact = knowledge.forkProbabilities(probabilities);
  if (exact)
    return { forkProbability: probabilities.map((p, i) => ({ p, probability: Math.min(1, exact[i]) })) };
  if (!forkEstimate) return {};
  const { example, atLeast } = families.splitting;
  const known = example && new Set(example.nodes.map((id) => groupOf?.get(id) ?? id)).size;
  const boundsAt = (p: number): { atLeast: number; atMost: number } => ({
    atLeast: known === undefined ? 0 : p ** known,
    atMost: groupOf ? 1 : chanceOfFailures(scope.ids.length, atLeast, p),
  });
  return {
    forkEstimate: probabilities.map((p, i) => ({ p, ...within(forkEstimate.ranges[i], boundsAt(p)) })),
  };
}
