// The chances of a halt and of a fork, side by side.
import type { AnalysisResult } from '../../analysis/result.js';
import { fork } from '../../measures/fork.js';
import { halt } from '../../measures/halt.js';
import type { Measure } from '../../measures/measure.js';
import { valueText } from './cells.js';

const P = 0.05;

function chanceAt(measure: Measure, analysis: AnalysisResult): string {
  // The table is about the former core, and the chance of a fork counts misled nodes too.
  if (measure === fork && analysis.formerCore?.misled.length) return '–';
  return valueText(measure, [measure.read?.({ analysis, p: P })]).replace('*', ' (bounds)');
}

export type Row = [label: string, text: (result: AnalysisResult) => string];

/** For a table of one analysis. */
export const CHANCES = [halt, fork].map((measure): Row => [
  `${measure.label}, p = ${P}`,
  (result) => chanceAt(measure, result),
]);
