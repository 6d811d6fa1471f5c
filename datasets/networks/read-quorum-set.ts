import type { Fbas } from '../../model/fbas.js';
import { isThreshold, MAX_NESTING, type QuorumSet } from '../../model/quorum-set.js';
import { type ReadOptions, readSource, type Source } from '../input.js';
import { asNumber } from '../json.js';
import { refuseValidatorList } from '../validator-lists.js';
import { quorumSetOfConfig } from './core-config.js';
import { errorOn, isTable, itemsOf, type Located, locatedJson, locatedToml } from './located.js';
import { ValidatorIds } from './validator-ids.js';

// The names that stellarbeat, stellar-core and python-fbas give to the same things.
const THRESHOLD_KEYS = ['threshold', 't'];
const ENTRY_KEYS = ['validators', 'innerQuorumSets', 'v', 'members'];
const WRAPPER_KEYS = ['quorumSet', 'qset', 'value'];
const SHAPE = 'expected one quorum set, as in { "threshold": 2, "validators": ["a", "b", "c"] }';

function fieldOf(entry: Located, keys: readonly string[]): Located | undefined {
  return isTable(entry) ? keys.map((key) => entry.value.get(key)).find(Boolean) : undefined;
}

/** The quorum set within the description of a node. */
function unwrapped(entry: Located): Located {
  const inner = fieldOf(entry, THRESHOLD_KEYS) ? undefined : fieldOf(entry, WRAPPER_KEYS);
  return inner ? unwrapped(inner) : entry;
}

function idOf(source: Source, entry: Located, ids: ValidatorIds): string {
  const { value } = entry;
  if (typeof value !== 'string' && !Number.isSafeInteger(value))
    throw errorOn(source, entry, 'a validator is a text or a whole number');
  return ids.resolve(String(value).trim(), entry);
}

function fromJson(source: Source, set: Located, ids: ValidatorIds, depth: number): QuorumSet {
  if (depth > MAX_NESTING)
    throw errorOn(source, set, `quorum sets nest deeper than the limit of ${MAX_NESTING} levels`);
  const given = fieldOf(set, THRESHOLD_KEYS);
  if (!isTable(set) || !given) throw errorOn(source, set, `there is no threshold; ${SHAPE}`);
  const threshold = asNumber(given.value);
  if (!isThreshold(threshold))
    throw errorOn(source, given, 'the threshold must be a whole number of at least 0');
  for (const [key, entry] of set.value) {
    // Under a misspelled key, entries would be lost without a word.
    if (Array.isArray(entry.value) && !ENTRY_KEYS.includes(key))
      throw errorOn(source, entry, `a list must be under one of the keys ${ENTRY_KEYS.join(', ')}`);
  }
  const entries = ENTRY_KEYS.flatMap((key) => itemsOf(source, set.value.get(key), key));
  const named = entries.filter((entry) => !isTable(entry)).map((entry) => idOf(source, entry, ids));
  const validators = [...new Set(named)];
  if (validators.length < named.length)
    source.warn(`the quorum set of line ${set.line} names a validator twice (counted once)`);
  const innerQuorumSets = entries.filter(isTable).map((inner) => fromJson(source, inner, ids, depth + 1));
  const size = validators.length + innerQuorumSets.length;
  if (threshold > size)
    source.warn(`the threshold of line ${given.line} is above the number of entries, ${size}`);
  return { threshold, validators, innerQuorumSets };
}

/** @internal */
export async function parseQuorumSet(source: Source, node: string, network: Fbas): Promise<QuorumSet> {
  // An early stellar.toml can have a quorum set, written as in a config.
  if (!source.text.includes('QUORUM_SET')) refuseValidatorList(source);
  const ids = new ValidatorIds(source, node, network);
  // A config can start with a bracket too, but not with a brace.
  const isJson = /^(?:[\s[]|\/\/.*\n)*\{/.test(source.text);
  const quorumSet = isJson
    ? fromJson(source, unwrapped(await locatedJson(source)), ids, 1)
    : quorumSetOfConfig(source, await locatedToml(source), ids);
  ids.warnOfStrangers();
  return quorumSet;
}

/**
 * Reads the quorum set meant for `node` from JSON or from a stellar-core.cfg. The node and its validators
 * may be given by the name that they have in `network`. No error or warning holds any text of the file.
 */
export async function readQuorumSet(
  file: string,
  node: string,
  network: Fbas,
  options: ReadOptions = {},
): Promise<QuorumSet> {
  return parseQuorumSet(await readSource(file, options), node, network);
}
