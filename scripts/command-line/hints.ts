// The flag that a user may want next.
import type { AnalysisResult } from '../../analysis/result.js';
import { INTERRUPTED, ONLY_ESTIMATES, OUT_OF_TIME } from '../../analysis/schedule/limits.js';

// By what a reason mentions, since engines name a limit in words of their own.
const ADVICE = [
  ['time limit', '--time-limit allows more time, and --only asks for less.'],
  ['memory limit', '--memory-limit allows more memory.'],
  [ONLY_ESTIMATES, 'Without --engine estimate, exact values are tried too.'],
  [INTERRUPTED, 'It was interrupted.'],
];

/** What could close the questions that a partial result leaves open. */
export function partialHint(result: AnalysisResult, ranOutOfTime = false): string {
  const families = [
    result.minimalQuorums,
    result.minimalBlockingSets,
    result.minimalSplittingSets,
    result.formerCore?.minimalSplittingSets,
  ];
  const reasons = families.flatMap((family) => (family?.complete === false ? family.reason : []));
  reasons.push(...Object.values(result.openMeasures ?? {}));
  // After a diagram has given up, bounds and estimates go on until then.
  if (ranOutOfTime) reasons.push(OUT_OF_TIME);
  const mentions = (words: string): boolean => reasons.some((reason) => reason.includes(words));
  const advice = ADVICE.filter(([words]) => mentions(words)).map(([, sentence]) => sentence);
  // Intersection alone is open, and the result does not say at which limit.
  if (reasons.length === 0) advice.push('--time-limit and --memory-limit allow more.');
  const totals = [...families.map((family) => family?.estimate?.count), ...(result.haltEstimate ?? [])];
  // An estimate that was cut short would not reach a higher effort either.
  const wasCutShort = mentions('time limit') || mentions(INTERRUPTED);
  if (!wasCutShort && totals.some((range) => range?.rough))
    advice.push('A higher --effort may improve the rough estimates.');
  return ['The result is partial.', ...advice].join(' ');
}
