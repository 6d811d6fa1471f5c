// Flags that several commands share are defined once, so that they mean the same in all.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Params, parseParams } from '../support/parameters.js';

export function number(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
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

/** The flags whose library options have another name or form. */
export interface RenamedFlags {
  param?: Params;
  directed?: boolean;
  undirected?: boolean;
}

export function asOptions<T extends RenamedFlags>(flags: T): T & { params?: Params } {
  return { ...flags, params: flags.param, directed: flags.undirected ? false : flags.directed };
}

export const flag = {
  json: (): Option => new Option('--json', 'print one JSON document instead of text'),
  seed: (): Option => new Option('--seed <n>', 'the source of all randomness (default: 0)').argParser(number),
  dataDir: (): Option =>
    new Option('--data-dir <dir>', 'where caida/ and stellar/ are (default: $FBAS_LAB_DATA, else ./data)'),
  outDir: (name: string): Option =>
    new Option('--out <dir>', 'the folder to write to').default(`out/${name}`),
  outFile: (): Option => new Option('--out <file>', 'write to a file instead of standard output'),
  encoding: (): Option =>
    new Option('--encoding <name>', 'of a file that is not Unicode (default: windows-1252)'),
  organizations: (): Option =>
    new Option('--organizations <file>', 'a JSON list of { id, name, validators }'),
  splittingScope: (): Option =>
    new Option(
      '--splitting-scope <core|all>',
      'splitting sets of the core or of the whole network (default: core)',
    ),
  ignoreOneNodeQuorums: (): Option =>
    new Option('--ignore-one-node-quorums', 'leave out nodes that are a quorum on their own'),
  keepOneNodeQuorums: (): Option =>
    new Option('--keep-one-node-quorums', 'do not leave out nodes that are a quorum on their own'),
  largestCluster: (): Option =>
    new Option('--largest-cluster', 'keep only the largest quorum that lies within one cluster'),
  runs: (): Option =>
    new Option(
      '--runs <n>',
      'how many seeds to try where chance matters, counting up from --seed (default: 5)',
    ).argParser(number),
};

export function addLimitFlags(command: Command, seconds = '300'): Command {
  return command
    .option(
      '--time-limit <seconds>',
      `for one analysis; what is proved by then is kept (default: ${seconds})`,
      number,
    )
    .option(
      '--memory-limit <mb>',
      "for the whole process (default: half the machine's, at most 8000)",
      number,
    );
}

export function addGraphFileFlags(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--directed',
        "an edge list's rows lead from who trusts to who is trusted (assumed if unsaid)",
      ),
    )
    .addOption(
      new Option('--undirected', 'every edge of the graph file holds both ways').conflicts('directed'),
    )
    .option('--header', "an edge list's first row names its columns (default: told from the content)")
    .option('--no-header', "an edge list's first row is an edge")
    .addOption(flag.encoding())
    .addOption(flag.seed());
}

export function addSimulationFlags(command: Command): Command {
  command
    .option(
      '--graph <file|generator>',
      'the trust graph: a file, - for standard input, or such as internet-like:n=500',
    )
    .option('--nodes <n>', 'instead of a graph: so many nodes that all know each other', number)
    .option('--threshold <x>', 'the share of entries that must agree (default: ⌈(2n+1)/3⌉ of n)', number)
    .option('--ranking <ranking>', 'paper, pagerank, in-degree or customer-cone (default: paper)')
    .option('--param <key=value>', 'a parameter of the policy or the ranking; can be repeated', param)
    .option('--max-rounds <n>', 'give up on a run that still changes then (default: 1000)', number);
  return addGraphFileFlags(command);
}

export function addStudyFlags(command: Command, name: string): Command {
  addSimulationFlags(command).addOption(flag.outDir(name)).addOption(flag.keepOneNodeQuorums());
  return addLimitFlags(command, '30').addOption(flag.json());
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((each) => `  ${each}`).join('\n')}`,
  );
}
