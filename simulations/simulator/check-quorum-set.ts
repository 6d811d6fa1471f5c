import { isList, isObject } from '../../datasets/json.js';
import { isThreshold, MAX_NESTING, type QuorumSet } from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import type { Environment } from './environment.js';

const KEYS = ['threshold', 'validators', 'innerQuorumSets'];

function checkValidators(validators: unknown, environment: Environment): readonly string[] {
  if (!isList(validators))
    throw new TypeError(`validators must be an array of node ids, not ${quote(validators)}`);
  const seen = new Set<string>();
  for (const id of validators) {
    if (typeof id !== 'string') throw new TypeError(`the validator ${quote(id)} is not a string`);
    if (!environment.knows(id)) throw new TypeError(`the validator ${quote(id)} is not a node`);
    if (seen.has(id))
      throw new TypeError(`the validator ${quote(id)} is listed twice; [...new Set(validators)] mends that`);
    seen.add(id);
  }
  return Object.freeze([...seen]);
}

/** A frozen copy of what a policy returned, so that no policy can change another node's quorum set. */
export function checkQuorumSet(value: unknown, environment: Environment, depth = 1): QuorumSet {
  if (value instanceof Promise) {
    value.catch(() => undefined);
    throw new TypeError('configure must not be async');
  }
  if (!isObject(value)) throw new TypeError(`expected { threshold, validators }, not ${quote(value)}`);
  if (depth > MAX_NESTING)
    throw new TypeError(`it contains itself, or nests deeper than ${MAX_NESTING} levels`);
  const stray = Object.keys(value).find((key) => !KEYS.includes(key));
  if (stray !== undefined)
    throw new TypeError(`it has the key ${quote(stray)}; the known ones are ${KEYS.join(', ')}`);
  const { threshold, innerQuorumSets = [] } = value;
  // Its missing length would otherwise be blamed on the threshold.
  if (value.validators instanceof Set) throw new TypeError('validators is a Set; write [...validators]');
  if (!isThreshold(threshold)) {
    throw new TypeError(`the threshold must be a whole number of at least 0, not ${quote(threshold)}`);
  }
  if (!isList(innerQuorumSets))
    throw new TypeError(`innerQuorumSets must be an array, not ${quote(innerQuorumSets)}`);
  const { validators = innerQuorumSets.length > 0 ? [] : undefined } = value;
  // A frozen list that many nodes return is checked and stored once, or trusting everyone would be quadratic.
  const isShared = innerQuorumSets.length === 0 && isList(validators) && Object.isFrozen(validators);
  const known = isShared ? environment.sharedSets.get(validators) : undefined;
  const checked =
    known?.get(threshold) ??
    Object.freeze({
      threshold,
      validators: checkValidators(validators, environment),
      innerQuorumSets: Object.freeze(
        innerQuorumSets.map((inner) => checkQuorumSet(inner, environment, depth + 1)),
      ),
    });
  if (isShared)
    environment.sharedSets.set(validators, (known ?? new Map<number, QuorumSet>()).set(threshold, checked));
  return checked;
}
