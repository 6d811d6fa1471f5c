import type { AnalysisResult, Requirement } from '../../analysis/result.js';
import { counted, listed } from '../../support/text.js';
import { keptClusterNote } from './causes.js';
import { namerOf, quorumNoun, scopeText, unitOf } from './wording.js';

/** Why a condition is unmet, with its witness. */
export function witnessText({ condition, witness = [] }: Requirement, result: AnalysisResult): string {
  const nameOf = namerOf(result);
  const [first = [], second = []] = witness.map((set) => set.map(nameOf));
  const some = counted(first.length, ...unitOf(result));
  if (condition === 'intersection')
    return `the quorums {${listed(first)}} and {${listed(second)}} share no node`;
  const { viewpoint } = result.settings;
  const subject = viewpoint === undefined ? 'it' : nameOf(viewpoint);
  if (condition.startsWith('splitting')) {
    if (first.length === 0) return `${subject} can fork without any further fault`;
    return `${some} can split ${subject}${viewpoint === undefined ? '' : ' off'}: ${listed(first)}`;
  }
  if (condition.startsWith('blocking')) {
    if (first.length > 0) return `${some} can halt ${subject}: ${listed(first)}`;
    const quorum = quorumNoun(result);
    return viewpoint === undefined ? `there is no ${quorum}` : `${subject} is in no ${quorum}`;
  }
  if (first.length === 0) return 'there is no quorum';
  if (condition === 'symmetric') return `${first.join(' and ')} are top tier, and their quorum sets differ`;
  const bound = condition.includes('<') ? 'at least ' : 'at most ';
  return `the top tier has ${result.topTier ? '' : bound}${some}: ${listed(first)}`;
}

/** Where a condition that is met says less than it seems to. */
function reservationOn({ condition }: Requirement, result: AnalysisResult): string {
  const isAboutSets = /^(blocking|splitting)/.test(condition);
  if (result.quorumIntersection === 'no-quorum') return ', but there is no quorum';
  const isScoped = result.settings.viewpoint === undefined ? condition.startsWith('splitting') : isAboutSets;
  const scope = isScoped ? ` for ${scopeText(result)}` : '';
  const stuck = result.inNoQuorum?.map(namerOf(result));
  if (stuck) return `${scope}, but no ${quorumNoun(result)} holds ${listed(stuck)}`;
  const isHollow = condition.startsWith('blocking') && !isScoped && result.quorumIntersection === 'broken';
  return isHollow ? ', but intersection is broken, and even the smallest separate quorum counts' : scope;
}

export function requirementText(requirement: Requirement, result: AnalysisResult): string {
  const { condition, status } = requirement;
  if (status === 'unmet') return `${condition} is NOT met: ${witnessText(requirement, result)}.`;
  if (status === 'open') return `${condition} is not decided.`;
  return `${condition} is met${reservationOn(requirement, result)}.${keptClusterNote(result)}`;
}
