import { InputError } from '../../support/errors.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import type { ExploreFlags } from './parts/explore.js';
import { limitFlags, shared, simulationFlags } from '../command-line/flags.js';

const SECONDS = 30;

async function run(file: string | undefined, flags: ExploreFlags): Promise<void> {
  if (file !== undefined && flags.policy !== undefined)
    throw new InputError('give either a network file or --policy, not both');
  const forFiles = ['seed', 'encoding'];
  const given = Object.entries(flags as object).flatMap(([key, value]) => (value === undefined ? [] : key));
  const needless = simulationFlags
    .map(({ name }) => name.replace(/^no-/, ''))
    .find(
      (name) =>
        !forFiles.includes(name) && given.includes(name.replace(/-(.)/g, (_, c: string) => c.toUpperCase())),
    );
  if (flags.policy === undefined && needless !== undefined)
    throw new InputError(`--${needless} is for a simulation, and needs --policy`);
  const { explore } = await import('./parts/explore.js');
  await explore(file, { ...flags, timeLimit: flags.timeLimit ?? SECONDS });
}

export const command: Command = {
  description: 'write one HTML file in which to see a network, crash its nodes and edit its quorum sets',
  operands: [operand('[file]', 'a network, as for analyze; - for standard input')],
  flags: [
    flag('--out <file>', 'the page to write; - for standard output', { default: 'out/explorer.html' }),
    flag('--title <text>', "the page's heading (default: the file's name, or the policy and the graph)"),
    shared.organizations,
    ...group(
      'Filters',
      shared.ignoreInactiveNodes,
      shared.onlyValidating,
      flag(
        '--ignore-one-node-quorums',
        'leave out nodes that are a quorum on their own (default with --policy)',
      ),
      { ...shared.keepOneNodeQuorums, conflicts: ['ignore-one-node-quorums'] },
      shared.largestCluster,
    ),
    ...group(
      'Simulation',
      flag('--policy <policy>', 'instead of a network file: a built-in policy or a policy file'),
    ),
    ...simulationFlags,
    ...limitFlags(SECONDS),
  ],
  examples: [
    'fbas-lab explore nodes.json --ignore-inactive-nodes --out stellar.html',
    'fbas-lab explore --policy symmetry-mirroring --graph internet-like',
  ],
  run,
};
