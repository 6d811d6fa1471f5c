// --quorum-set ID=FILE, for analyze and diff.
import type { ReadOptions } from '../../datasets/input.js';
import type { Fbas } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import { InputError, quote } from '../../support/errors.js';
import { flag } from './command.js';

export type Assignments = [node: string, file: string][];

function assignment(text: string, earlier: Assignments = []): Assignments {
  const [, node, file] = /^(.+?)=(.+)$/s.exec(text) ?? [];
  if (!node) throw new InputError(`it must read ID=FILE, not ${quote(text)}`);
  if (earlier.some(([other]) => other === node)) throw new InputError(`${quote(node)} is given twice`);
  return [...earlier, [node, file]];
}

export const quorumSetFlag = flag(
  '--quorum-set <id=file>',
  'give this node the quorum set in a JSON file or a stellar-core.cfg; can be repeated',
  { read: assignment },
);

export async function readQuorumSets(
  assignments: Assignments | undefined,
  fbas: Fbas,
  reading: ReadOptions,
): Promise<Record<string, QuorumSet> | undefined> {
  if (!assignments) return undefined;
  const { readQuorumSet } = await import('../../datasets/networks/read-quorum-set.js');
  const entries: [string, QuorumSet][] = [];
  for (const [node, file] of assignments)
    entries.push([node, await readQuorumSet(file, node, fbas, reading)]);
  return Object.fromEntries(entries);
}
