import { existsSync, statSync } from 'node:fs';
import type { AbstractGraph } from 'graphology-types';
import type { Provenance } from '../../analysis/result.js';
import { isGenerator } from '../../datasets/generators/generate.js';
import { provenanceOf, readBytes } from '../../datasets/input.js';
import { attributesOfLink } from '../../model/attributes.js';
import { fromGraphology } from '../../model/graphology.js';
import { TrustGraph } from '../../model/trust-graph.js';
import { isPolicyFile } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import { sha256 } from '../../support/checksum.js';
import { InputError } from '../../support/errors.js';
import { counted } from '../../support/text.js';
import type { SimulateOptions } from './simulate.js';

/** A graph as a report records it: a file with its checksum, or a generator's recipe. */
export type GraphRecord = Provenance | { name: string; sha256?: undefined };

export async function recordGraph(fileOrGenerator: string): Promise<GraphRecord> {
  if (fileOrGenerator === '-') return { name: 'standard input' };
  if (isGenerator(fileOrGenerator) || !existsSync(fileOrGenerator)) return { name: fileOrGenerator };
  // A pipe can be read only once.
  if (statSync(fileOrGenerator).isFIFO() || fileOrGenerator === '/dev/stdin')
    return { name: fileOrGenerator };
  return provenanceOf(fileOrGenerator, await readBytes(fileOrGenerator));
}

/** A graph that a program handed over has no file, so its checksum is that of its nodes, edges and attributes. */
export function recordGivenGraph(given: TrustGraph | AbstractGraph): { name: string; sha256: string } {
  const graph = asTrustGraph(given);
  const content: unknown[] = graph.nodes.map((id) => [id, graph.neighbors(id)]);
  const { nodes, links } = graph.attributes;
  if (nodes.size + links.length > 0) content.push([...nodes], links.map(attributesOfLink));
  return {
    name: `a given graph of ${counted(graph.nodes.length, 'node')}`,
    sha256: sha256(JSON.stringify(content)),
  };
}

export function asTrustGraph(given: TrustGraph | AbstractGraph): TrustGraph {
  if (given instanceof TrustGraph) return given;
  if (typeof (given as Partial<AbstractGraph> | null)?.forEachNode === 'function')
    return fromGraphology(given);
  const hint = given instanceof Promise ? '; this is a promise, which needs an await' : '';
  throw new InputError(`a graph is a file, a generator, a TrustGraph or a graphology graph${hint}`);
}

/** Those of a study's policies and its ranking that are files, and its attributes. */
export async function recordFiles(
  { ranking, attributes }: Pick<SimulateOptions, 'ranking' | 'attributes'>,
  policies: readonly (Policy | string)[],
): Promise<GraphRecord[]> {
  const code = [...policies, ranking].filter((each) => typeof each === 'string').filter(isPolicyFile);
  return Promise.all([...code, ...(attributes === undefined ? [] : [attributes])].map(recordGraph));
}

/** A study's graph, and then its other files. */
export async function recordInputs(
  options: SimulateOptions,
  policies: readonly (Policy | string)[],
): Promise<GraphRecord[]> {
  const { graph, nodes } = options;
  const files = await recordFiles(options, policies);
  if (typeof graph === 'object') return [recordGivenGraph(graph), ...files];
  const recipe =
    nodes === undefined
      ? (graph ?? '')
      : `${graph ?? 'complete'}${graph?.includes(':') ? ',' : ':'}n=${nodes}`;
  return [await recordGraph(recipe), ...files];
}
