import { analyze } from '../../analysis/analyze.js';
import type { AnalyzeOptions } from '../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../analysis/result.js';
import type { Fbas } from '../../model/fbas.js';
import { within } from '../../support/control.js';

/** Analyzes one of an experiment's networks: as plain data, and with its progress under the experiment's name. */
export async function analyzeAs(label: string, fbas: Fbas, options: AnalyzeOptions): Promise<AnalysisResult> {
  return { ...(await analyze(fbas, { ...options, ...within(label, options) })) };
}
