import { sortIds } from '../../model/trust-graph.js';
import type { Grouping } from '../prepare/groups.js';
import type { Family } from '../result.js';
import type { FamilyKnowledge } from '../schedule/knowledge.js';
import { OUT_OF_TIME } from '../schedule/limits.js';
import { estimateFamily } from './estimated-family.js';

/** a/b as a double, for counts of any size. */
function ratio(a: bigint, b: bigint): number {
  const shift = BigInt(Math.max(0, b.toString(2).length - 900));
  return Number(a >> shift) / Number(b >> shift);
}

export function meanSize(histogram: Readonly<Record<string, string>>): number {
  const bars = Object.entries(histogram).map(([size, count]) => [BigInt(size), BigInt(count)]);
  return ratio(
    bars.reduce((sum, [size, count]) => sum + size * count, 0n),
    bars.reduce((sum, [, count]) => sum + count, 0n),
  );
}

export function inGroups(nodes: readonly string[], grouping?: Grouping): string[] {
  return sortIds(new Set(nodes.map((id) => grouping?.groupOf.get(id) ?? id)));
}

/** A lower bound in nodes, as one in groups: a single group may hold them all. */
export function leastInGroups(nodes: number, grouping?: Grouping): number {
  return grouping ? Math.min(1, nodes) : nodes;
}

/** What is known of a family, as it is stored. */
export function describeFamily(
  { sets, example, atLeast, reason, sampled }: FamilyKnowledge,
  grouping?: Grouping,
  outsiders: ReadonlySet<string> = new Set(),
): Family {
  const histogram = Object.fromEntries(
    Array.from(sets?.histogram ?? [], ([size, count]) => [size, String(count)]),
  );
  const members = example && inGroups(example.nodes, grouping);
  const upper = members && { atMost: members.length, example: members };
  if (sets?.upTo !== Infinity) {
    const least = leastInGroups(atLeast, grouping);
    const completeUpToSize = Math.max(sets?.upTo ?? -1, least - 1);
    const estimate =
      sampled && estimateFamily(sampled, { exact: histogram, exactUpTo: completeUpToSize, outsiders });
    return {
      complete: false,
      reason: reason ?? OUT_OF_TIME,
      completeUpToSize,
      histogram,
      smallest: { atLeast: least, ...upper },
      ...(estimate && { estimate }),
    };
  }
  const count = [...sets.histogram.values()].reduce((sum, each) => sum + each, 0n);
  const shares = new Map(
    Array.from(sets.occurrences, ([level, times]) => [sets.ids[level], ratio(times, count)]),
  );
  return {
    complete: true,
    count: String(count),
    histogram,
    ...(upper && {
      mean: Number(meanSize(histogram).toFixed(3)),
      smallest: { atLeast: upper.atMost, ...upper },
    }),
    shares: sortIds(shares.keys())
      .map((id) => ({ id, share: shares.get(id) ?? 0 }))
      .sort((a, b) => b.share - a.share),
  };
}
