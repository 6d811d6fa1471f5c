// Flags that several commands share are defined once, so that they mean the same in all.
import { GRAPH_FORMATS } from '../../datasets/graphs/options.js';
import { parseRelations } from '../../datasets/graphs/relations.js';
import { InputError, quote } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { type Params, parseParams } from '../../support/parameters.js';
import { type Flag, flag, group } from './command.js';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InputError(`it must be a number, not ${quote(text)}`);
  return Number(text);
}

export function list(text: string, earlier: string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(',')
      .map((each) => each.trim())
      .filter(Boolean),
  ];
}

export function numbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...list(text).map(number)];
}

function param(text: string, earlier: Params = {}): Params {
  return { ...earlier, ...parseParams([text]) };
}

function relations(text: string): string {
  parseRelations(text);
  return text;
}

/** The flags whose library options have another name or form. */
export interface RenamedFlags {
  param?: Params;
  directed?: boolean;
  undirected?: boolean;
}

export function asOptions<T extends RenamedFlags>(flags: T): T & { params?: Params } {
  return { ...flags, params: flags.param, directed: flags.undirected ? false : flags.directed };
}

export const shared = {
  json: flag('--json', 'print one JSON document instead of text'),
  seed: flag('--seed <n>', 'the source of all randomness (default: 0)', { read: number }),
  dataDir: flag('--data-dir <dir>', 'where caida/ and stellar/ are (default: $FBAS_LAB_DATA, else ./data)'),
  force: flag('--force', "write over files in the report's folder that fbas-lab did not write"),
  outFile: flag('--out <file>', 'write to a file instead of standard output'),
  encoding: flag('--encoding <name>', 'of a file that is not Unicode (default: windows-1252)'),
  organizations: flag('--organizations <file>', 'a JSON list of { id, name, validators }'),
  splittingScope: flag(
    '--splitting-scope <core|all>',
    'splitting sets of the core or of the whole network (default: core)',
  ),
  ignoreInactiveNodes: flag(
    '--ignore-inactive-nodes',
    'leave out nodes that are reported as inactive or missing',
  ),
  onlyValidating: flag('--only-validating', 'also leave out nodes that are reported as not validating'),
  ignoreOneNodeQuorums: flag('--ignore-one-node-quorums', 'leave out nodes that are a quorum on their own'),
  keepOneNodeQuorums: flag(
    '--keep-one-node-quorums',
    'do not leave out nodes that are a quorum on their own',
  ),
  largestCluster: flag(
    '--largest-cluster',
    'keep only the largest quorum that lies within one cluster, even that of an attacker',
  ),
  runs: flag(
    '--runs <n>',
    'how many seeds to try where chance matters, counting up from --seed (default: 5)',
    { read: number },
  ),
};

export function folderFlags(name: string): Flag[] {
  return [flag('--out <dir>', 'the folder to write to', { default: `out/${name}` }), shared.force];
}

export function limitFlags(seconds = 300): Flag[] {
  return group(
    'Limits',
    flag('--time-limit <seconds>', `for one analysis; what is proved by then is kept (default: ${seconds})`, {
      read: number,
    }),
    flag('--memory-limit <mb>', "for the whole process (default: half the machine's, at most 8000)", {
      read: number,
    }),
  );
}

export const filterFlags = group(
  'Filters',
  shared.ignoreInactiveNodes,
  shared.onlyValidating,
  shared.ignoreOneNodeQuorums,
  shared.largestCluster,
);

export const graphFileFlags = group(
  'Reading a graph file',
  flag('--format <name>', `${GRAPH_FORMATS.join(', ')} (default: detected from the content)`, {
    read: (text) => choose('graph format', text, GRAPH_FORMATS),
  }),
  flag(
    '--relations <code=meaning,…|none>',
    "for AS relations: what a row's first node is to its second (provider, customer or peer), as in 1=provider,0=peer; none reads plain edges",
    { read: relations },
  ),
  flag(
    '--attributes <file>',
    "a table with ids in its first column and attributes in the others, or CAIDA's as2org",
  ),
  flag('--allow-extra-ids', 'that table may have ids that the graph lacks'),
  flag('--directed', "an edge list's rows lead from who trusts to who is trusted (the default)"),
  flag('--undirected', 'every edge of the graph file holds both ways', { conflicts: ['directed'] }),
  flag('--header', "an edge list's first row names its columns (default: detected from the content)"),
  flag('--no-header', "an edge list's first row is an edge"),
  shared.encoding,
);

export const simulationFlags = [
  ...group(
    'Simulation',
    flag(
      '--graph <file|generator>',
      'the trust graph: a file, - for standard input, or a generator such as internet-like:n=500',
    ),
    flag('--nodes <n>', 'instead of a graph: this number of nodes, that all know each other', {
      read: number,
    }),
    flag('--threshold <x>', 'the share of entries that must agree (default: ⌈(2n+1)/3⌉ of n)', {
      read: number,
    }),
    flag(
      '--ranking <ranking>',
      'paper, pagerank, in-degree, customer-cone, trust-rank, or a .ts, .js or .mjs file (default: paper)',
    ),
    flag('--param <key=value>', 'a parameter of the policy or the ranking; can be repeated', { read: param }),
    flag('--max-rounds <n>', 'stop a run that still changes after this many rounds (default: 1000)', {
      read: number,
    }),
    shared.seed,
  ),
  ...graphFileFlags,
];

export function studyFlags(name: string): Flag[] {
  return [
    ...folderFlags(name),
    shared.json,
    shared.keepOneNodeQuorums,
    ...simulationFlags,
    ...limitFlags(30),
  ];
}
