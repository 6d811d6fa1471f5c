import { thresholdRule } from '../../../model/threshold.js';
import { listed } from '../../../support/text.js';
import type { Day } from '../../history.js';
import type { ExperimentData } from '../experiments.js';
import { type Claim, judge } from './claim.js';

const STUDY = { first: '2019-07-01', sevenFrom: '2020-03-01', last: '2022-01-31' };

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
  const snapshots = needs('Stellar snapshots of 2019-07 to 2022-01');
  const mostly = (id: string, claim: string, test: (day: Day) => boolean): Claim => {
    const count = days.filter(test).length;
    return judge(
      id,
      claim,
      'mostly',
      days.length > 0 ? `in ${count} of ${days.length} snapshots` : undefined,
      { ...snapshots, holds: 2 * count > days.length },
    );
  };
  const latest = days.findLast(({ date }) => date >= STUDY.sevenFrom);
  const around = [
    days.findLast(({ date }) => date < '2020-02-01' && date >= '2020-01'),
    days.find(({ date }) => date >= '2020-02-29' && date <= STUDY.sevenFrom),
  ].map((day) => day?.byOrganization.top_tier_size);
  const pairs = computed.flatMap((ours) =>
    all
      .filter(
        ({ origin, date, byNode }) =>
          origin === 'copied' && date === ours.date && byNode.top_tier_size !== undefined,
      )
      .map((theirs) => ({ date: ours.date, isSame: agree(ours, theirs) })),
  );
  const differing = pairs.filter(({ isSame }) => !isSame).map(({ date }) => date);
  const blocking = stellar?.byIsp?.minimalBlockingSets;
  return [
    judge(
      'stellar-top-tier',
      'Stellar: top tier at the end of the study',
      '7 organizations, 23 nodes',
      latest &&
        `${latest.byOrganization.top_tier_size ?? 0} organizations, ${latest.byNode.top_tier_size ?? 0} nodes`,
      snapshots,
    ),
    judge(
      'stellar-growth',
      'Stellar: organizations in the top tier, over our snapshots',
      'never fewer than before',
      sizes.length > 1 ? sizes.join(', ') : undefined,
      {
        ...snapshots,
        holds: sizes.every((size, i) => i === 0 || size >= sizes[i - 1]),
      },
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
      ({ byOrganization: by }) => by.mbs_min === by.mbs_max && by.mss_min === by.mss_max,
    ),
    mostly(
      'stellar-thresholds',
      'Stellar: minimal quorums take just over two thirds of the organizations',
      ({ byOrganization: by }) => by.mq_min === thresholdRule()(by.top_tier_size ?? 0),
    ),
    judge(
      'stellar-daily-table',
      'Stellar: our figures equal the authors’ daily table',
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
      'MobileCoin: nodes in the top tier',
      10,
      stellar?.mobileCoin?.topTier?.length,
      needs('a MobileCoin snapshot, stellar/mobilecoin_*.json'),
    ),
  ];
}
