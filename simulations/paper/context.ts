import type { LimitOptions } from '../../analysis/schedule/limits.js';
import { datasetFiles } from '../../datasets/data-folder.js';
import { readGraph } from '../../datasets/graphs/read-graph.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import { type GraphRecord, recordGraph } from '../simulator/graph-input.js';

export const PAPER_YEARS = ['1998', '2020'] as const;
export type PaperYear = (typeof PAPER_YEARS)[number];

export interface PaperGraph {
  /** The year of a CAIDA snapshot, or `stand-in` for the generated graph. */
  key: PaperYear | 'stand-in';
  input: GraphRecord;
}

export interface PaperOptions extends LimitOptions, Control {
  dataDir: string;
  seed: number;
  /** Repeat timings as often as the paper did, and allow them longer. */
  full: boolean;
}

export interface PaperContext extends PaperOptions {
  graphs: PaperGraph[];
  /** Reads a graph once for all experiments. */
  load(graph: PaperGraph): Promise<TrustGraph>;
}

export interface Experiment<Data> {
  /** Everything besides the program that its data depends on. While this is unchanged, saved data is reused. */
  inputs(context: PaperContext): unknown;
  run(context: PaperContext): Promise<Data>;
}

/** Uses the paper's snapshots where the data folder has them, and the stand-in if it has neither. */
export async function createContext(options: PaperOptions): Promise<PaperContext> {
  const sources = new Map<PaperGraph['key'], string>();
  for (const year of PAPER_YEARS) {
    const files = datasetFiles(options.dataDir, 'caida', new RegExp(`^${year}0101\\.`));
    // The paper took serial-2 where there is one.
    const file = files.find((each) => /\.as-rel2\.[^/\\]*$/.test(each)) ?? files.at(0);
    if (file) sources.set(year, file);
  }
  if (sources.size === 0) sources.set('stand-in', 'internet-like');
  const loaded = new Map<string, Promise<TrustGraph>>();
  return {
    ...options,
    graphs: await Promise.all(
      Array.from(sources, async ([key, source]) => ({ key, input: await recordGraph(source) })),
    ),
    load({ key }) {
      const graph = loaded.get(key) ?? readGraph(sources.get(key) ?? '', options);
      loaded.set(key, graph);
      return graph;
    },
  };
}
