import type { AnalysisResult, Intersection, Smallest } from '../../analysis/result.js';
import { shownIn } from '../../measures/all.js';
import { fork } from '../../measures/fork.js';
import { furtherMeasures } from '../../measures/stored.js';
import type { DiffResult } from '../../simulations/studies/diff.js';
import type { Demand, QuorumSetChange } from '../../simulations/studies/quorum-set-change.js';
import { counted, grouped, listed } from '../../support/text.js';
import { causesOf, hidesClusters } from '../sentences/causes.js';
import { ESTIMATE_NOTE, estimateText, isUsable } from '../sentences/estimates.js';
import { assumptionsOf, HALT_CAVEAT, type Verdict } from '../sentences/verdicts.js';
import { boundsText, exactChanceText, namerOf, topTierText, unitOf } from '../sentences/wording.js';
import { valueText } from '../table/cells.js';
import { labelled } from './layout.js';
import { type Names, requirementVerdicts, rolloutVerdict, sizeText } from './rollout-summary.js';

const INDENT = 13;
const MOST_CHANGES = 8;

type Sides = Pick<DiffResult, 'before' | 'after'>;

function lists(names: Names, entries: Record<string, readonly string[]>, most?: number): string[] {
  return Object.entries(entries).flatMap(([label, ids]) =>
    ids.length > 0 ? `${label}: ${names(ids, most)}` : [],
  );
}

/** The sentences that hold for both networks, and those of only one, the old one's first. */
function compared(older: string[], newer: string[]): { shared: string[]; own: string[] } {
  const shared = older.filter((sentence) => newer.includes(sentence));
  const own = (label: string, sentences: string[]): string[] =>
    sentences.filter((each) => !shared.includes(each)).map((each) => `${label} network: ${each}`);
  return { shared, own: [...own('old', older), ...own('new', newer)] };
}

function networkVerdict({ nodes, before, after }: DiffResult, names: Names): Verdict {
  const details = lists(names, {
    joined: nodes.joined,
    left: nodes.left,
    'now filtered out': nodes.nowFilteredOut,
    'no longer filtered out': nodes.noLongerFilteredOut,
  });
  const count = counted(after.nodeCount, 'node');
  const change = details.length > 0 ? `${grouped(before.nodeCount)} → ${count}.` : `The same ${count}.`;
  const { shared, own } = compared(assumptionsOf(before), assumptionsOf(after));
  details.push(...own);
  return { topic: 'Network', statement: [change, ...shared].join(' '), details };
}

function topTierVerdict({ topTier, topTierAtLeast, before, after }: DiffResult, names: Names): Verdict {
  const topic = 'Top tier';
  const unit = unitOf(after);
  const sizes = `${topTierText(before)} → ${topTierText(after)}`;
  if (!topTier) {
    const { joined = [], left = [] } = topTierAtLeast ?? {};
    return {
      topic,
      statement: `${sizes} ${unit[1]} (partial). Who joined or left is not fully known.`,
      details: lists(names, { 'proved to have joined': joined, 'proved to have left': left }, 15),
    };
  }
  const details = lists(names, { joined: topTier.joined, left: topTier.left }, 15);
  const count = counted(after.topTier?.length ?? 0, ...unit);
  const statement = details.length > 0 ? `${topTierText(before)} → ${count}.` : `The same ${count}.`;
  return { topic, statement, details };
}

function changeText(change: QuorumSetChange, names: Names): string {
  if (!change.before) return 'No quorum set was known before.';
  if (!change.after) return 'No quorum set is known now.';
  const demand = ({ threshold, entries }: Demand): string => `${threshold} of ${entries}`;
  const thresholds = change.thresholds.map(({ inner, before, after }) => {
    const place = inner ? ` in the set of ${names(inner, 2)}` : '';
    return `${demand(before)} → ${demand(after)}${place}`;
  });
  const parts = [
    ...thresholds.slice(0, 3),
    thresholds.length > 3 && counted(thresholds.length - 3, 'more changed set'),
    change.added.length > 0 && `Added ${names(change.added, 4)}`,
    change.removed.length > 0 && `Removed ${names(change.removed, 4)}`,
    change.moved.length > 0 && `Moved ${names(change.moved, 4)} to another set`,
  ];
  return `${parts.filter(Boolean).join('. ') || 'The same validators are arranged differently'}.`;
}

