// What the cells of comparisons and scenarios have in common.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { isGenerator } from '../../datasets/generators/generate.js';
import { type GraphOptions, graphOfBytes, readGraph } from '../../datasets/graphs/read-graph.js';
import { withAttributes } from '../../datasets/graphs/with-attributes.js';
import { readBytes } from '../../datasets/input.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { isPolicyFile } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import { sha256 as checksumOf } from '../../support/checksum.js';
import { InputError, RunError } from '../../support/errors.js';
import type { CellContext, Failure } from '../runner/cell.js';
import { checkUnchanged, policyChecksum, StaleInput } from '../runner/checksums.js';
import type { Runner, StudyCell } from '../runner/runner.js';
import { recordGraph } from '../simulator/graph-input.js';
import { startingGraph } from '../simulator/simulate.js';
import type { StudyOptions } from './study.js';

const PLAIN_OPTIONS = [
  ...(['threshold', 'ranking', 'params', 'seed', 'maxRounds', 'nodes', 'runs'] as const),
  ...(['directed', 'header', 'format', 'relations', 'encoding', 'attributes', 'allowExtraIds'] as const),
  ...([
    'timeLimit',
    'memoryLimit',
    'keepOneNodeQuorums',
    'failureProbability',
    'mergeBy',
    'measure',
  ] as const),
];

/** The options that shape a result, and that can be sent to another process. */
export type PlainOptions = Pick<StudyOptions, (typeof PLAIN_OPTIONS)[number]> & {
  /** The checksums of the files that options name, which so become part of a cell's key. */
  checksums?: Record<string, string>;
  /** For an evolution: its analyses do not wait for counts. */
  smallestOnly?: true;
  /** For an evolution: only the settled networks are analyzed. */
  skipsRoundChecks?: true;
};

/** A file, a generator or a built-in name. A file has a checksum if its cells are saved. */
export interface Source<T = unknown> {
  source: string;
  sha256?: string;
  /** A program's own object, of which `source` is only the name. Its cells must stay in this process. */
  given?: () => T;
}

export interface PolicyCell extends StudyCell {
  policy: Source<Policy>;
  options: PlainOptions;
}

function checksumsOf({ ranking, attributes }: PlainOptions): Record<string, string> {
  const checksums: Record<string, string> = {};
  // Loading a file that is missing will say so.
  if (ranking !== undefined && isPolicyFile(ranking) && existsSync(ranking))
    checksums[ranking] = policyChecksum(ranking);
  if (attributes !== undefined && statSync(attributes, { throwIfNoEntry: false })?.isFile())
    checksums[attributes] = checksumOf(readFileSync(attributes));
  return checksums;
}

export function plainOptions(options: StudyOptions): PlainOptions {
  const checksums = checksumsOf(options);
  const plain = Object.fromEntries(PLAIN_OPTIONS.map((name) => [name, options[name]]));
  return Object.keys(checksums).length > 0 ? { ...plain, checksums } : plain;
}

export function optionsIn({ options }: PolicyCell, { memoryLimit }: CellContext): PlainOptions {
  const now = checksumsOf(options);
  for (const [file, checksum] of Object.entries(options.checksums ?? {}))
    if (now[file] !== checksum)
      throw new StaleInput(`${file} has changed since the run began; run the command again`);
  return { ...options, memoryLimit: memoryLimit ?? options.memoryLimit };
}

export function isStream(graph: string): boolean {
  if (isGenerator(graph)) return false;
  if (graph === '-' || /^\/(dev\/(stdin|fd)|proc\/self)\b/.test(graph)) return true;
  try {
    return statSync(graph).isFIFO();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

/** @internal The runner, unless a graph comes through a pipe, which no other process and no later run could read again. */
export function runnerFor(
  graphs: readonly string[],
  { runner, onWarning }: StudyOptions,
): Runner | undefined {
  if (!runner || !graphs.some(isStream)) return runner;
  onWarning?.(
    'a graph from a pipe can be read only once, so this runs here, as one job, and cannot be resumed',
  );
  return undefined;
}

/** A user's code may also read other files, or the clock. */
export function isRepeatable(policy: string, { ranking = '' }: StudyOptions): boolean {
  return !isPolicyFile(policy) && !isPolicyFile(ranking);
}

export const policyIn = ({ source, given }: Source<Policy>): Policy | string => given?.() ?? source;

export function policySource(source: string, runner?: Runner, given?: Policy): Source<Policy> {
  if (given) return { source, given: () => given };
  return { source, sha256: runner && isPolicyFile(source) ? policyChecksum(source) : undefined };
}

/** Nothing for a generator, or for a file that cannot be read, whose cell will say so. */
export async function fileChecksum(source: string): Promise<string | undefined> {
  try {
    return (await recordGraph(source)).sha256;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function graphSource(
  source: string,
  runner?: Runner,
  given?: TrustGraph,
): Promise<Source<TrustGraph>> {
  if (given) return { source, given: () => given };
  return { source, sha256: runner && (await fileChecksum(source)) };
}

export async function checkPolicy({ source, sha256 }: Source): Promise<void> {
  if (sha256 !== undefined) await checkUnchanged(source, sha256, () => policyChecksum(source));
}

/** @internal A file's content, if it is still that of the checksum. The published types must not need Node's. */
export async function checkedBytes(file: string, sha256: string): Promise<Buffer> {
  const reading = readBytes(file);
  await checkUnchanged(file, sha256, async () => checksumOf(await reading));
  return reading;
}

export async function readSource(
  { source, sha256, given }: Source<TrustGraph>,
  options: GraphOptions,
): Promise<TrustGraph> {
  if (given) return withAttributes(given(), options);
  if (sha256 === undefined) return readGraph(source, options);
  return graphOfBytes(source, await checkedBytes(source, sha256), options);
}

/** A policy's failure as an outcome. Any other error is thrown again. */
export function asFailure(error: unknown): Failure {
  if (error instanceof RunError) return { status: 'failed', message: error.message };
  throw error;
}

/** The same for one graph of many, which may also be unreadable, or unfit for the options. */
export function asFailureOnGraph(error: unknown): Failure {
  return error instanceof InputError ? { status: 'failed', message: error.message } : asFailure(error);
}

export interface GraphCell extends PolicyCell {
  /** Absent if the options give a number of nodes. */
  graph?: Source<TrustGraph>;
}

/** A cell's graph, which is read once for its whole group. */
export function graphIn(
  { graph, options }: GraphCell,
  { shared, onWarning }: Pick<CellContext, 'shared' | 'onWarning'>,
): Promise<TrustGraph | number> {
  const reading = { ...options, onWarning };
  return shared(() =>
    graph?.sha256 === undefined
      ? startingGraph({ ...reading, graph: graph?.given?.() ?? graph?.source })
      : readSource(graph, reading),
  );
}
