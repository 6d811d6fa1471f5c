// What `diff` says of the time in which some nodes have switched to their new quorum sets, and others have not.
import type { Smallest } from '../../analysis/result.js';
import type { DiffResult } from '../../simulations/studies/diff.js';
import type { SmallestOfMixes } from '../../simulations/studies/rollout/rollout.js';
import { counted } from '../../support/text.js';
import { keptClusterNote } from '../sentences/causes.js';
import { witnessText } from '../sentences/requirements.js';
import type { Verdict } from '../sentences/verdicts.js';
import { boundsText, unitOf } from '../sentences/wording.js';

export type Names = (ids: readonly string[], most?: number) => string;

export function sizeText(bounds: Smallest, unit: readonly string[]): string {
  const text = `${boundsText(bounds)} ${unit[(bounds.atMost ?? bounds.atLeast) === 1 ? 0 : 1]}`;
  return bounds.atLeast === bounds.atMost ? text : `${text} (proven bounds)`;
}

function whenText(switched: readonly string[], nodes: Names): string {
  if (switched.length === 0) return 'before any node has switched';
  if (switched.length === 1) return `once ${nodes(switched)} has switched`;
  return `once ${counted(switched.length, 'node')} have switched (${nodes(switched, 6)})`;
}

/** Only where the bounds prove it. */
function isBelow(mix: Smallest | undefined, ends: (Smallest | undefined)[]): boolean {
  return ends.every((end) => (mix?.atMost ?? Infinity) < (end?.atLeast ?? Infinity));
}

function haltDetails(blocking: SmallestOfMixes | undefined, nodes: Names, members: Names): string[] {
  if (!blocking?.example || !blocking.switched) return [];
  const effect = blocking.atMost === 0 ? 'no quorum is left' : `${members(blocking.example)} can halt it`;
  return [`${whenText(blocking.switched, nodes)}, ${effect}`];
}

function splitDetails({ rollout }: DiffResult, nodes: Names, members: Names): string[] {
  const { example, switched, quorums } = rollout.smallestSplitting ?? {};
  if (!example || !switched || !quorums) return [];
  const effect = example.length === 0 ? 'two quorums share no node' : `${members(example)} can split it`;
  return [
    `${whenText(switched, nodes)}, ${effect}`,
    `one side: ${nodes(quorums[0], 6)}`,
    `the other: ${nodes(quorums[1], 6)}`,
  ];
}

/** `isWorse`: whether some mix is proved to be worse than both ends, which is then said first. */
export function rolloutVerdict(
  result: DiffResult,
  nodes: Names,
  members: Names,
): { verdict: Verdict; isWorse: boolean } {
  const { rollout, before, after } = result;
  const { quorumIntersection, smallestSplitting: splitting, smallestBlocking: blocking } = rollout;
  const unit = unitOf(after);
  const ends = [before, after];
  const splitsSooner = isBelow(
    splitting,
    ends.map((end) => end.minimalSplittingSets?.smallest),
  );
  const haltsSooner = isBelow(
    blocking,
    ends.map((end) => end.minimalBlockingSets?.smallest),
  );
  const isWorse = splitsSooner || haltsSooner;
  const scope =
    after.minimalSplittingSets?.scope === 'all'
      ? 'split some part off'
      : `split the joint core of ${counted(rollout.scope.nodes, 'node')}`;
  const toSplit = splitting ? `it takes ${sizeText(splitting, unit)} to ${scope}` : `no set can ${scope}`;
  const safety = {
    holds: `Every mix of old and new quorum sets has intersection. At worst, ${toSplit}.`,
    broken: 'Some mix of old and new quorum sets lacks intersection, and can fork without any fault.',
    unknown: `It was not decided whether every mix of old and new quorum sets has intersection. At worst, ${toSplit}.`,
    'no-quorum': 'No mix of old and new quorum sets has a quorum.',
  }[quorumIntersection];
  const liveness =
    blocking?.atMost === 0
      ? 'Some mix has no quorum.'
      : blocking && `At worst, it takes ${sizeText(blocking, unit)} to halt it.`;
  const worse = [splitsSooner && 'split', haltsSooner && 'halt'].filter(Boolean).join(' and to ');
  const sentences = [
    isWorse && `WORSE THAN BEFORE AND AFTER: it is easier to ${worse} while the change is under way.`,
    safety,
    quorumIntersection !== 'no-quorum' && liveness,
  ];
  const showsSplit = splitsSooner || quorumIntersection === 'broken';
  const details = [
    ...(showsSplit ? splitDetails(result, nodes, members) : []),
    ...(haltsSooner ? haltDetails(blocking, nodes, members) : []),
  ];
  const coreSizes = ends.map(({ clusters }) => clusters.reduce((sum, { size }) => sum + size, 0));
  if (
    splitsSooner &&
    after.minimalSplittingSets?.scope === 'core' &&
    rollout.scope.nodes > Math.max(...coreSizes)
  )
    details.push(`the old and the new size count only their own cores, of ${coreSizes.join(' and ')} nodes`);
  const { joined, left, nowFilteredOut, noLongerFilteredOut } = result.nodes;
  if ([joined, left, nowFilteredOut, noLongerFilteredOut].some((ids) => ids.length > 0))
    details.push('nodes that only one of the networks has count as running throughout');
  return { verdict: { topic: 'Halfway', statement: sentences.filter(Boolean).join(' '), details }, isWorse };
}

/** @param named The new network's result, with the names and groups of both. */
export function requirementVerdicts(
  { requirements = [], rollout, before, after }: DiffResult,
  named: DiffResult['after'],
  nodes: Names,
): Verdict[] {
  return requirements.map((requirement) => {
    const { condition, status, switched } = requirement;
    const verdict = (statement: string): Verdict => ({ topic: 'Required', statement, details: [] });
    if (status === 'open') return verdict(`${condition} is not decided for every mix.`);
    if (status === 'met') {
      const caveat = rollout.smallestBlocking?.atMost === 0 ? ', but some mix has no quorum' : '';
      return verdict(
        `${condition} is met by every mix and by the new network${caveat}.${keptClusterNote(before, after)}`,
      );
    }
    if (!switched)
      return verdict(`${condition} is NOT met by the new network: ${witnessText(requirement, named)}.`);
    // A mix's top tier need not be known in full.
    const why = witnessText(requirement, { ...named, topTier: undefined });
    return verdict(`${condition} is NOT met ${whenText(switched, nodes)}: ${why}.`);
  });
}
