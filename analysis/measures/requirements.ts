// A condition is met or unmet only by what is proved. Estimates decide nothing.
import type { Condition } from '../prepare/conditions.js';
import type { Grouping } from '../prepare/groups.js';
import type { Requirement } from '../result.js';
import type { Investigation } from '../schedule/investigate.js';
import type { FamilyKnowledge } from '../schedule/knowledge.js';
import { inGroups } from './family.js';
import { topTierBounds } from './structure.js';

type Verdict = Omit<Requirement, 'condition'>;

const MET: Verdict = { status: 'met' };
const OPEN: Verdict = { status: 'open' };
const unmet = (...witness: string[][]): Verdict => ({ status: 'unmet', witness });

function noSetBelow(size: number, { sets, example, atLeast }: FamilyKnowledge, grouping?: Grouping): Verdict {
  const members = example && inGroups(example.nodes, grouping);
  if (members && members.length < size) return unmet(members);
  // One group may hold all the nodes that it takes.
  const least = grouping ? Math.min(1, atLeast) : atLeast;
  return sets?.upTo === Infinity || least >= size ? MET : OPEN;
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
function symmetry({ indexed, knowledge }: Investigation): Verdict {
  const oneForEachSet = (ids: Iterable<string>): string[] => {
    const wanted = new Set(ids);
    const users = new Map<number, string>();
    indexed.ids.forEach((id, node) => {
      if (wanted.has(id) && !users.has(indexed.setOf[node])) users.set(indexed.setOf[node], id);
    });
    return [...users.values()];
  };
  if (knowledge.topTier?.length === 0) return unmet([]);
  const differing = oneForEachSet(knowledge.topTier ?? knowledge.members);
  if (differing.length > 1) return unmet(differing.slice(0, 2));
  return knowledge.topTier || oneForEachSet(knowledge.candidates).length === 1 ? MET : OPEN;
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
