import { existsSync } from 'node:fs';
import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';
import { delimiterOf, sampleOf } from '../delimited.js';
import { generateGraph, generators, isGenerator } from '../generators/generate.js';
import { type ReadOptions, readSource, type Source } from '../input.js';
import { parseCaida } from './caida.js';
import { parseEdgeList } from './edge-list.js';

export interface GraphOptions extends ReadOptions {
  /** False makes every edge hold both ways. True confirms that an edge list leads from truster to trusted. */
  directed?: boolean;
  /** Whether an edge list's first row names its columns. By default the content decides. */
  header?: boolean;
  /** For generators. */
  seed?: number;
}

/** Tells the format from the content, and loads only the parser for that. */
async function parseAnyFormat(source: Source, options: GraphOptions): Promise<TrustGraph> {
  if (/^\s*(\{\s*("|\}|$)|\[\s*([[\]{"]|$))|^.*\n\{\n/.test(source.text.slice(0, 100_000)))
    return (await import('./graph-json.js')).parseGraphJson(source);
  if (/^\s*<([?!]|html|(\w+:)?(graphml|gexf))/i.test(source.text))
    return (await import('./graph-xml.js')).parseGraphXml(source, options.directed === false);
  const sample = sampleOf(source);
  const delimiter = delimiterOf(sample);
  const hasRelation = (line: string): boolean =>
    /^[^|]*\|[^|]*\|\s*(0|-1)\s*(\||$)|^\d+\s*\|\s*\d+\s*\|/.test(line);
  const isCaida =
    sample.length === 0 || (delimiter === '|' && sample.some(hasRelation) && !/weight/i.test(sample[0]));
  return isCaida ? parseCaida(source) : parseEdgeList(source, delimiter, options);
}

function bothWays(graph: TrustGraph): TrustGraph {
  const copy = TrustGraphBuilder.from(graph);
  graph.forEachEdge((from, to) => copy.addEdge(graph.nodes[to], graph.nodes[from]));
  return copy.build();
}

export async function parseGraph(source: Source, options: GraphOptions = {}): Promise<TrustGraph> {
  const graph = await parseAnyFormat(source, options);
  if (graph.nodes.length === 0)
    throw new InputError(`${source.name}: the graph is empty: nothing in it describes a node or a link`);
  return options.directed === false ? bothWays(graph) : graph;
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
  return parseGraph(await readSource(fileOrGenerator, options), options);
}
