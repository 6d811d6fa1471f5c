// Values to and from the keys that releases have stored. A later measure needs no key here: it goes under `further`.
import type { AnalysisResult, Intersection, Range } from '../analysis/result.js';
import type { Measures as DayKeys } from '../datasets/networks/daily-csv.js';
import { MEASURES, valuesOf } from './all.js';
import type { Measure } from './measure.js';
import { boundsOf, exactly, exactValue, type Quantity, type Values } from './quantity.js';
import { meanOf } from './set-sizes.js';

/** The few numbers by which networks are compared. */
export interface Buffers {
  intersection: Intersection;
  partial: boolean;
  oneNodeQuorumsLeftOut?: number;
  /** With `largestCluster`: how many other clusters the network had. */
  clustersLeftOut?: number;
  /** In a scenario: how many nodes the change made a quorum on their own. They are never left out. */
  newOneNodeQuorums?: number;
  topTier?: number;
  /** In place of `topTier`, where that is not known. */
  topTierBounds?: Quantity;
  /** The size of the smallest set. Absent if there is no such set, or it was not asked for. */
  blocking?: Quantity;
  splitting?: Quantity;
  /** The chance of a halt, for the first failure probability of the analysis. */
  halt?: Quantity;
  /** Set where a chance of 0 or 1 is no rounded one. */
  isHaltCertain?: true;
  /** An estimate of that chance, where it is not exact. */
  haltEstimate?: Range;
  /** What repeats the analysis's estimates. */
  estimation?: AnalysisResult['estimation'];
  /** The same sizes in a flat, symmetric top tier of as many nodes. */
  symmetric?: { blocking: number; splitting?: number };
  /** The measures that have no key of their own. */
  further?: Values;
}

const DAY_KEYS: Record<keyof DayKeys, string> = {
  top_tier_size: 'top-tier',
  mbs_min: 'smallest-blocking',
  mbs_max: 'largest-blocking',
  mbs_mean: 'mean-blocking',
  mss_min: 'smallest-splitting',
  mss_max: 'largest-splitting',
  mss_mean: 'mean-splitting',
  mq_min: 'smallest-quorum',
  mq_max: 'largest-quorum',
  mq_mean: 'mean-quorum',
};

/** The measures that a history has by node and by organization. */
export const DAY_MEASURES = Object.values(DAY_KEYS);

const WITH_KEYS = new Set([
  ...DAY_MEASURES,
  ...['halt', 'in-no-quorum', 'live-share', 'rounds', 'symmetric-blocking', 'symmetric-splitting'],
  ...['mean', 'median', 'max'].map((key) => `quorum-set-${key}`),
]);

/** The measures of one network that came after the released keys and columns. */
export const furtherMeasures = (): Measure[] =>
  MEASURES.filter(({ name, shown }) => !WITH_KEYS.has(name) && shown !== 'series');

/** Later measures go at the end of a table. */
export const releasedFirst = (measures: readonly Measure[]): Measure[] =>
  measures.toSorted((a, b) => Number(WITH_KEYS.has(b.name)) - Number(WITH_KEYS.has(a.name)));

export function toBuffers(analysis: AnalysisResult, p: number): Buffers {
  const values = valuesOf({ analysis, p });
  const further = valuesOf({ analysis, p }, furtherMeasures());
  const topTier = exactValue(values['top-tier']);
  return {
    intersection: analysis.quorumIntersection,
    partial: analysis.partial,
    oneNodeQuorumsLeftOut: analysis.oneNodeQuorumsLeftOut,
    clustersLeftOut: analysis.largestClusterLeftOut?.clusters,
    topTier: analysis.topTier && topTier,
    topTierBounds: boundsOf(analysis.topTierBounds),
    blocking: boundsOf(values['smallest-blocking']),
    splitting: boundsOf(values['smallest-splitting']),
    halt: boundsOf(values.halt),
    isHaltCertain: p === 0 || p === 1 ? true : undefined,
    haltEstimate: values.halt?.estimate,
    estimation: analysis.estimation,
    further: Object.keys(further).length > 0 ? further : undefined,
  };
}

/** @param only The families that the analysis was asked for, if not all. */
export function fromBuffers(buffers: Buffers, only?: readonly string[]): Values {
  const { topTier, topTierBounds, halt, haltEstimate, symmetric } = buffers;
  const smallest = (family: 'blocking' | 'splitting'): Values[string] =>
    buffers[family] ?? (only && !only.includes(family) ? undefined : null);
  const isCertain =
    buffers.isHaltCertain ?? (buffers.intersection === 'no-quorum' || buffers.blocking?.atMost === 0);
  return {
    'top-tier': exactly(topTier) ?? topTierBounds,
    'smallest-blocking': smallest('blocking'),
    'smallest-splitting': smallest('splitting'),
    halt: halt && { ...halt, estimate: haltEstimate, isCertain: isCertain || undefined },
    'symmetric-blocking': exactly(symmetric?.blocking),
    'symmetric-splitting': exactly(symmetric?.splitting),
    ...buffers.further,
  };
}

/** The keys of a history's day for what is not exact. */
export interface DayStandIns {
  topTierBounds?: Quantity;
  /** Estimates of the mean size of the minimal blocking sets, and of the minimal quorums. */
  mbsMean?: Range;
  mqMean?: Range;
  estimation?: AnalysisResult['estimation'];
}

export function toDay(
  analysis: AnalysisResult,
  p?: number,
): { exact: DayKeys; inexact: DayStandIns; further: Values } {
  const values = valuesOf({ analysis, p });
  const keyed = Object.entries(DAY_KEYS).filter(([, name]) => exactValue(values[name]) !== undefined);
  const isKeyed = new Set(keyed.map(([, name]) => name));
  return {
    exact: Object.fromEntries(keyed.map(([key, name]) => [key, exactValue(values[name])])),
    inexact: {
      topTierBounds: boundsOf(analysis.topTierBounds),
      mbsMean: values['mean-blocking']?.estimate,
      mqMean: values['mean-quorum']?.estimate,
      estimation: analysis.estimation,
    },
    further: Object.fromEntries(Object.entries(values).filter(([name]) => !isKeyed.has(name))),
  };
}

export function fromDay(exact: DayKeys, inexact: DayStandIns = {}, further: Values = {}): Values {
  const values: Values = {
    'top-tier': inexact.topTierBounds,
    'mean-blocking': meanOf(undefined, inexact.mbsMean),
    'mean-quorum': meanOf(undefined, inexact.mqMean),
    ...further,
  };
  for (const [key, name] of Object.entries(DAY_KEYS))
    values[name] = exactly(exact[key as keyof DayKeys]) ?? values[name];
  return values;
}
