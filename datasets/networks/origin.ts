import type { Origin } from '../../model/fbas.js';
import { isList, isObject } from '../../support/json-values.js';
import type { Source } from '../input.js';

/** A field of the first node. Other tools need an array of nodes, and pass over fields that they do not know. */
export const ORIGIN_KEY = 'fbasLab';

const isText = (value: unknown): boolean => typeof value === 'string';
const isNumber = (value: unknown): boolean => typeof value === 'number';
const isSettings = (value: unknown): boolean =>
  isObject(value) && Object.values(value).every((each) => typeof each !== 'object');
const isInput = (value: unknown): boolean =>
  isObject(value) && isText(value.name) && isText(value.sha256 ?? '');

function isOrigin(value: unknown): value is Origin {
  if (!isObject(value)) return false;
  const {
    version,
    policy,
    params,
    threshold = 0,
    ranking,
    seed,
    grow = 0,
    reading = {},
    inputs,
    settled,
    rounds,
  } = value;
  return (
    [version, policy].every(isText) &&
    [threshold, seed, grow, rounds].every(isNumber) &&
    [params, reading].every(isSettings) &&
    (ranking === undefined || (isObject(ranking) && isText(ranking.name) && isSettings(ranking.params))) &&
    isList(inputs) &&
    inputs.length > 0 &&
    inputs.every(isInput) &&
    typeof settled === 'boolean'
  );
}

export function readOrigin(source: Source, firstNode: unknown): Origin | undefined {
  const origin = isObject(firstNode) ? firstNode[ORIGIN_KEY] : undefined;
  if (origin === undefined || isOrigin(origin)) return origin;
  source.warn(`the record of the simulation under ${ORIGIN_KEY} is damaged, and was not read`);
  return undefined;
}
