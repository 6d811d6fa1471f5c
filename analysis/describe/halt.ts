import { clamp } from '../engines/estimate/interval.js';
import type { Grouping } from '../prepare/groups.js';
import type { AnalysisResult, Range } from '../result.js';
import type { Investigation } from '../schedule/investigate.js';
import { inGroups } from './family.js';

/** The chance that at least k of n nodes fail. Terms are built as logarithms, since they underflow for large n. */
export function chanceOfFailures(n: number, k: number, p: number): number {
  if (k === 0) return 1;
  if (p === 0 || p === 1) return p;
  let sum = 0;
  let term = n * Math.log1p(-p);
  for (let i = 0; i <= n; i++) {
    if (i >= k) sum += Math.exp(term);
    term += Math.log(((n - i) * p) / ((i + 1) * (1 - p)));
  }
  return Math.min(1, sum);
}

/** A halt is certain if the smallest known blocking set fails, and takes at least the proven number of failures. */
export function provenHaltChance(
  clusters: AnalysisResult['clusters'],
  smallest: { atLeast: number; atMost?: number },
  p: number,
): { atLeast: number; atMost: number } {
  const nodes = clusters.reduce((sum, { size }) => sum + size, 0);
  return { atLeast: p ** (smallest.atMost ?? nodes), atMost: chanceOfFailures(nodes, smallest.atLeast, p) };
}

/** An estimate, kept within what is proved. */
export function within(range: Range, { atLeast, atMost }: { atLeast: number; atMost: number }): Range {
  // An interval wholly beyond a proof has missed, and must not shrink to a point that looks exact.
  if (range.low > atMost || range.high < atLeast)
    return { value: clamp(range.value, atLeast, atMost), low: atLeast, high: atMost, rough: true };
  return {
    ...range,
    value: clamp(range.value, atLeast, atMost),
    low: clamp(range.low, atLeast, atMost),
    high: clamp(range.high, atLeast, atMost),
  };
}

export function clustersOf({ clusters }: Investigation): AnalysisResult['clusters'] {
  return clusters.map(({ nodes, largestQuorum }) => ({
    size: nodes.length,
    largestQuorum: largestQuorum.length,
  }));
}

/** The exact chance of a halt, or else its estimate, which is kept within what is proved. */
export function describeHalt(
  investigation: Investigation,
  probabilities: readonly number[],
): Pick<AnalysisResult, 'haltProbability' | 'haltEstimate'> {
  const { haltProbabilities, haltEstimate, families } = investigation.knowledge;
  // Rounding can take a sum beyond 1.
  if (haltProbabilities)
    return {
      haltProbability: probabilities.map((p, i) => ({ p, probability: Math.min(1, haltProbabilities[i]) })),
    };
  if (!haltEstimate) return {};
  const smallest = { atLeast: families.blocking.atLeast, atMost: families.blocking.example?.nodes.length };
  return {
    haltEstimate: probabilities.map((p, i) => ({
      p,
      ...within(haltEstimate.ranges[i], provenHaltChance(clustersOf(investigation), smallest, p)),
    })),
  };
}

/** The same if each group fails as a whole. */
export function describeGroupHalt(
  { knowledge: { groupHaltProbabilities: exact, groupHaltEstimate, families } }: Investigation,
  probabilities: readonly number[],
  grouping: Grouping,
): Pick<AnalysisResult, 'groupHaltProbability' | 'groupHaltEstimate'> {
  if (exact)
    return { groupHaltProbability: probabilities.map((p, i) => ({ p, probability: Math.min(1, exact[i]) })) };
  if (!groupHaltEstimate) return {};
  const { example } = families.blocking;
  const atLeast = (p: number): number => (example ? p ** inGroups(example.nodes, grouping).length : 0);
  return {
    groupHaltEstimate: probabilities.map((p, i) => ({
      p,
      ...within(groupHaltEstimate.ranges[i], { atLeast: atLeast(p), atMost: 1 }),
    })),
  };
}
