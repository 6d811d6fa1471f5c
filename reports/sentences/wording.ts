// How results are put into words, the same in the terminal, in tables and in captions.
import type { AnalysisResult, Family, FamilyKey, Smallest } from '../../analysis/result.js';
import type { GraphRecord } from '../../simulations/simulator/graph-input.js';
import type { SimulationRecord } from '../../simulations/simulator/simulate.js';
import type { Params } from '../../support/parameters.js';
import { grouped, readableCount } from '../../support/text.js';
import { ESTIMATE_NOTE, estimateText, isUsable } from './estimates.js';

const FAMILY_LABELS: Record<FamilyKey, string> = {
  minimalQuorums: 'Minimal quorums',
  minimalBlockingSets: 'Minimal blocking sets',
  minimalSplittingSets: 'Minimal splitting sets',
};

export function familiesOf(result: AnalysisResult): { key: FamilyKey; label: string; family: Family }[] {
  return (Object.keys(FAMILY_LABELS) as FamilyKey[]).flatMap((key) => {
    const family = result[key];
    return family ? [{ key, label: FAMILY_LABELS[key], family }] : [];
  });
}

export function boundsText({ atLeast, atMost }: Smallest): string {
  if (atMost === undefined) return `at least ${grouped(atLeast)}`;
  return atLeast === atMost ? grouped(atLeast) : `${grouped(atLeast)} to ${grouped(atMost)}`;
}

export function smallestText(family?: Family): string {
  return !family ? '–' : family.smallest ? boundsText(family.smallest) : 'none';
}

/** The one minimal set of a network that is halted or split as it is. */
export function isEmptySetAlone({ histogram }: Family): boolean {
  return Object.hasOwn(histogram, 0);
}

export function countText(family?: Family): string {
  if (!family) return '–';
  if (isEmptySetAlone(family)) return '1 (the empty set)';
  if (family.complete) return readableCount(family.count);
  if (family.estimate) return estimateText(family.estimate.count, 'count');
  const counted = Object.values(family.histogram).reduce((sum, count) => sum + BigInt(count), 0n);
  return counted > 0n ? `at least ${readableCount(counted)}` : 'unknown';
}

export function meanText({ mean, estimate }: Family): string {
  return estimate ? estimateText(estimate.mean, 'size') : String(mean ?? '–');
}

/** For the caption of a table of these results: what its marks mean. */
export function marksNote(results: readonly AnalysisResult[]): string {
  const families = results.flatMap(familiesOf).map(({ family }) => family);
  const hasBounds =
    results.some(({ topTierBounds }) => topTierBounds) ||
    families.some(({ smallest }) => smallest?.atLeast !== smallest?.atMost);
  const bounds = hasBounds ? ' A range without ≈ is a pair of proven bounds.' : '';
  return families.some(({ estimate }) => isUsable(estimate?.count)) ? `${bounds} ${ESTIMATE_NOTE}` : bounds;
}

export function topTierText({ topTier, topTierBounds }: AnalysisResult): string {
  if (topTier) return grouped(topTier.length);
  return topTierBounds ? boundsText(topTierBounds) : 'unknown';
}

/** One form for all sizes. A double rounds to 0 and to 1, so this shows neither as a certainty. */
export function chanceText(probability: number): string {
  if (probability < 1e-300) return 'below 1e-300';
  if (probability >= 0.9995) return 'over 0.999';
  return probability < 0.001 ? probability.toExponential(1) : String(Number(probability.toPrecision(3)));
}

/** An exact chance of a halt. It is 0 or 1 only where no chance is involved. */
export function exactChanceText(
  { p, probability }: { p: number; probability: number },
  { quorumIntersection, minimalBlockingSets: blocking }: AnalysisResult,
): string {
  if (quorumIntersection === 'no-quorum' || blocking?.smallest?.atMost === 0) return '1';
  const isCertain = p === 0 || p === 1 || (blocking?.complete === true && !blocking.smallest);
  return isCertain && Number.isInteger(probability) ? String(probability) : chanceText(probability);
}

