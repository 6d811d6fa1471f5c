import { existsSync } from 'node:fs';
import type { Provenance } from '../../analysis/result.js';
import { isGenerator } from '../../datasets/generators/generate.js';
import { provenanceOf, readBytes } from '../../datasets/input.js';
import { isPolicyFile } from '../../policies/load-policy.js';

/** A graph as a report records it: a file with its checksum, or a generator's recipe. */
export type GraphRecord = Provenance | { name: string; sha256?: undefined };

export async function recordGraph(fileOrGenerator: string): Promise<GraphRecord> {
  if (fileOrGenerator === '-') return { name: 'standard input' };
  if (isGenerator(fileOrGenerator) || !existsSync(fileOrGenerator)) return { name: fileOrGenerator };
  return provenanceOf(fileOrGenerator, await readBytes(fileOrGenerator));
}

/** A study's graph, and then those of its policies that are files. */
export async function recordInputs(
  { graph, nodes }: { graph?: string; nodes?: number },
  policies: readonly string[],
): Promise<GraphRecord[]> {
  const recipe =
    nodes === undefined
      ? (graph ?? '')
      : `${graph ?? 'complete'}${graph?.includes(':') ? ',' : ':'}n=${nodes}`;
  return Promise.all([recipe, ...policies.filter(isPolicyFile)].map(recordGraph));
}
