import { isList, isObject } from '../../datasets/json.js';
import {
  innerSetsOf,
  isThreshold,
  MAX_NESTING,
  NO_INNER_SETS,
  type QuorumSet,
} from '../../model/quorum-set.js';
import { quote } from '../../support/errors.js';
import type { Environment } from './environment.js';

const KEYS = ['threshold', 'validators', 'innerQuorumSets'];
/** Shorter lists are checked and stored anew for each node. */
const SHORT = 8;

function checkValidators(validators: unknown, environment: Environment): readonly string[] {
  if (!isList(validators))
    throw new TypeError(`validators must be an array of node ids, not ${quote(validators)}`);
  const copy = validators.slice();
  const list = ++environment.listsChecked;
  for (let i = 0; i < copy.length; i++) {
    const id = copy[i];
    if (typeof id !== 'string') throw new TypeError(`the validator ${quote(id)} is not a string`);
    const node = environment.numbering.numberOf(id);
    if (node === undefined && !environment.knows(id))
      throw new TypeError(`the validator ${quote(id)} is not a node`);
    if (node === undefined ? copy.indexOf(id) < i : environment.lastListOf[node] === list)
      throw new TypeError(`the validator ${quote(id)} is listed twice; [...new Set(validators)] mends that`);
    if (node !== undefined) environment.lastListOf[node] = list;
  }
  return Object.freeze(copy as string[]);
}

/** Whether a policy returned a flat quorum set just as it was, which was checked then. */
export function isUnchanged(value: unknown, before: QuorumSet): boolean {
  if (!isObject(value) || value.threshold !== before.threshold || innerSetsOf(before).length > 0)
    return false;
  const { validators } = value;
  if (!isList(validators) || validators.length !== before.validators.length) return false;
  if (validators !== before.validators)
    for (let i = 0; i < validators.length; i++) if (validators[i] !== before.validators[i]) return false;
  return Object.keys(value).length === 2;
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
  const { threshold, innerQuorumSets = NO_INNER_SETS } = value;
  // Its missing length would otherwise be blamed on the threshold.
  if (value.validators instanceof Set) throw new TypeError('validators is a Set; write [...validators]');
  if (!isThreshold(threshold)) {
    throw new TypeError(`the threshold must be a whole number of at least 0, not ${quote(threshold)}`);
  }
  if (!isList(innerQuorumSets))
    throw new TypeError(`innerQuorumSets must be an array, not ${quote(innerQuorumSets)}`);
  const { validators = innerQuorumSets.length > 0 ? [] : undefined } = value;
  // A frozen list that many nodes return is checked and stored once, or trusting everyone would be quadratic.
  const isShared =
    innerQuorumSets.length === 0 &&
    isList(validators) &&
    validators.length > SHORT &&
    Object.isFrozen(validators);
  const known = isShared ? environment.sharedSets.get(validators) : undefined;
  const checked =
    known?.get(threshold) ??
    Object.freeze({
      threshold,
      validators: checkValidators(validators, environment),
      innerQuorumSets:
        innerQuorumSets.length === 0
          ? NO_INNER_SETS
          : Object.freeze(innerQuorumSets.map((inner) => checkQuorumSet(inner, environment, depth + 1))),
    });
  if (isShared)
    environment.sharedSets.set(validators, (known ?? new Map<number, QuorumSet>()).set(threshold, checked));
  return checked;
}