function quorumSetsVerdict({ quorumSets }: DiffResult, names: Names): Verdict {
  const nodesByText = new Map<string, string[]>();
  for (const change of quorumSets) {
    const text = changeText(change, names);
    nodesByText.set(text, [...(nodesByText.get(text) ?? []), ...change.nodes]);
  }
  const all = [...nodesByText];
  const details = all.slice(0, MOST_CHANGES).map(([text, nodes]) => `${names(nodes, 4)}: ${text}`);
  const others = all.slice(MOST_CHANGES).flatMap(([, nodes]) => nodes);
  if (others.length > 0) details.push(`and ${counted(others.length, 'more node')}; --json has them all`);
  const count = quorumSets.reduce((sum, { nodes }) => sum + nodes.length, 0);
  const statement = count > 0 ? `Changed at ${counted(count, 'node')}.` : 'None changed.';
  return { topic: 'Quorum sets', statement, details };
}

const SAFETY: Record<Intersection, { answer: string; state: string }> = {
  holds: { answer: 'Yes', state: 'holds' },
  broken: { answer: 'No', state: 'is broken' },
  'no-quorum': { answer: 'No quorum', state: 'does not apply' },
  unknown: { answer: 'Unknown', state: 'is not decided' },
};

function safetyVerdict({ before, after }: DiffResult, names: Names): Verdict {
  const [was, is] = [before, after].map((side) =>
    side.quorumIntersection === 'holds' && hidesClusters(side)
      ? { answer: 'Only within the kept cluster', state: 'holds there' }
      : SAFETY[side.quorumIntersection],
  );
  const isSame = was.answer === is.answer;
  const answer = isSame ? `${is.answer}, as before` : `${was.answer} → ${is.answer}`;
  const state = `: quorum intersection ${is.state}${isSame ? '' : ' now'}`;
  const [one = [], other = []] = after.disjointQuorums ?? [];
  const { shared, own } = compared(causesOf(before), causesOf(after));
  return {
    topic: 'Safe?',
    statement: `${answer}${after.quorumIntersection === 'no-quorum' ? '' : state}.`,
    causes: shared,
    details: [...own, ...lists(names, { 'one quorum': one, 'the other': other }, 6)],
  };
}

/** A direction is given only where the bounds prove it. */
function trendOf(before: Smallest, after: Smallest): string {
  if (after.atLeast > (before.atMost ?? Infinity)) return 'Harder';
  if (before.atLeast > (after.atMost ?? Infinity)) return 'Easier';
  const isExact = before.atLeast === before.atMost && after.atLeast === after.atMost;
  return isExact ? 'Unchanged' : 'The change is not known';
}

function bufferText(effect: string, unit: string[], before?: Smallest, after?: Smallest): string {
  if (!after)
    return before
      ? `It took ${sizeText(before, unit)} to ${effect}, and now no set can.`
      : `Unchanged: no set can ${effect}.`;
  if (!before && after.atMost === 0) return `No set could ${effect}, and now that takes no fault at all.`;
  if (!before) return `No set could ${effect}, and now it takes ${sizeText(after, unit)}.`;
  const trend = trendOf(before, after);
  const old = before.atLeast === before.atMost ? boundsText(before) : sizeText(before, unit);
  return `${trend}: it takes ${trend === 'Unchanged' ? '' : `${old} → `}${sizeText(after, unit)} to ${effect}.`;
}

function bufferVerdict(
  { before, after }: Sides,
  key: 'minimalBlockingSets' | 'minimalSplittingSets',
  [topic, effect]: [string, string],
  names: Names,
): Verdict {
  const smallest = after[key]?.smallest;
  return {
    topic,
    statement: bufferText(effect, unitOf(after), before[key]?.smallest, smallest),
    details: lists(names, { 'for example': smallest?.example ?? [] }),
  };
}

function haltText(result: AnalysisResult): string {
  const { haltProbability, haltEstimate } = result;
  const [exact, estimate] = [haltProbability?.at(0), haltEstimate?.at(0)];
  if (exact) return exactChanceText(exact, result);
  return estimate ? estimateText(estimate, 'chance') : 'unknown';
}

function riskVerdict({ before, after }: Sides, outcome = 'of a halt'): Verdict[] {
  const p = [before, after]
    .map((each) => (each.haltProbability ?? each.haltEstimate)?.at(0)?.p)
    .find((each) => each !== undefined);
  if (p === undefined) return [];
  const node = after.settings.viewpoint === undefined ? 'node' : 'other node';
  const statement = `If each ${node} fails with probability ${p}, the chance ${outcome} is ${haltText(before)} → ${haltText(after)}.`;
  const isEstimated = [before, after].some(({ haltEstimate }) => isUsable(haltEstimate?.at(0)));
  return [{ topic: 'Risk', statement, details: isEstimated ? [ESTIMATE_NOTE] : [] }];
}

