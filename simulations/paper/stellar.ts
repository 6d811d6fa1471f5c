import { basename } from 'node:path';
import type { AnalyzeOptions } from '../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../analysis/result.js';
import { datasetFiles } from '../../datasets/data-folder.js';
import { provenanceOf, readBytes } from '../../datasets/input.js';
import { readNetwork } from '../../datasets/networks/read-network.js';
import { InputError } from '../../support/errors.js';
import { analyzeAs } from '../studies/analyze-as.js';
import { recordGraph } from '../simulator/graph-input.js';
import { history, type HistoryResult } from '../studies/history.js';
import type { Experiment, PaperContext } from './context.js';

export interface StellarStudy {
  history: HistoryResult;
  /** For the paper's remarks on a snapshot of November 2020, and on MobileCoin. */
  byIsp?: AnalysisResult;
  mobileCoin?: AnalysisResult;
}

// Only plain names: a snapshot with a suffix may have been edited, and is then no record of the network.
const TIMELINE = /^stellarbeat_(nodes_\d{4}-\d\d-\d\d\.json|daily\.csv)(\.gz|\.bz2)?$/;
const MOBILECOIN = /^mobilecoin_.*\.json$/;

const filesOf = ({ dataDir }: PaperContext, pattern: RegExp): string[] =>
  datasetFiles(dataDir, 'stellar', pattern);

export function hasStellarData(context: PaperContext): boolean {
  return [TIMELINE, MOBILECOIN].some((pattern) => filesOf(context, pattern).length > 0);
}

/** Warnings end with the flag of `analyze` or `history` that would help, which `paper` does not have. */
function withoutAdvice(context: PaperContext): PaperContext {
  return { ...context, onWarning: (message) => context.onWarning?.(message.replace(/; --[^;]*$/, '')) };
}

export const stellarExperiment: Experiment<StellarStudy> = {
  inputs: async (context) => ({
    files: await Promise.all(
      [...filesOf(context, TIMELINE), ...filesOf(context, MOBILECOIN)].map(recordGraph),
    ),
    seed: context.seed,
    limits: [context.timeLimit, context.memoryLimit],
  }),
  async run(given) {
    const context = withoutAdvice(given);
    const aside = async (
      file: string | undefined,
      options: AnalyzeOptions,
    ): Promise<AnalysisResult | undefined> => {
      if (file === undefined) return undefined;
      try {
        const filters = { ignoreInactiveNodes: true, ignoreOneNodeQuorums: true };
        const result = await analyzeAs(basename(file), await readNetwork(file), {
          ...context,
          ...filters,
          estimateHistograms: false,
          ...options,
        });
        return { ...result, input: provenanceOf(file, await readBytes(file)) };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        context.onWarning?.(`${basename(file)} was left out of a claim: ${error.message}`);
        return undefined;
      }
    };
    const timeline = await history(filesOf(context, TIMELINE), context);
    for (const { message } of timeline.failures) context.onWarning?.(message);
    return {
      history: timeline,
      byIsp: await aside(filesOf(context, /^stellarbeat_nodes_2020-11-\d\d\.json/).at(0), { mergeBy: 'isp' }),
      mobileCoin: await aside(filesOf(context, MOBILECOIN).at(0), {}),
    };
  },
};
