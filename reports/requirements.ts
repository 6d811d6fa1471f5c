import type { AnalysisResult, Requirement } from '../analysis/result.js';
import { counted, listed } from '../support/text.js';
import { namerOf } from './wording.js';

/** Why a condition is unmet, with its witness. */
export function witnessText({ condition, witness = [] }: Requirement, result: AnalysisResult): string {
  const nameOf = namerOf(result);
  const [first = [], second = []] = witness.map((set) => set.map(nameOf));
  const some = counted(first.length, result.settings.mergeBy === undefined ? 'node' : 'group');
  if (condition === 'intersection')
    return `the quorums {${listed(first)}} and {${listed(second)}} share no node`;
  if (first.length === 0)
    return condition.startsWith('splitting') ? 'it can fork without any fault' : 'there is no quorum';
  if (condition.startsWith('blocking')) return `${some} can halt it: ${listed(first)}`;
  if (condition.startsWith('splitting')) return `${some} can split it: ${listed(first)}`;
  if (condition === 'symmetric') return `${first.join(' and ')} are top tier, and their quorum sets differ`;
  const bound = condition.includes('<') ? 'at least ' : 'at most ';
  return `the top tier has ${result.topTier ? '' : bound}${some}: ${listed(first)}`;
}

export function requirementText(requirement: Requirement, result: AnalysisResult): string {
  const { condition, status } = requirement;
  if (status === 'unmet') return `${condition} is NOT met: ${witnessText(requirement, result)}.`;
  return `${condition} is ${status === 'met' ? 'met' : 'not decided'}.`;
}
