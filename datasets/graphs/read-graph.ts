import { existsSync } from 'node:fs';
import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import { generateGraph, generators, isGenerator } from '../generators/generate.js';
import { nameOf, readBytes, type Source, sourceOf } from '../input.js';
import { refuseCoreConfig } from '../secrets.js';
import { cachedGraph } from './cached-graph.js';
import { bothWays } from './graph-draft.js';
import { GraphFile } from './graph-file.js';
import type { GraphOptions } from './options.js';
import { withAttributes } from './with-attributes.js';

export type { GraphOptions };

export async function parseGraph(source: Source, options: GraphOptions = {}): Promise<TrustGraph> {
  refuseCoreConfig(source);
  const { formatOf } = await import('./recognize.js');
  const file = new GraphFile(source, options);
  const format = formatOf(file);
  if (file.relations instanceof Map && !format.hasRelations)
    source.warn(`--relations is for rows of two nodes and a code, and has no effect on ${format.noun}`);
  const graph = await format.read(file);
  if (graph.nodes.length === 0)
    throw new InputError(`${source.name}: the graph is empty: nothing in it describes a node or a link`);
  return options.directed === false ? bothWays(graph) : graph;
}

/** @internal */
export async function graphOfBytes(name: string, bytes: Buffer, options: GraphOptions): Promise<TrustGraph> {
  const graph = await cachedGraph(name, bytes, options, async (watched) =>
    parseGraph(await sourceOf(name, bytes, watched), watched),
  );
  return withAttributes(graph, options);
}

/** Reads a trust graph from a file or standard input (`-`), or generates one from a recipe. */
export async function readGraph(fileOrGenerator: string, options: GraphOptions = {}): Promise<TrustGraph> {
  if (isGenerator(fileOrGenerator)) {
    if (options.directed === false)
      options.onWarning?.('--undirected is for files, and has no effect on a generator');
    if (options.relations !== undefined)
      options.onWarning?.('--relations is for files, and has no effect on a generator');
    return withAttributes(generateGraph(fileOrGenerator, options.seed), options);
  }
  if (/^[a-z][a-z-]+(:.*)?$/.test(fileOrGenerator) && !existsSync(fileOrGenerator)) {
    throw unknownName(
      'graph file or generator',
      fileOrGenerator.split(':')[0],
      generators.map(({ name }) => name),
    );
  }
  return graphOfBytes(nameOf(fileOrGenerator), await readBytes(fileOrGenerator), options);
}
