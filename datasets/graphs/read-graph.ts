import { existsSync } from 'node:fs';
import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import { generateGraph, generators, isGenerator } from '../generators/generate.js';
import { type ReadOptions, readSource, type Source } from '../input.js';
import { parseCaida } from './caida.js';

export interface GraphOptions extends ReadOptions {
  /** For generators. */
  seed?: number;
}

export function parseGraph(source: Source): TrustGraph {
  const graph = parseCaida(source);
  if (graph.nodes.length === 0)
    throw new InputError(`${source.name}: the graph is empty: no line describes a link`);
  return graph;
}

/** Reads a trust graph from a file or standard input (`-`), or generates one from a recipe. */
export async function readGraph(fileOrGenerator: string, options: GraphOptions = {}): Promise<TrustGraph> {
  if (isGenerator(fileOrGenerator)) return generateGraph(fileOrGenerator, options.seed);
  if (/^[a-z][a-z-]+(:.*)?$/.test(fileOrGenerator) && !existsSync(fileOrGenerator)) {
    throw unknownName(
      'graph file or generator',
      fileOrGenerator.split(':')[0],
      generators.map(({ name }) => name),
    );
  }
  return parseGraph(await readSource(fileOrGenerator, options));
}
