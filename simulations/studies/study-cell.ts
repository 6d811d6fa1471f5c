// What the cells of comparisons and scenarios have in common.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { isGenerator } from '../../datasets/generators/generate.js';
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

export async function graphSource(
  source: string,
  isSaved?: Runner | true,
  given?: TrustGraph,
): Promise<Source<TrustGraph>> {
  if (given) return { source, given: () => given };
  try {
    return { source, sha256: isSaved && (await recordGraph(source)).sha256 };
  } catch (error) {
    if (error instanceof InputError) return { source };
    throw error;
  }
}

export async function checkPolicy({ source, sha256 }: Source): Promise<void> {
  if (sha256 !== undefined) await checkUnchanged(source, sha256, () => policyChecksum(source));
}

export async function checkGraph({ source, sha256 }: Source): Promise<void> {
  if (sha256 !== undefined)
    await checkUnchanged(source, sha256, async () => (await recordGraph(source)).sha256);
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
export function graphIn({ graph, options }: GraphCell, context: CellContext): Promise<TrustGraph | number> {
  return context.shared(async () => {
    const start = await startingGraph({
      ...options,
      graph: graph?.given?.() ?? graph?.source,
      onWarning: context.onWarning,
    });
    if (graph) await checkGraph(graph);
    return start;
  });
}
