import { readOrganizationsFile } from '../../../datasets/networks/read-network.js';
import type { Organization } from '../../../model/fbas.js';
import { terminal } from '../../command-line/terminal.js';

/** The file of `--organizations`, for a command that uses it only to merge. */
export async function organizationsFor(flags: {
  organizations?: string;
  mergeBy?: string;
  encoding?: string;
}): Promise<readonly Organization[] | undefined> {
  if (flags.organizations === undefined) return undefined;
  if (flags.mergeBy !== 'org') terminal.onWarning('--organizations has no effect without --merge-by org');
  return readOrganizationsFile(flags.organizations, { ...terminal, encoding: flags.encoding });
}
