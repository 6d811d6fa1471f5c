import { innerSetsOf, type QuorumSet, validatorsOf } from '../../../model/quorum-set.js';

type ThresholdFor = (entries: number) => number;

function rebuilt(
  validators: readonly string[],
  innerQuorumSets: readonly QuorumSet[],
  thresholdFor: ThresholdFor,
): QuorumSet {
  return { threshold: thresholdFor(validators.length + innerQuorumSets.length), validators, innerQuorumSets };
}

/** Adds validators at the top level, where the threshold is set anew. */
export function withValidators(
  quorumSet: QuorumSet,
  added: readonly string[],
  thresholdFor: ThresholdFor,
): QuorumSet {
  return added.length === 0
    ? quorumSet
    : rebuilt([...quorumSet.validators, ...added], innerSetsOf(quorumSet), thresholdFor);
}

/** Removes validators at any depth. Where entries go, the threshold is set anew. */
export function withoutValidators(
  quorumSet: QuorumSet,
  isRemoved: (id: string) => boolean,
  thresholdFor: ThresholdFor,
): QuorumSet {
  if (!validatorsOf(quorumSet).some(isRemoved)) return quorumSet;
  const validators = quorumSet.validators.filter((id) => !isRemoved(id));
  const inner = innerSetsOf(quorumSet)
    .map((each) => withoutValidators(each, isRemoved, thresholdFor))
    .filter((each) => validatorsOf(each).length > 0);
  const isSameCount =
    validators.length + inner.length === quorumSet.validators.length + innerSetsOf(quorumSet).length;
  return rebuilt(validators, inner, isSameCount ? () => quorumSet.threshold : thresholdFor);
}
