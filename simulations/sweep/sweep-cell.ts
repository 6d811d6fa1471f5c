import { basename } from 'node:path';
import { analyze } from '../../analysis/analyze.js';
import type { AnalysisResult } from '../../analysis/result.js';
import { type GraphOptions, graphOfBytes, readGraph } from '../../datasets/graphs/read-graph.js';
import { withAttributes } from '../../datasets/graphs/with-attributes.js';
import { neededMeasures } from '../../measures/all.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Policy } from '../../policies/policy.js';
import { messageOf } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import type { Cell, CellContext, Failure, Success } from '../runner/cell.js';
import { StaleInput } from '../runner/checksums.js';
import { recordOf, simulate, type SimulationRecord } from '../simulator/simulate.js';
import { DEFAULT_FAILURE_PROBABILITY } from '../studies/buffers.js';
import { type Everyone, measureEveryone } from '../studies/everyone.js';
import { checkedBytes, checkPolicy, policyIn, type Source } from '../studies/study-cell.js';
import type { Experiment } from './experiment-file.js';
import { PARSED_AHEAD_BYTES } from './inputs.js';

/** One simulation and its analysis. Files are given by absolute paths, and labels are as the table has them. */
export interface SweepCell extends Cell {
  kind: 'sweep';
  graph: Source<TrustGraph> & {
    label: string;
    date?: string;
    reading: Pick<GraphOptions, 'format' | 'relations' | 'directed' | 'header' | 'encoding'>;
    /** The experiment's `attributes`. */
    table?: { source: string; sha256: string } & Pick<GraphOptions, 'allowExtraIds' | 'encoding'>;
  };
  /** Its `name` is the built-in name or the file, as the experiment gives it. */
  policy: Source<Policy> & { label: string; name: string; declaredName?: string };
  /** The built-in name or the file, as the experiment gives it. */
  ranking: string;
  rankingFile?: Source;
  threshold?: number;
  params: Params;
  seed: number;
  maxRounds?: number;
  analysis: Experiment['analysis'];
}

export type SweepOutcome =
  | Failure
  | (Success & {
      nodes: number;
      warnings: string[];
      simulation: SimulationRecord;
      analysis: AnalysisResult;
      /** Absent in cells of 1.0.0. */
      everyone?: Everyone;
    });

interface Loaded {
  graph: TrustGraph;
  /** Of a file that was too large to be parsed before the sweep began. */
  warnings: string[];
}

async function loadPlainGraph({ graph, seed }: SweepCell): Promise<Loaded> {
  const warnings: string[] = [];
  if (graph.given) return { graph: graph.given(), warnings };
  if (graph.sha256 === undefined)
    return { graph: await readGraph(graph.source, { ...graph.reading, seed }), warnings };
  const bytes = await checkedBytes(graph.source, graph.sha256);
  const onWarning =
    bytes.length > PARSED_AHEAD_BYTES ? (text: string): number => warnings.push(text) : undefined;
  return { graph: await graphOfBytes(graph.label, bytes, { ...graph.reading, onWarning }), warnings };
}

async function loadGraph(cell: SweepCell): Promise<Loaded> {
  const { graph, warnings } = await loadPlainGraph(cell);
  const { table } = cell.graph;
  if (!table) return { graph, warnings };
  await checkedBytes(table.source, table.sha256);
  const onWarning = (text: string): number =>
    warnings.push(text.replace(table.source, basename(table.source)));
  return { graph: await withAttributes(graph, { ...table, attributes: table.source, onWarning }), warnings };
}

export async function computeSweepCell(
  cell: SweepCell,
  { memoryLimit, shared }: CellContext,
): Promise<SweepOutcome> {
  const { policy, ranking, rankingFile, threshold, params, seed, maxRounds } = cell;
  try {
    await checkPolicy(policy);
    if (rankingFile) await checkPolicy(rankingFile);
    // A graph's ranks stay with it.
    const loaded = await shared(() => loadGraph(cell));
    const warnings = [...loaded.warnings];
    const run = await simulate(policyIn(policy), {
      onWarning: (message) => warnings.push(message),
      graph: loaded.graph,
      ranking: rankingFile?.source ?? ranking,
      threshold,
      params,
      seed,
      maxRounds,
    });
    const failureProbabilities = [cell.analysis.failureProbability ?? DEFAULT_FAILURE_PROBABILITY];
    const analysis = await analyze(run, {
      ...cell.analysis,
      failureProbabilities,
      ...neededMeasures(cell.analysis.measure),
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
    const table = cell.graph.table?.source ?? '';
    // Where the files lie must not show in the table, which is the same on every machine.
    const message = messageOf(error)
      .replaceAll(policy.source, policy.name)
      .replaceAll(rankingFile?.source ?? ranking, ranking)
      .replaceAll(table, basename(table));
    return { status: /allocation failed/.test(message) ? 'out-of-memory' : 'failed', message };
  }
}
