import type { ReadOptions } from '../input.js';

/** The values of `--format`. They stand apart from the readers, so that listing them loads none. */
export const GRAPH_FORMATS = [
  'caida',
  'edge-list',
  'arrows',
  'adjacency-list',
  'adjacency-matrix',
  'snap',
  'konect',
  'matrix-market',
  'pajek',
  'gml',
  'dot',
  'graphml',
  'gexf',
  'json',
  'json-positions',
] as const;

export type GraphFormatName = (typeof GRAPH_FORMATS)[number];

export interface GraphOptions extends ReadOptions {
  /** False makes every edge hold both ways. True confirms that an edge list leads from truster to trusted. */
  directed?: boolean;
  /** Whether an edge list's first row names its columns. By default the content decides. */
  header?: boolean;
  /** The file's format, such as `adjacency-list`, where the content leaves it open. */
  format?: string;
  /**
   * For AS relations: what each code says that a row's first node is to its second, as in `1=provider,0=peer`.
   * `none` reads plain edges.
   */
  relations?: string | Readonly<Record<string, 'provider' | 'customer' | 'peer'>>;
  /** A file: a table with ids in its first column and attributes in the others, or CAIDA's as2org. */
  attributes?: string;
  /** Whether that table may have rows that match nothing, as when it serves several graphs. */
  allowExtraIds?: boolean;
  /** For generators. */
  seed?: number;
}
