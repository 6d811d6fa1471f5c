import { thresholdRule } from '../../../model/threshold.js';
import { counted, listed } from '../../../support/text.js';
import type { Day } from '../../studies/history.js';
import type { ExperimentData } from '../experiments.js';
import { type Claim, judge } from './claim.js';

const STUDY = { first: '2019-07-01', lastMonth: '2022-01-01', last: '2022-01-31' };
// A statement on the whole study needs a snapshot for about each quarter.
const LONGEST_GAP = 100;
const MS_PER_DAY = 86_400_000;

/** The most days that the study goes on without a snapshot. */
function longestGap(days: readonly Day[]): number {
  const times = [STUDY.first, ...days.map(({ date }) => date), STUDY.last].map(Date.parse);
  const gaps = times.slice(1).map((time, i) => time - times[i]);
  return Math.round(Math.max(...gaps) / MS_PER_DAY);
}

/** On all figures that both have. */
function agree(ours: Day, theirs: Day): boolean {
  if (ours.hasQuorumIntersection !== (theirs.hasQuorumIntersection ?? ours.hasQuorumIntersection))
    return false;
  return (['byNode', 'byOrganization'] as const).every((level) => {
    const known: Partial<Record<string, number>> = theirs[level];
    return Object.entries(ours[level]).every(
      ([name, value]) => Math.abs((known[name] ?? value) - value) < 1e-9,
    );
  });
}

/** Only what we computed from snapshots counts. The authors' table is their result, not a reproduction of it. */
export function stellarClaims({ stellar }: ExperimentData): Claim[] {
  const all = stellar?.history.days ?? [];
  const computed = all.filter(
    ({ origin, date, partial }) =>
      origin === 'computed' && !partial && date >= STUDY.first && date <= STUDY.last,
  );
  const days = computed.filter(({ byOrganization }) => byOrganization.top_tier_size !== undefined);
  const sizes = days.map(({ byOrganization }) => byOrganization.top_tier_size ?? 0);
  const needs = (what: string): { ifMissing?: string } => ({ ifMissing: stellar && `Needs ${what}.` });
  const gap = longestGap(days);
  const isCovered = gap <= LONGEST_GAP;
  const ours =
    days.length > 0 ? `; the longest gap around our ${counted(days.length, 'snapshot')} is ${gap} days` : '';
  const snapshots = needs(
    `Stellar snapshots with organizations from 2019-07 to 2022-01, at most ${LONGEST_GAP} days apart${ours}`,
  );
  const mostly = (id: string, claim: string, test: (day: Day) => boolean): Claim => {
    const count = days.filter(test).length;
    return judge(id, claim, 'mostly', isCovered ? `in ${count} of ${days.length} snapshots` : undefined, {
      ...snapshots,
      holds: 2 * count > days.length,
    });
  };
  const latest = days.findLast(({ date }) => date >= STUDY.lastMonth);
  const neverShrinks = sizes.every((size, i) => i === 0 || size >= sizes[i - 1]);
  const around = [
    days.findLast(({ date }) => date < '2020-02-01' && date >= '2020-01'),
    days.find(({ date }) => date >= '2020-02-29' && date <= '2020-03-01'),
  ].map((day) => day?.byOrganization.top_tier_size);
  const pairs = computed.flatMap((day) =>
    all
      .filter(
        ({ origin, date, byNode }) =>
          origin === 'copied' && date === day.date && byNode.top_tier_size !== undefined,
      )
      .map((theirs) => ({ date: day.date, isSame: agree(day, theirs) })),
  );
  const differing = pairs.filter(({ isSame }) => !isSame).map(({ date }) => date);
  const blocking = stellar?.byIsp?.minimalBlockingSets;
  const mobileCoinFile = stellar?.mobileCoin?.input?.name;
  return [
    judge(
      'stellar-top-tier',
      'Stellar: top tier at the end of the study',
      '7 organizations, 23 nodes',
      latest &&
        `${latest.byOrganization.top_tier_size ?? 0} organizations, ${latest.byNode.top_tier_size ?? 0} nodes`,
      needs('a Stellar snapshot with organizations of 2022-01'),
    ),
    judge(
      'stellar-growth',
      'Stellar: organizations in the top tier, over our snapshots',
      'never fewer than before',
      // One decline refutes it, but only snapshots throughout can bear it out.
      isCovered || !neverShrinks ? sizes.join(', ') : undefined,
      { ...snapshots, holds: neverShrinks },
    ),
    judge(
      'stellar-february-2020',
      'Stellar: organizations in the top tier before and after February 2020',
      '6, 7',
      around.includes(undefined) ? undefined : around.join(', '),
      needs('Stellar snapshots of 2020-01 and 2020-03-01'),
    ),
    mostly(
      'stellar-symmetry',
      'Stellar: by organization, the minimal sets of a family have one size',
      ({ byOrganization: by }) =>
        by.mbs_min !== undefined && by.mbs_min === by.mbs_max && by.mss_min === by.mss_max,
    ),
    mostly(
      'stellar-thresholds',
      'Stellar: minimal quorums take just over two thirds of the organizations',
      ({ byOrganization: by }) => by.mq_min === thresholdRule()(by.top_tier_size ?? 0),
    ),
    judge(
      'stellar-daily-table',
      'Stellar: our figures equal the authors’ daily table, on the days of our snapshots',
      'on every day',
      pairs.length > 0 ? `on ${pairs.length - differing.length} of ${pairs.length} days` : undefined,
      {
        ...needs('the authors’ table and a snapshot of one of its days'),
        holds: differing.length === 0,
        ifDiffers: `They differ on ${listed(differing)}. A snapshot is one crawl, and need not be the one that the authors took that day.`,
      },
    ),
    judge(
      'stellar-isp',
      'Stellar, November 2020: fewest hosting providers that can block',
      1,
      blocking?.complete ? blocking.smallest?.atMost : undefined,
      needs('a Stellar snapshot of 2020-11'),
    ),
    judge(
      'mobilecoin-top-tier',
      `MobileCoin: nodes in the top tier${mobileCoinFile ? `, in ${mobileCoinFile}` : ''}`,
      10,
      stellar?.mobileCoin?.topTier?.length,
      needs('a MobileCoin snapshot, stellar/mobilecoin_*.json'),
    ),
  ];
}
