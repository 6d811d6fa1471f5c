import type { Adjacency } from '../../model/adjacency.js';
import type { GraphAttributes } from '../../model/attributes.js';
import { TrustGraph } from '../../model/trust-graph.js';
import { lookUp, store } from '../../support/cache.js';
import { sha256 } from '../../support/checksum.js';
import type { GraphOptions } from './options.js';

/** Smaller files are parsed about as quickly as they are looked up. */
const LEAST_BYTES = 20_000;

interface StoredGraph {
  nodes: readonly string[];
  adjacency: Adjacency;
  attributes: GraphAttributes;
  /** Without the file's name, which can differ next time. */
  warnings: string[];
}

const contentKeys = new WeakMap<TrustGraph, string>();

/** For a graph from a file that is large enough: a key under which to cache what follows from it. */
export function contentKeyOf(graph: TrustGraph): string | undefined {
  return contentKeys.get(graph);
}

/** For a copy with other attributes, which no built-in ranking reads. */
export function shareContentKey(graph: TrustGraph, copy: TrustGraph): void {
  const key = contentKeys.get(graph);
  if (key !== undefined) contentKeys.set(copy, key);
}

function keyOf(bytes: Uint8Array, { directed, header, format, relations, encoding }: GraphOptions): string {
  // The compiler sees to it that no option is forgotten.
  const reading: Record<
    keyof Omit<GraphOptions, 'seed' | 'onWarning' | 'attributes' | 'allowExtraIds'>,
    unknown
  > = {
    directed,
    header,
    format,
    relations,
    encoding,
  };
  return JSON.stringify([sha256(bytes), reading]);
}

/** The graph of these bytes from the cache, or else from `parse`. It warns in the same way in both cases. */
export async function cachedGraph(
  name: string,
  bytes: Uint8Array,
  options: GraphOptions,
  parse: (options: GraphOptions) => Promise<TrustGraph>,
): Promise<TrustGraph> {
  if (bytes.length < LEAST_BYTES) return parse(options);
  const key = keyOf(bytes, options);
  const stored = lookUp(['graph', key]) as StoredGraph | undefined;
  for (const warning of stored?.warnings ?? []) options.onWarning?.(name + warning);
  const warnings: string[] = [];
  const onWarning = (warning: string): void => {
    warnings.push(warning.slice(name.length));
    options.onWarning?.(warning);
  };
  const graph = stored
    ? new TrustGraph(stored.nodes, stored.adjacency, stored.attributes)
    : await parse({ ...options, onWarning });
  if (!stored)
    store(['graph', key], {
      nodes: [...graph.nodes],
      adjacency: graph.adjacency,
      attributes: graph.attributes,
      warnings,
    } satisfies StoredGraph);
  contentKeys.set(graph, key);
  return graph;
}