/** Three digits, and never 100% for less than all. */
export function percentText(share: number): string {
  // A sum of doubles can fall just short of 1.
  if (share >= 0.9995 && share < 1 - 1e-12) return 'over 99.9%';
  return `${Number((100 * share).toPrecision(3))}%`;
}

/** What the members of a result's sets are, in the singular and the plural. */
export function unitOf({ settings: { mergeBy } }: Pick<AnalysisResult, 'settings'>): [string, string] {
  if (mergeBy === undefined) return ['node', 'nodes'];
  if (mergeBy === 'org') return ['organization', 'organizations'];
  if (mergeBy === 'country') return ['country', 'countries'];
  return mergeBy === 'isp' ? ['ISP', 'ISPs'] : ['group', 'groups'];
}

/**
 * A node's name where it has one, told apart from namesakes, and else its id, cut short if it is a long key.
 * A node that stands among groups is marked, so that it does not pass for one.
 */
export function namerOf({
  names = {},
  groups = [],
  ungrouped,
  settings = {},
}: Partial<Pick<AnalysisResult, 'names' | 'groups' | 'ungrouped' | 'settings'>>): (id: string) => string {
  const known = new Map(Object.entries(names));
  const bearers = new Map<string, number>();
  for (const name of known.values()) bearers.set(name, (bearers.get(name) ?? 0) + 1);
  const isNode = new Map(groups.map(({ name, nodes }) => [name, (ungrouped ?? nodes).includes(name)]));
  const short = (id: string): string =>
    /^[\w+/=]{32,}$/.test(id) ? `${id.slice(0, 5)}…${id.slice(-4)}` : id;
  const nameOf = (id: string): string => {
    const name = known.get(id);
    if (name === undefined) return isNode.get(id) === false ? id : short(id);
    return (bearers.get(name) === 1 ? name : `${name} (${short(id)})`).replace(/\s+/g, ' ');
  };
  return (id) => (isNode.get(id) ? `${nameOf(id)} (no ${unitOf({ settings })[0]})` : nameOf(id));
}

/** Why some families were not counted to the end, and how far each is exact. */
export function partialNote(result: AnalysisResult): string {
  const clausesByReason = new Map<string, string[]>();
  for (const { label, family } of familiesOf(result)) {
    if (family.complete) continue;
    const name = label.replace('Minimal ', '');
    const size = family.completeUpToSize;
    const clause = size > 0 ? `${name} beyond size ${size}` : name;
    clausesByReason.set(family.reason, [...(clausesByReason.get(family.reason) ?? []), clause]);
  }
  return Array.from(
    clausesByReason,
    ([reason, clauses]) => ` Not counted exactly, because ${reason}: ${clauses.join(', ')}.`,
  ).join('');
}

/** Byzantine nodes may keep silent, so only a quorum without them keeps a node live. */
export function quorumNoun({ settings }: AnalysisResult): string {
  return settings.byzantine?.length ? 'quorum of honest nodes' : 'quorum';
}

/** Whose splitting sets a result has. */
export function scopeText(result: AnalysisResult): string {
  const { viewpoint } = result.settings;
  if (viewpoint !== undefined) return namerOf(result)(viewpoint);
  return result.minimalSplittingSets?.scope === 'all' ? 'the whole network' : 'the core';
}

export function paramsText(params: Params): string {
  return Object.entries(params)
    .map(([key, value]) => `${key}=${String(value)}`)
    .join(', ');
}

export function runText({
  policy,
  params,
  threshold,
  ranking,
}: Pick<SimulationRecord, 'policy' | 'params' | 'threshold' | 'ranking'>): string {
  const withParams = (name: string, given: Params): string =>
    paramsText(given) ? `${name} (${paramsText(given)})` : name;
  const parts = [
    withParams(policy, params),
    threshold !== undefined && `threshold ${threshold}`,
    ranking && `ranking ${withParams(ranking.name, ranking.params)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function inputRecords(inputs: readonly GraphRecord[]): [string, string][] {
  return inputs.map(({ name, sha256 }) => [
    'Input',
    sha256 === undefined ? name : `${name}, SHA-256 ${sha256}`,
  ]);
}
