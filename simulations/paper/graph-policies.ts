import type { AnalyzeOptions } from '../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../analysis/result.js';
import { describeGraph, type GraphDescription } from '../../datasets/graphs/describe-graph.js';
import { within } from '../../support/control.js';
import { analyzeAs } from '../studies/analyze-as.js';
import { recordOf, simulate, type SimulationRecord } from '../simulator/simulate.js';
import type { Experiment, PaperContext, PaperGraph } from './context.js';

export interface PolicyRun extends PaperGraph {
  graph: GraphDescription;
  simulation: SimulationRecord;
  analysis: AnalysisResult;
}

type Analyze = (options?: AnalyzeOptions) => Promise<AnalysisResult>;

/** Applies a policy to each graph. As in the paper, one-node quorums are filtered out before any analysis. */
function onEachGraph<More>(
  policy: string,
  study: (
    analyze: Analyze,
    context: PaperContext & PaperGraph,
  ) => Promise<More & { analysis: AnalysisResult }>,
): Experiment<(PolicyRun & More)[]> {
  return {
    inputs: ({ graphs, seed, timeLimit, memoryLimit, full }) => ({
      graphs,
      seed,
      timeLimit,
      memoryLimit,
      full: policy === 'all-neighbors' && full,
    }),
    async run(context) {
      const runs: (PolicyRun & More)[] = [];
      for (const each of context.graphs) {
        const graph = await context.load(each);
        const fbas = await simulate(policy, { graph, seed: context.seed, ...within(each.key, context) });
        const analyze: Analyze = (options) =>
          analyzeAs(each.key, fbas, { ...context, ignoreOneNodeQuorums: true, ...options });
        runs.push({
          ...each,
          graph: describeGraph(graph),
          simulation: recordOf(fbas),
          ...(await study(analyze, { ...context, ...each })),
        });
      }
      return runs;
    },
  };
}

// The largest cluster is far beyond complete analysis, so this is the time given to closing in on its bounds.
const SECONDS_FOR_BOUNDS = { quick: 30, full: 300 };
// That of 1998 is small enough for an estimated histogram, which takes longer to firm up.
const SECONDS_FOR_HISTOGRAM = { quick: 90, full: 600 };

export const allNeighborsExperiment = onEachGraph(
  'all-neighbors',
  async (analyze, { key, full, timeLimit }) => ({
    analysis: await analyze({ only: ['intersection'] }),
    largestCluster: await analyze({
      only: ['blocking'],
      largestCluster: true,
      timeLimit:
        timeLimit ?? (key === '1998' ? SECONDS_FOR_HISTOGRAM : SECONDS_FOR_BOUNDS)[full ? 'full' : 'quick'],
    }),
  }),
);

export const higherTierExperiment = onEachGraph(
  'higher-tier-neighbors',
  async (analyze, { key, timeLimit = SECONDS_FOR_BOUNDS.quick }) => ({
    analysis: await analyze(),
    // The paper remarks on the splitting sets beyond the core only for this graph.
    wholeNetwork:
      key === '1998' ? await analyze({ only: ['splitting'], splittingScope: 'all', timeLimit }) : undefined,
  }),
);

export const mirroringExperiment = onEachGraph('symmetry-mirroring', async (analyze) => ({
  analysis: await analyze(),
}));
