import type { AnalysisResult } from '../../analysis/result.js';
import { type Buffers, toBuffers } from '../../measures/stored.js';
import { thresholdRule } from '../../model/threshold.js';
import { symmetricSizes } from './symmetric-tier.js';

export type { Buffers };

export const DEFAULT_FAILURE_PROBABILITY = 0.05;

/** What a study keeps of an analysis. */
export function buffersOf(
  result: AnalysisResult,
  threshold?: number,
  p = DEFAULT_FAILURE_PROBABILITY,
): Buffers {
  const size = result.topTier?.length ?? 0;
  const { blocking, splitting } = symmetricSizes(size, thresholdRule(threshold)(size));
  return {
    ...toBuffers(result, p),
    symmetric: size > 0 && result.settings.mergeBy === undefined ? { blocking, splitting } : undefined,
  };
}
