import type { AnalysisResult, Family } from '../../analysis/result.js';
import { analyzeAs } from '../studies/analyze-as.js';
import { simulate } from '../simulator/simulate.js';
import { binomial, symmetricSizes } from '../studies/symmetric-tier.js';
import type { Experiment } from './context.js';

export interface ClosedFormRun {
  policy: string;
  nodes: number;
  analysis: AnalysisResult;
  /** Whether all three histograms are those that the formulas give. */
  agrees: boolean;
}

const SIZES = [4, 10, 15, 36, 100];

/** Super Safe and Ideal Open, analyzed without closed forms so that they can be held against them. */
export const closedFormsExperiment: Experiment<ClosedFormRun[]> = {
  inputs: ({ timeLimit, memoryLimit }) => ({ timeLimit, memoryLimit }),
  async run(context) {
    const runs: ClosedFormRun[] = [];
    for (const policy of ['super-safe', 'ideal-open']) {
      for (const nodes of SIZES) {
        const analysis = await analyzeAs(`${policy}, ${nodes} nodes`, await simulate(policy, { nodes }), {
          ...context,
          symmetry: false,
        });
        const sizes = symmetricSizes(nodes, policy === 'super-safe' ? nodes : undefined);
        const isAllOfSize = (family?: Family, size?: number): boolean =>
          family?.complete === true &&
          JSON.stringify(family.histogram) ===
            JSON.stringify(size === undefined ? {} : { [size]: String(binomial(nodes, size)) });
        const agrees =
          isAllOfSize(analysis.minimalQuorums, sizes.quorums) &&
          isAllOfSize(analysis.minimalBlockingSets, sizes.blocking) &&
          isAllOfSize(analysis.minimalSplittingSets, sizes.splitting);
        runs.push({ policy, nodes, analysis: { ...analysis, topTierGraph: undefined }, agrees });
      }
    }
    return runs;
  },
};
