// A condition is met or unmet only by what is proved. Estimates decide nothing.
import { isSameQuorumSet } from '../../model/quorum-set.js';
import type { Condition } from '../prepare/conditions.js';
import type { Grouping } from '../prepare/groups.js';
import type { Requirement } from '../result.js';
import type { Investigation } from '../schedule/investigate.js';
import type { FamilyKnowledge } from '../schedule/knowledge.js';
import { inGroups, leastInGroups } from './family.js';
import { topTierBounds } from './structure.js';

type Verdict = Omit<Requirement, 'condition'>;

const MET: Verdict = { status: 'met' };
const OPEN: Verdict = { status: 'open' };
const unmet = (...witness: string[][]): Verdict => ({ status: 'unmet', witness });

function noSetBelow(size: number, { sets, example, atLeast }: FamilyKnowledge, grouping?: Grouping): Verdict {
  const members = example && inGroups(example.nodes, grouping);
  if (members && members.length < size) return unmet(members);
  return sets?.upTo === Infinity || leastInGroups(atLeast, grouping) >= size ? MET : OPEN;
}

function topTierSize({ form, size }: Condition, investigation: Investigation, grouping?: Grouping): Verdict {
  const whole = inGroups(investigation.knowledge.topTier ?? [], grouping);
  const bounds = topTierBounds(investigation, grouping);
  const { atLeast, atMost, known } = bounds ?? { atLeast: whole.length, atMost: whole.length, known: whole };
  if (form === 'top-tier<=K') {
    if (known.length > size) return unmet(known);
    return atMost <= size ? MET : OPEN;
  }
  if (atLeast >= size) return MET;
  if (atMost >= size) return OPEN;
  const { candidates, outsiders } = investigation.knowledge;
  return unmet(
    bounds
      ? inGroups(
          candidates.filter((id) => !outsiders.has(id)),
          grouping,
        )
      : whole,
  );
}

/** There is a top tier, and all of its nodes have one quorum set. */
function symmetry({ fbas, knowledge }: Investigation): Verdict {
  const differingAmong = (ids: Iterable<string>): string[] | undefined => {
    const wanted = new Set(ids);
    const [first, ...others] = fbas.nodes.flatMap(({ id, quorumSet }) =>
      wanted.has(id) && quorumSet ? { id, quorumSet } : [],
    );
    const other = others.find(({ quorumSet }) => !isSameQuorumSet(quorumSet, first.quorumSet));
    return other && [first.id, other.id];
  };
  if (knowledge.topTier?.length === 0) return unmet([]);
  const differing = differingAmong(knowledge.topTier ?? knowledge.members);
  if (differing) return unmet(differing);
  return knowledge.topTier || !differingAmong(knowledge.candidates) ? MET : OPEN;
}

function verdictOn(condition: Condition, investigation: Investigation, grouping?: Grouping): Verdict {
  const { intersection, disjointQuorums, families } = investigation.knowledge;
  switch (condition.form) {
    case 'intersection':
      if (disjointQuorums) return unmet(...disjointQuorums);
      return intersection === 'unknown' ? OPEN : MET;
    case 'blocking>=K':
      return noSetBelow(condition.size, families.blocking, grouping);
    case 'splitting>=K':
      return noSetBelow(condition.size, families.splitting, grouping);
    case 'symmetric':
      return symmetry(investigation);
    default:
      return topTierSize(condition, investigation, grouping);
  }
}

export function judge(condition: Condition, investigation: Investigation, grouping?: Grouping): Requirement {
  return { condition: condition.text, ...verdictOn(condition, investigation, grouping) };
}

/** Whether one is unmet or all are met. */
export function areDecided(
  conditions: readonly Condition[],
  investigation: Investigation,
  grouping?: Grouping,
): boolean {
  const statuses = conditions
    .filter(({ goal }) => investigation.goals.includes(goal))
    .map((condition) => verdictOn(condition, investigation, grouping).status);
  return statuses.includes('unmet') || !statuses.includes('open');
}
