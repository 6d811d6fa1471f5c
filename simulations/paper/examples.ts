import { analyze } from '../../analysis/analyze.js';
import type { AnalysisResult, FamilyKey } from '../../analysis/result.js';
import { type Fbas, isQuorum, isSlice } from '../../model/fbas.js';
import { range } from '../../model/indexed-fbas.js';
import { TrustGraphBuilder } from '../../model/trust-graph.js';
import { simulate } from '../simulator/simulate.js';
import type { Experiment } from './context.js';

export interface Example {
  analysis: AnalysisResult;
  graph: { id: string; trusts: string[] }[];
  nodes: Fbas['nodes'];
  quorums: string[][];
  sets: Record<FamilyKey, string[][]>;
  quorumExpanders: string[];
}

/** Node i has the ith of these: a threshold, and its validators as digits. */
function network(...sets: [number, string][]): Fbas {
  return {
    nodes: sets.map(([threshold, digits], i) => ({
      id: String(i),
      quorumSet: { threshold, validators: Array.from(digits) },
    })),
  };
}

/** The paper gives this example as a graph, and says that All Neighbors turns it into its quorum sets. */
function cascadeNetwork(): Promise<Fbas> {
  const graph = new TrustGraphBuilder();
  ['12', '023', ...Array<string>(5).fill('0123456')].forEach((neighbors, node) => {
    for (const neighbor of neighbors) graph.addEdge(String(node), neighbor);
  });
  return simulate('all-neighbors', { graph: graph.build() });
}

/** By the paper's definition. The search engine's list may hold too many, which would hide a counterexample. */
function quorumExpanders({ nodes }: Fbas, subsets: readonly string[][]): string[] {
  const slices = subsets.map((ids) => new Set(ids)).filter((set) => nodes.some((node) => isSlice(set, node)));
  return nodes
    .filter((node) => slices.some((slice) => slice.has(node.id) && !isSlice(slice, node)))
    .map(({ id }) => id);
}

async function work(fbas: Fbas): Promise<Example> {
  const analysis = await analyze(fbas, { splittingScope: 'all' });
  const ids = fbas.nodes.map(({ id }) => id);
  const subsets = range(2 ** ids.length).map((bits) => ids.filter((_, i) => bits & (1 << i)));
  const list = (key: FamilyKey): string[][] => [...(analysis.families[key] ?? [])];
  return {
    analysis: { ...analysis },
    graph: fbas.nodes.map(({ id, quorumSet }) => ({
      id,
      trusts: quorumSet?.validators.filter((other) => other !== id) ?? [],
    })),
    nodes: fbas.nodes,
    quorums: subsets.filter((set) => isQuorum(fbas, set)),
    sets: {
      minimalQuorums: list('minimalQuorums'),
      minimalBlockingSets: list('minimalBlockingSets'),
      minimalSplittingSets: list('minimalSplittingSets'),
    },
    quorumExpanders: quorumExpanders(fbas, subsets),
  };
}

// Ours, against the theorem on who can be in a minimal splitting set. It has one cluster and no one-node quorum.
const COUNTEREXAMPLE = network(
  [3, '034'],
  [4, '0134'],
  [3, '0245'],
  [5, '01345'],
  [4, '01245'],
  [4, '02345'],
);

export const examplesExperiment: Experiment<
  Record<'three-nodes' | 'five-nodes' | 'cascade' | 'counterexample', Example>
> = {
  inputs: () => ({ counterexample: COUNTEREXAMPLE }),
  run: async () => ({
    'three-nodes': await work(network([1, '12'], [2, '02'], [2, '012'])),
    'five-nodes': await work(network([3, '01234'], [3, '012'], [3, '012'], [3, '034'], [3, '034'])),
    cascade: await work(await cascadeNetwork()),
    counterexample: await work(COUNTEREXAMPLE),
  }),
};
