import type { AnalysisResult } from '../../analysis/result.js';
import { countText, smallestText, topTierText } from '../sentences/wording.js';

/** The columns that sum up an analysis, for `tableOf`. */
export function analysisColumns<T>(
  analysisOf: (item: T) => AnalysisResult,
): Record<string, (item: T) => string> {
  return {
    'Top tier': (item) => topTierText(analysisOf(item)),
    'Minimal quorums': (item) => countText(analysisOf(item).minimalQuorums),
    'Minimal blocking sets': (item) => countText(analysisOf(item).minimalBlockingSets),
    'Smallest blocking set': (item) => smallestText(analysisOf(item).minimalBlockingSets),
    'Minimal splitting sets': (item) => countText(analysisOf(item).minimalSplittingSets),
    'Smallest splitting set': (item) => smallestText(analysisOf(item).minimalSplittingSets),
  };
}
