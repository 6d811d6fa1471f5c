import type { Day } from '../../simulations/studies/history.js';
import { counted, listed } from '../../support/text.js';
import { oneNodeQuorumsText } from '../sentences/causes.js';
import { boundsText, namerOf } from '../sentences/wording.js';

const MOST_CHANGES = 10;

export function trendOf(days: readonly Day[]): string {
  const tier = (day: Day): string => {
    const [nodes, organizations] = [day.byNode.top_tier_size, day.byOrganization.top_tier_size];
    const bounds = day.inexact?.byNode.topTierBounds;
    const open = bounds ? `${boundsText(bounds)} nodes` : 'an unknown size';
    return `${nodes === undefined ? open : counted(nodes, 'node')}${organizations === undefined ? '' : ` in ${counted(organizations, 'organization')}`} on ${day.date}`;
  };
  const partial = days.filter((day) => day.partial);
  return [
    `the top tier has ${tier(days[0])}${days.length > 1 ? `, and ${tier(days[days.length - 1])}` : ''}.`,
    partial.length > 0 ? ` The figures are partial for ${datesOf(partial)}.` : '',
  ].join('');
}

function datesOf(days: readonly Day[]): string {
  return listed(
    days.map(({ date }) => date),
    4,
  );
}

const hasNoQuorum = ({ intersection }: Day): boolean => intersection === 'no-quorum';

export function faultFindings(days: readonly Day[]): string[] {
  const stuck = days.filter(hasNoQuorum);
  const broken = days.filter((day) => day.hasQuorumIntersection === false && !hasNoQuorum(day));
  const explained = broken.findLast(({ oneNodeQuorums }) => oneNodeQuorums?.without);
  const { names = [], without } = explained?.oneNodeQuorums ?? {};
  const cause =
    explained && without ? ` Cause on ${explained.date}: ${oneNodeQuorumsText(names, without)}` : '';
  return [
    ...(broken.length > 0 ? [`Quorum intersection is lacking on ${datesOf(broken)}.${cause}`] : []),
    ...(stuck.length > 0 ? [`There is no quorum on ${datesOf(stuck)}.`] : []),
  ];
}

export function leftOutFindings(days: readonly Day[]): string[] {
  const filtered = days.filter(({ oneNodeQuorums }) => oneNodeQuorums);
  if (filtered.length === 0) return [];
  const names = [...new Set(filtered.flatMap(({ oneNodeQuorums }) => oneNodeQuorums?.names ?? []))];
  // A single one that every quorum needs breaks nothing.
  const broken = filtered.filter((day) => !hasNoQuorum(day) || day.oneNodeQuorums?.names.length !== 1);
  const withThem =
    broken.length > 0 ? ` With them, intersection is broken in ${counted(broken.length, 'snapshot')}.` : '';
  return [`One-node quorums were left out on ${datesOf(filtered)} (${listed(names, 4)}).${withThem}`];
}

/** The latest changes of the top tier, in a sentence each. */
export function turnoverFindings(days: readonly Day[]): string[] {
  const sentences = days.flatMap(({ date, topTierChange }) => {
    if (!topTierChange) return [];
    const { since, joined, left } = topTierChange;
    const names = (ids: string[]): string => listed(ids.map(namerOf(topTierChange)));
    const parts = [
      joined.length > 0 && `Joined: ${names(joined)}.`,
      left.length > 0 && `Left: ${names(left)}.`,
    ].filter(Boolean);
    return parts.length > 0 ? `The top tier changed between ${since} and ${date}. ${parts.join(' ')}` : [];
  });
  const earlier = sentences.length - MOST_CHANGES;
  if (earlier <= 0) return sentences;
  return [
    `history.csv has ${counted(earlier, 'earlier change')} of the top tier.`,
    ...sentences.slice(earlier),
  ];
}
