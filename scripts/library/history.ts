import { methodOf } from '../../analysis/prepare/options.js';
import { limitsOf } from '../../analysis/schedule/limits.js';
import { readOrganizationsFile } from '../../datasets/networks/read-network.js';
import type { Organization } from '../../model/fbas.js';
import * as study from '../../simulations/studies/history.js';
import { InputError } from '../../support/errors.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';

export interface HistoryOptions extends Omit<study.HistoryOptions, 'organizations'> {
  /** For snapshots that bring none: a list, or its file. */
  organizations?: readonly Organization[] | string;
}

/**
 * Turns dated snapshots, and tables of daily results, into one timeline. A bad file costs only its own days,
 * and is listed under `failures`.
 *
 * @param paths Files, folders or patterns.
 * @example const { days } = await history('data/stellar/stellarbeat_nodes_*.json');
 */
export async function history(
  paths: readonly string[] | string,
  options: HistoryOptions = {},
): Promise<study.HistoryResult> {
  limitsOf(options);
  methodOf({ seed: options.seed });
  const listed = [paths].flat();
  if (listed.some((path) => typeof path !== 'string'))
    throw new InputError('history takes the paths of files or folders, or patterns');
  const files = (await expandPatterns(listed)).flatMap(filesIn);
  const organizations =
    typeof options.organizations === 'string'
      ? await readOrganizationsFile(options.organizations, options)
      : options.organizations;
  const result = await study.history(files, { ...options, organizations });
  if (result.days.length > 0) return result;
  const causes = result.failures.map(({ message }) => `\n  ${message}`).join('');
  throw new InputError(`there is no readable snapshot or table among the inputs${causes}`);
}
