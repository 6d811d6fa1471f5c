import type { AnalysisResult } from '../../../analysis/result.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import type { Policy } from '../../../policies/policy.js';
import { within } from '../../../support/control.js';
import { Random } from '../../../support/random.js';
import type { Buffers } from '../buffers.js';
import type { StudyOptions } from '../study.js';
import { Baseline, measureChange } from './baseline.js';
import { withoutValidators, withValidators } from './edit-quorum-set.js';
import { type ScenarioHead, scenarioHead } from './scenario.js';
import { Stage } from './stage.js';
import { demonstrateTheorems, type TheoremCase } from './theorems.js';

export interface BackingPoint {
  change: 'newcomer' | 'removal';
  /** Whether the other nodes go on following their policy, or keep their quorum sets. */
  othersReact: boolean;
  backers: number;
  /** Whether the newcomer, or the node to be removed, is in the top tier afterwards. Absent at a limit. */
  isInTopTier?: boolean;
  buffers: Buffers;
}

export interface TopTierChangeResult extends ScenarioHead {
  scenario: 'top-tier-change';
  topTier: number;
  removed: string;
  theorems: TheoremCase[];
  points: BackingPoint[];
}

/** Bounds on the top tier can prove that a node is in it, but not that it is out. */
function isInTopTier(id: string, { topTier, topTierBounds }: AnalysisResult): boolean | undefined {
  if (topTier) return topTier.includes(id);
  return topTierBounds?.known.includes(id) ? true : undefined;
}

/** The paper's two theorems, and the case that it leaves open: only some members back a newcomer or a removal. */
export async function topTierChangeScenario(
  policy: Policy | string,
  options: StudyOptions,
): Promise<TopTierChangeResult> {
  const stage = await Stage.settle([policy], options);
  const { thresholdFor, seed } = stage.settings;
  const topTier = await stage.topTier(options);
  const newcomers = stage.newIds('new', topTier.length);
  const baseline = new Baseline(stage.fbas, options);
  const theorems = await demonstrateTheorems(baseline.filter(stage.fbas).fbas, topTier, newcomers, options);
  const members = new Random(seed, 'backers').shuffled(topTier);
  const subjects = { newcomer: newcomers[0], removal: members[members.length - 1] };
  const welcoming = (id: string): QuorumSet =>
    withValidators(stage.quorumSetOf(id), [subjects.newcomer], thresholdFor);
  const excluding = (id: string): QuorumSet =>
    withoutValidators(stage.quorumSetOf(id), (each) => each === subjects.removal, thresholdFor);
  const points: BackingPoint[] = [];
  for (const change of ['newcomer', 'removal'] as const) {
    for (const othersReact of [false, true]) {
      for (let backers = 0; backers <= members.length - (change === 'removal' ? 1 : 0); backers++) {
        const control = within(`${change}, ${backers} backers`, options, {
          done: points.length,
          total: 4 * members.length + 2,
        });
        const fixed = new Map(
          members.slice(0, backers).map((id) => [id, change === 'newcomer' ? welcoming(id) : excluding(id)]),
        );
        if (change === 'newcomer') fixed.set(subjects.newcomer, welcoming(members[0]));
        const fbas = await stage.after({
          ...control,
          fixed,
          policyOf: () => (othersReact ? stage.policy : undefined),
        });
        const { analysis, buffers } = await measureChange(baseline.filter(fbas), { ...options, ...control });
        points.push({
          change,
          othersReact,
          backers,
          isInTopTier: isInTopTier(subjects[change], analysis),
          buffers,
        });
      }
    }
  }
  const head = await scenarioHead(
    { ...options, runs: 1 },
    [policy],
    stage,
    points.some(({ buffers }) => buffers.partial),
  );
  return {
    ...head,
    scenario: 'top-tier-change',
    topTier: topTier.length,
    removed: subjects.removal,
    theorems,
    points,
  };
}
