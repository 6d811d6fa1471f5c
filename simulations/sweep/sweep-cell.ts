import { analyze } from '../../analysis/analyze.js';
import { parseGraph, readGraph } from '../../datasets/graphs/read-graph.js';
import { readBytes, sourceOf } from '../../datasets/input.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { sha256 } from '../../support/checksum.js';
import { messageOf } from '../../support/errors.js';
import { DEFAULT_FAILURE_PROBABILITY } from '../studies/buffers.js';
import { measureEveryone } from '../studies/everyone.js';
import { recordOf, simulate } from '../simulator/simulate.js';
import { type Cell, graphKey, type Outcome } from '../runner/cell.js';
import { PARSED_AHEAD_BYTES, policyChecksum } from './inputs.js';

/** An input is not what the cell's key says. Saving any outcome under that key would be a lie. */
class StaleInput extends Error {}

async function readUnchanged<T>(
  file: string,
  expected: string,
  read: () => T | Promise<T>,
  checksumOf: (content: T) => string,
): Promise<T> {
  let content: T;
  try {
    content = await read();
  } catch (error) {
    throw new StaleInput(messageOf(error), { cause: error });
  }
  if (checksumOf(content) !== expected)
    throw new StaleInput(`${file} has changed since the sweep began; run the command again`);
  return content;
}

interface Loaded {
  graph: TrustGraph;
  /** Of a file that was too large to be parsed before the sweep began. */
  warnings: string[];
}

async function loadGraph({ graph, seed }: Cell): Promise<Loaded> {
  const warnings: string[] = [];
  if (graph.sha256 === undefined)
    return { graph: await readGraph(graph.source, { ...graph.reading, seed }), warnings };
  const bytes = await readUnchanged(graph.source, graph.sha256, () => readBytes(graph.source), sha256);
  const onWarning =
    bytes.length > PARSED_AHEAD_BYTES ? (text: string): number => warnings.push(text) : undefined;
  const source = await sourceOf(graph.label, bytes, { ...graph.reading, onWarning });
  return { graph: await parseGraph(source, graph.reading), warnings };
}

// Cells come graph by graph, so keeping the last one is enough. Its ranks stay with it.
let last: { key: string; loaded: Promise<Loaded> } | undefined;

export async function computeCell(cell: Cell, memoryLimit: number): Promise<Outcome> {
  const { policy, ranking, threshold, params, seed, maxRounds } = cell;
  try {
    if (policy.sha256 !== undefined)
      await readUnchanged(policy.source, policy.sha256, () => policyChecksum(policy.source), String);
    if (last?.key !== graphKey(cell)) last = { key: graphKey(cell), loaded: loadGraph(cell) };
    const loaded = await last.loaded;
    const warnings = [...loaded.warnings];
    const run = await simulate(policy.source, {
      onWarning: (message) => warnings.push(message),
      graph: loaded.graph,
      ranking,
      threshold,
      params,
      seed,
      maxRounds,
    });
    const failureProbabilities = [cell.analysis.failureProbability ?? DEFAULT_FAILURE_PROBABILITY];
    const analysis = await analyze(run, {
      ...cell.analysis,
      failureProbabilities,
      seed,
      memoryLimit,
      spent: { seconds: 0, bytes: process.memoryUsage.rss() },
    });
    return {
      status: !run.settled ? 'unsettled' : analysis.partial ? 'partial' : 'ok',
      nodes: run.nodes.length,
      warnings,
      simulation: recordOf(run),
      analysis: { ...analysis },
      everyone: await measureEveryone(run, failureProbabilities[0], seed),
    };
  } catch (error) {
    if (error instanceof StaleInput) throw error;
    // Where the files lie must not show in the table, which is the same on every machine.
    const message = messageOf(error).replaceAll(policy.source, policy.label);
    return { status: /allocation failed/.test(message) ? 'out-of-memory' : 'failed', message };
  }
}
