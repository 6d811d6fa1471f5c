// Conditions, asked of every mix. One is met only where that is proved for all of them.
import type { Condition } from '../../../analysis/prepare/conditions.js';
import type { Requirement } from '../../../analysis/result.js';
import { limitsOf } from '../../../analysis/schedule/limits.js';
import type { Mixes } from './mixes.js';
import { analyzeMix, type Rollout, type RolloutOptions, type SmallestOfMixes } from './rollout.js';

export interface MixRequirement extends Requirement {
  /** If a mix fails it: the nodes that have their new quorum set there. Absent if the new network fails it. */
  switched?: string[];
}

type Verdict = Omit<MixRequirement, 'condition'>;

// No one network stands for the top tiers of all mixes, so these are tried one by one.
const MOST_MIXES = 256;

function noSetBelow(size: number, smallest?: SmallestOfMixes): Verdict {
  if (!smallest || smallest.atLeast >= size) return { status: 'met' };
  const { example, switched } = smallest;
  return example && switched && example.length < size
    ? { status: 'unmet', witness: [example], switched }
    : { status: 'open' };
}

function intersection({ quorumIntersection, smallestSplitting }: Rollout): Verdict {
  if (quorumIntersection !== 'broken') return { status: quorumIntersection === 'unknown' ? 'open' : 'met' };
  return {
    status: 'unmet',
    witness: smallestSplitting?.quorums,
    switched: smallestSplitting?.switched ?? [],
  };
}

/** All mixes if they are few. Else those along one order of switching. */
function mixesToTry(changing: readonly string[]): { all: boolean; tried: string[][] } {
  const all = 2 ** changing.length <= MOST_MIXES;
  const length = all ? 2 ** changing.length : Math.min(MOST_MIXES, changing.length + 1);
  const tried = Array.from({ length }, (_, i) =>
    all ? changing.filter((_, bit) => i & (1 << bit)) : changing.slice(0, i),
  );
  return { all, tried };
}

async function topTiers(condition: Condition, mixes: Mixes, options: RolloutOptions): Promise<Verdict> {
  const members = new Set(mixes.core.nodes.map(({ id }) => options.groupOf?.get(id) ?? id));
  if (condition.form === 'top-tier<=K' && members.size <= condition.size) return { status: 'met' };
  const { deadline } = limitsOf(options);
  const { all, tried } = mixesToTry(mixes.changing());
  let isProved = all;
  for (const switched of tried) {
    const timeLimit = (deadline - Date.now()) / 1000;
    if (timeLimit <= 0 || options.signal?.aborted) return { status: 'open' };
    const { requirements = [] } = await analyzeMix(mixes.mix(switched), options, {
      require: [condition.text],
      timeLimit,
    });
    const [{ status, witness }] = requirements;
    if (status === 'unmet') return { status, witness, switched };
    isProved &&= status === 'met';
  }
  return { status: isProved ? 'met' : 'open' };
}

async function verdictOn(
  condition: Condition,
  rollout: Rollout,
  mixes: Mixes,
  options: RolloutOptions,
): Promise<Verdict> {
  if (condition.form === 'intersection') return intersection(rollout);
  if (condition.form === 'blocking>=K') return noSetBelow(condition.size, rollout.smallestBlocking);
  if (condition.form === 'splitting>=K') return noSetBelow(condition.size, rollout.smallestSplitting);
  return topTiers(condition, mixes, options);
}

/** @param atEnd The verdict on the new network, which is no mix if nodes have left. */
export async function judgeMixes(
  condition: Condition,
  atEnd: Requirement,
  rollout: Rollout,
  mixes: Mixes,
  options: RolloutOptions,
): Promise<MixRequirement> {
  if (atEnd.status === 'unmet') return atEnd;
  const verdict = await verdictOn(condition, rollout, mixes, options);
  return verdict.status === 'met' ? atEnd : { condition: condition.text, ...verdict };
}