function forkVerdict({ before, after }: Sides): Verdict[] {
  const p = [after, before]
    .map((each) => (each.forkProbability ?? each.haltProbability ?? each.haltEstimate)?.at(0)?.p)
    .find((each) => each !== undefined);
  if (p === undefined) return [];
  const [was, is] = [before, after].map((analysis) =>
    valueText(fork, [fork.read?.({ analysis, p })]).replace('*', ' (proven bounds)'),
  );
  const statement = `If each ${unitOf(after)[0]} lies with probability ${p}, the chance of a fork is ${was} → ${is}.`;
  return [{ topic: 'Fork', statement, details: [] }];
}

/** The measures that have no sentence of their own above. */
function furtherVerdicts({ before, after }: Sides): Verdict[] {
  const p = (after.haltProbability ?? after.haltEstimate)?.at(0)?.p;
  const others = shownIn('core', furtherMeasures()).filter((measure) => measure !== fork);
  return others.map((measure) => {
    const texts = [before, after].map((analysis) => valueText(measure, [measure.read?.({ analysis, p })]));
    return { topic: 'Measure', statement: `${measure.label}: ${texts.join(' → ')}.`, details: [] };
  });
}

/** What a change does to the node that makes it. */
function viewpointVerdicts(sides: Sides, name: string, members: Names): Verdict[] {
  const { before, after } = sides;
  const own = (statement: string): Verdict => ({ topic: 'Halting', statement, details: [] });
  const split = `split ${name} from a quorum that it reaches`;
  const splitting = bufferVerdict(sides, 'minimalSplittingSets', ['Splitting', split], members);
  const [was, is] = [before, after].map(({ minimalBlockingSets }) => minimalBlockingSets?.smallest);
  // That nothing halts or splits such a node must not read as a gain.
  const ifAny = after.minimalSplittingSets?.smallest ? [splitting] : [];
  if (!is) {
    const since = was ? 'now' : 'still';
    return [own(`${name} is ${since} a quorum on its own, and can decide apart from all others.`), ...ifAny];
  }
  if (is.atMost === 0)
    return [own(`${name} is ${was?.atMost === 0 ? 'still' : 'now'} stuck: it is in no quorum.`), ...ifAny];
  return [
    bufferVerdict(sides, 'minimalBlockingSets', ['Halting', `halt ${name}`], members),
    ...riskVerdict(sides, `that ${name} is stuck`),
    splitting,
  ];
}

function linesOf(verdicts: readonly Verdict[]): string[] {
  return verdicts.flatMap(({ topic, statement, causes = [], details }) => [
    labelled(topic, statement, INDENT),
    ...causes.map((cause) => labelled('', cause, INDENT)),
    ...details.map((detail) => labelled(`${' '.repeat(INDENT)}-`, detail, INDENT + 2)),
  ]);
}

export function diffSummary(result: DiffResult): string {
  const { before, after } = result;
  // A group must not pass for a namesake of its former self.
  const kept = Object.entries(before.names ?? {}).filter(
    ([id]) => !Object.hasOwn(result.renamedGroups ?? {}, id),
  );
  const known = { ...Object.fromEntries(kept), ...after.names };
  const groups = [...(before.groups ?? []), ...(after.groups ?? [])];
  const namesBy =
    (nameOf: (id: string) => string): Names =>
    (ids, most) =>
      listed(ids.map(nameOf), most);
  const nodes = namesBy(namerOf({ names: known }));
  const members = namesBy(namerOf({ names: known, groups, settings: after.settings }));
  const split = after.minimalSplittingSets?.scope === 'all' ? 'split some part off' : 'split its core';
  const halting = bufferVerdict(result, 'minimalBlockingSets', ['Halting', 'halt it'], members);
  if ([before, after].some(({ quorumIntersection }) => quorumIntersection === 'broken'))
    halting.details.push(HALT_CAVEAT);
  const halfway = rolloutVerdict(result, nodes, members);
  const lines = linesOf([
    ...(halfway.isWorse ? [halfway.verdict] : []),
    networkVerdict(result, nodes),
    safetyVerdict(result, nodes),
    topTierVerdict(result, members),
    halting,
    ...riskVerdict(result),
    ...forkVerdict(result),
    bufferVerdict(result, 'minimalSplittingSets', ['Splitting', split], members),
    ...furtherVerdicts(result),
    ...(halfway.isWorse ? [] : [halfway.verdict]),
    quorumSetsVerdict(result, nodes),
  ]);
  for (const sides of result.viewpoints ?? []) {
    const name = nodes([sides.node]);
    const inReach = namesBy(namerOf(sides.after));
    lines.push('', `For ${name} itself:`, ...linesOf(viewpointVerdicts(sides, name, inReach)));
  }
  const required = requirementVerdicts(result, { ...after, names: known, groups }, nodes);
  if (required.length > 0) lines.push('', ...linesOf(required));
  return `${lines.join('\n')}\n`;
}
