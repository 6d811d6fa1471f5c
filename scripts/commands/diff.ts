import type { Provenance } from '../../analysis/result.js';
import { nameOf, provenanceOf, readBytes, type ReadOptions, sourceOf } from '../../datasets/input.js';
import { parseNetwork } from '../../datasets/networks/read-network.js';
import type { Fbas } from '../../model/fbas.js';
import { diffSummary } from '../../reports/terminal/diff-summary.js';
import { diff, type DiffOptions } from '../../simulations/studies/diff.js';
import { InputError } from '../../support/errors.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { filterFlags, limitFlags, list, number, shared } from '../command-line/flags.js';
import { organizationsFor } from './parts/organizations.js';
import { type Assignments, quorumSetFlag, readQuorumSets } from '../command-line/quorum-set-flag.js';
import { EXIT, interruptible, note, printJson, say, terminal } from '../command-line/terminal.js';

interface Flags extends Omit<DiffOptions, 'organizations'> {
  json?: boolean;
  organizations?: string;
  encoding?: string;
  quorumSet?: Assignments;
}

async function read(file: string, options: ReadOptions): Promise<{ fbas: Fbas; input: Provenance }> {
  const bytes = await readBytes(file);
  const fbas = parseNetwork(await sourceOf(nameOf(file), bytes, options));
  return { fbas, input: provenanceOf(file, bytes) };
}

async function run(oldFile: string, newFile: string | undefined, flags: Flags): Promise<void> {
  if (newFile === undefined && !flags.quorumSet)
    throw new InputError('give the network to compare it with, or a change to try: --quorum-set ID=FILE');
  if (oldFile === '-' && newFile === '-')
    throw new InputError('only one of the two networks can come from standard input');
  if (flags.require?.length === 0) throw new InputError('--require needs a condition, such as intersection');
  const reading = { ...terminal, encoding: flags.encoding };
  const older = await read(oldFile, reading);
  const newer = newFile === undefined ? older : await read(newFile, reading);
  const quorumSets = await readQuorumSets(flags.quorumSet, newer.fbas, reading);
  const organizations = await organizationsFor(flags);
  const result = await interruptible((control) =>
    diff(older.fbas, newer.fbas, { ...flags, organizations, quorumSets, ...control }),
  );
  await (flags.json
    ? printJson({ ...result, inputs: [older.input, newer.input] })
    : say(diffSummary(result)));
  if (result.partial) note('The result is partial. --time-limit and --memory-limit allow more.');
  // Conditions that are all met are the answer, also where a size has only bounds.
  const statuses = result.requirements?.map(({ status }) => status);
  if (statuses?.includes('unmet')) process.exitCode = EXIT.unmet;
  else if (statuses?.includes('open') ?? result.partial) process.exitCode = EXIT.partial;
}

export const command: Command = {
  description: 'say what a change does to safety and liveness: between two networks, or by a new config',
  operands: [
    operand('<old>', 'a network in any format that analyze reads; - for standard input'),
    operand('[new]', 'the network to compare it with (default: the same, with --quorum-set)'),
  ],
  flags: [
    shared.json,
    quorumSetFlag,
    flag(
      '--require <condition,…>',
      'exit with 4 unless all hold in every mix of old and new quorum sets; the conditions are those of analyze',
      { read: list },
    ),
    shared.splittingScope,
    flag('--failure-probability <p>', 'of each node, for the chance of a halt (default: 0.05)', {
      read: number,
    }),
    shared.encoding,
    shared.seed,
    ...filterFlags,
    ...group(
      'Merging',
      flag('--merge-by <org|isp|country|field>', 'give the top tier and the smallest sets in groups'),
      shared.organizations,
    ),
    ...limitFlags(),
  ],
  examples: [
    'fbas-lab diff before.json after.json',
    "fbas-lab diff before.json after.json --require 'intersection,splitting>=2'",
    'fbas-lab diff nodes.json --quorum-set MY_KEY=stellar-core.cfg --only-validating',
    'fbas-lab diff nodes_2020.json nodes_2021.json --ignore-inactive-nodes --merge-by org',
  ],
  run,
};
