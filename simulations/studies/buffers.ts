import { provenHaltChance } from '../../analysis/describe/halt.js';
import type { AnalysisResult, Family, Intersection, Range } from '../../analysis/result.js';
import { thresholdRule } from '../../model/threshold.js';
import { symmetricSizes } from './symmetric-tier.js';

/** Proven bounds, which are equal where the value is exact. */
export interface Bounds {
  atLeast: number;
  atMost?: number;
}

/** The few numbers by which networks are compared. */
export interface Buffers {
  intersection: Intersection;
  partial: boolean;
  oneNodeQuorumsLeftOut?: number;
  /** In a scenario: how many nodes the change made a quorum on their own. They are never left out. */
  newOneNodeQuorums?: number;
  topTier?: number;
  /** In place of `topTier`, where that is not known. */
  topTierBounds?: Bounds;
  /** The size of the smallest set. Absent if there is no such set, or it was not asked for. */
  blocking?: Bounds;
  splitting?: Bounds;
  /** The chance of a halt, for the first failure probability of the analysis. */
  halt?: Bounds;
  /** Set where nodes fail never or always, so that a chance of 0 or 1 is no rounded one. */
  isHaltCertain?: true;
  /** An estimate of that chance, where it is not exact. */
  haltEstimate?: Range;
  /** What repeats the analysis's estimates. */
  estimation?: AnalysisResult['estimation'];
  /** The same sizes in a flat, symmetric top tier of as many nodes. */
  symmetric?: { blocking: number; splitting?: number };
}

function boundsOf(family?: Family): Bounds | undefined {
  return family?.smallest && { atLeast: family.smallest.atLeast, atMost: family.smallest.atMost };
}

function haltBounds(
  { haltProbability, minimalBlockingSets, clusters, settings }: AnalysisResult,
  p: number,
): Bounds | undefined {
  const exact = haltProbability?.at(0)?.probability;
  if (exact !== undefined) return { atLeast: exact, atMost: exact };
  const smallest = boundsOf(minimalBlockingSets);
  if (!smallest || settings.mergeBy !== undefined) return undefined;
  return provenHaltChance(clusters, smallest, p);
}

export function topTierBoundsOf({ topTierBounds }: AnalysisResult): Bounds | undefined {
  return topTierBounds && { atLeast: topTierBounds.atLeast, atMost: topTierBounds.atMost };
}

function haltEstimateOf({ haltEstimate }: AnalysisResult): Range | undefined {
  const first = haltEstimate?.at(0);
  return first && { value: first.value, low: first.low, high: first.high, rough: first.rough };
}

export const DEFAULT_FAILURE_PROBABILITY = 0.05;

export function buffersOf(
  result: AnalysisResult,
  threshold?: number,
  p = DEFAULT_FAILURE_PROBABILITY,
): Buffers {
  const topTier = result.topTier?.length;
  const { blocking, splitting } = symmetricSizes(topTier ?? 0, thresholdRule(threshold)(topTier ?? 0));
  return {
    intersection: result.quorumIntersection,
    partial: result.partial,
    oneNodeQuorumsLeftOut: result.oneNodeQuorumsLeftOut,
    topTier,
    topTierBounds: topTierBoundsOf(result),
    blocking: boundsOf(result.minimalBlockingSets),
    splitting: boundsOf(result.minimalSplittingSets),
    halt: haltBounds(result, p),
    isHaltCertain: p === 0 || p === 1 ? true : undefined,
    haltEstimate: haltEstimateOf(result),
    estimation: result.estimation,
    symmetric: topTier ? { blocking, splitting } : undefined,
  };
}
