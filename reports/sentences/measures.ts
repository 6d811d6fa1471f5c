// The further measures, in sentences.
import type { AnalysisResult, MeasureName } from '../../analysis/result.js';
import { counted, grouped, listed } from '../../support/text.js';
import { estimateText } from './estimates.js';
import { chanceText, namerOf, percentText, unitOf } from './wording.js';

const MOST_INFLUENTIAL = 3;
const MOST_GROUPS = 5;

/** The members of the top tier, the most influential first. */
export function byInfluence({
  influence = {},
}: AnalysisResult): { id: string; shapleyShubik: number; banzhaf: number }[] {
  return Object.entries(influence)
    .map(([id, indices]) => ({ id, ...indices }))
    .sort((a, b) => b.shapleyShubik - a.shapleyShubik);
}

function intactText(result: AnalysisResult): string | undefined {
  const { intactNodes, nodeCount, openMeasures } = result;
  if (openMeasures?.intact) return undefined;
  if (!intactNodes) return 'Not defined, since the network lacks quorum intersection even without faults.';
  if (intactNodes.length === 0) return 'No node is sure to stay both safe and live.';
  const names = listed(intactNodes.map(namerOf(result)));
  return `Sure to stay both safe and live: ${grouped(intactNodes.length)} of ${counted(nodeCount, 'node')} (${names}).`;
}

function criticalText(result: AnalysisResult): string | undefined {
  const groups = result.criticalGroups ?? result.someCriticalGroups;
  if (!groups) return undefined;
  const caveat = result.quorumIntersection === 'broken' ? 'Intersection is broken already. ' : '';
  if (groups.length === 0)
    return `${caveat}No node or innermost set leaves two disjoint quorums under the careless configuration that stellar-core tests.`;
  const nameOf = namerOf(result);
  const texts = groups.map((group) => `{${listed(group.map(nameOf))}}`);
  const count = `${result.criticalGroups ? '' : 'At least '}${counted(groups.length, 'group')}`;
  return `${caveat}${count} would leave two disjoint quorums if configured carelessly: ${listed(texts, MOST_GROUPS)}.`;
}

function estimatedInfluenceText(result: AnalysisResult): string | undefined {
  if (!result.influenceEstimate) return undefined;
  const nameOf = namerOf(result);
  const leaders = Object.entries(result.influenceEstimate)
    .sort(([, a], [, b]) => b.shapleyShubik.value - a.shapleyShubik.value)
    .slice(0, MOST_INFLUENTIAL)
    .map(([id, { shapleyShubik }]) => `${nameOf(id)} ${estimateText(shapleyShubik, 'chance')}`);
  return `The highest estimates of the Shapley-Shubik index: ${leaders.join(', ')}.`;
}

function influenceText(result: AnalysisResult): string | undefined {
  if (!result.influence) return estimatedInfluenceText(result);
  const members = byInfluence(result);
  if (members.length === 0) return 'Nobody has any, since there is no quorum.';
  const [first] = members;
  const last = members[members.length - 1];
  if (members.length > 1 && first.shapleyShubik - last.shapleyShubik < 1e-11)
    return `The top tier's ${counted(members.length, ...unitOf(result))} have ${percentText(first.shapleyShubik)} each (Shapley-Shubik).`;
  const nameOf = namerOf(result);
  const leaders = members
    .slice(0, MOST_INFLUENTIAL)
    .map(({ id, shapleyShubik }) => `${nameOf(id)} (${percentText(shapleyShubik)})`);
  const rest = members.length > MOST_INFLUENTIAL ? `, down to ${percentText(last.shapleyShubik)}` : '';
  return `By the Shapley-Shubik index: ${leaders.join(', ')}${rest}.`;
}

function historyText(result: AnalysisResult): string | undefined {
  const { historyLoss, openMeasures } = result;
  if (!historyLoss) return openMeasures?.history ? undefined : 'Not defined, since there is no quorum.';
  if (historyLoss.atMost === 0) return 'Some quorum has no node that is known to keep a sound archive.';
  const names = listed(historyLoss.example.map(namerOf(result)));
  const least = counted(historyLoss.atLeast, ...unitOf(result));
  return `Every quorum has at least ${least} with a sound archive. Some quorum has only ${grouped(historyLoss.atMost)}: ${names}.`;
}

function exactShareText(share: number): string {
  return share >= 0.99995 && share < 1 ? 'over 0.9999' : String(Number(share.toPrecision(4)));
}

function liveText({ liveShare }: AnalysisResult): string | undefined {
  const shares = liveShare?.map((range) => {
    const text = range.low === range.high ? exactShareText(range.value) : estimateText(range, 'size');
    return `${text} at p = ${range.p}`;
  });
  return (
    shares &&
    `If each node fails with probability p, the expected share still in a quorum is ${shares.join(', ')}.`
  );
}

/** Without a single draw that split, or with many undecided ones, only the upper end says something. */
function forkText(result: AnalysisResult): string | undefined {
  const { forkProbability, forkEstimate, quorumIntersection } = result;
  if (quorumIntersection === 'broken') return 'The network can fork as it is, so the chance is 1.';
  const exact = forkProbability?.map(({ p, probability }) => {
    const isCertain = p === 0 || p === 1 || (probability === 0 && result.minimalSplittingSets?.count === '0');
    return `${isCertain ? probability : chanceText(probability)} at p = ${p}`;
  });
  const estimated = forkEstimate?.map((range) => {
    const isBound = range.rough ?? range.low < range.high / 10;
    const text = isBound
      ? `estimated as at most ${Number((1.05 * range.high).toPrecision(2))}`
      : estimateText(range, 'chance');
    return `${range.rough && range.high > 0.5 ? estimateText(range, 'chance') : text} at p = ${range.p}`;
  });
  const texts = exact ?? estimated;
  const [unit] = unitOf(result);
  const forked = result.settings.viewpoint === undefined ? 'it' : 'the network, whatever the viewpoint,';
  return (
    texts &&
    `If each ${unit} is Byzantine with probability p, the chance that they can fork ${forked} is ${texts.join(', ')}.`
  );
}

const TEXTS: Record<MeasureName, [topic: string, text: (result: AnalysisResult) => string | undefined]> = {
  intact: ['Intact', intactText],
  critical: ['Critical', criticalText],
  influence: ['Influence', influenceText],
  history: ['History', historyText],
  live: ['Live share', liveText],
  fork: ['Fork', forkText],
};

export function measureStatements(result: AnalysisResult): { topic: string; statement: string }[] {
  return (result.settings.measure ?? []).map((name) => {
    const [topic, textOf] = TEXTS[name];
    const reason = result.openMeasures?.[name];
    const sentences = [reason && `PARTIAL, because ${reason}.`, textOf(result)];
    return { topic, statement: sentences.filter(Boolean).join(' ') };
  });
}
