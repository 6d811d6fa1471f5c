import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readSource } from '../../datasets/input.js';
import { isObject, parseJson } from '../../datasets/json.js';
import { articleOf } from '../../reports/report.js';
import type { SavedResult } from '../../reports/saved-result.js';
import { InputError, messageOf, quote } from '../../support/errors.js';
import { FORMAT_VERSION } from '../../support/installation.js';

const KINDS: readonly unknown[] = [
  'analysis',
  'paper',
  'history',
  'comparison',
  'refutation',
  'scenario',
  'scorecard',
  'sweep',
] satisfies SavedResult['kind'][];

/**
 * Opens a result file, or the one in a report's folder. A later format version is migrated to here.
 *
 * @param open Makes what the caller needs of the result. If that fails, the result is damaged.
 */
export async function readSavedResult<T>(
  path: string,
  open: (result: SavedResult) => T,
): Promise<{ result: SavedResult; opened: T; file: string }> {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'result.json') : path;
  const source = await readSource(file);
  const json = parseJson(source);
  if (!isObject(json) || !('formatVersion' in json)) {
    throw new InputError(
      `${source.name}: this is no saved result; to draw a network, run: fbas-lab analyze FILE --report DIR`,
    );
  }
  if (json.formatVersion !== FORMAT_VERSION)
    throw new InputError(
      `${source.name}: format version ${quote(json.formatVersion)} needs a newer fbas-lab`,
    );
  // One cell of a sweep holds an analysis.
  const result = (json.kind === 'cell' ? json.analysis : json) as SavedResult | undefined;
  if (!result || !KINDS.includes(result.kind))
    throw new InputError(
      `${source.name}: there is nothing to draw in this result (its kind is ${quote(json.kind)})`,
    );
  try {
    return { result, opened: open(result), file };
  } catch (error) {
    throw new InputError(`${source.name}: the result is damaged or incomplete (${messageOf(error)})`, {
      cause: error,
    });
  }
}

/**
 * Reads what a command or `writeReport` saved, in this release or an earlier one. Its `kind` says what it is.
 *
 * @param path A report's folder, or a result's file.
 */
export async function readResult(path: string): Promise<SavedResult> {
  const { result } = await readSavedResult(path, articleOf);
  return result;
}
