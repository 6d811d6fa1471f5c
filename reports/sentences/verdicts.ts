import type { AnalysisResult, Family } from '../../analysis/result.js';
import { counted, grouped, listed } from '../../support/text.js';
import { causesOf, hidesClusters } from './causes.js';
import { estimateText } from './estimates.js';
import { formerCoreText, misledInTopTierText, onlyCoreHolds, withFormerCore } from './former-core.js';
import { measureStatements } from './measures.js';
import { boundsText, exactChanceText, namerOf, quorumNoun, unitOf } from './wording.js';

export interface Verdict {
  topic: string;
  statement: string;
  /** Sentences without which the statement would mislead. */
  causes?: string[];
  details: string[];
}

const MOST_ROUNDS = 4;

/** Without intersection, a few small quorums make a network look hard to halt. */
export const HALT_CAVEAT =
  'A halt must stop every quorum, however small; most nodes may be stuck well before.';

function riskText(
  lead: string,
  result: AnalysisResult,
  haltProbability: AnalysisResult['haltProbability'] = [],
  haltEstimate: AnalysisResult['haltEstimate'] = [],
): string | undefined {
  const exact = haltProbability.map((each) => `${exactChanceText(each, result)} at p = ${each.p}`);
  if (exact.length > 0) return `${lead} ${exact.join(', ')}.`;
  const usable = haltEstimate.filter(({ rough }) => !rough);
  const rough = haltEstimate.filter(({ rough }) => rough).map(({ p }) => p);
  const estimates = usable.map((range) => `${estimateText(range, 'chance')} at p = ${range.p}`);
  const unknown = `too rough to estimate at p = ${rough.join(', ')}.`;
  if (usable.length === 0) return rough.length > 0 ? `${lead} ${unknown}` : undefined;
  return `${lead} estimated as ${estimates.join(', ')}.${rough.length > 0 ? ` It is ${unknown}` : ''}`;
}

function aloneInTopTierText({ oneNodeQuorums, settings }: AnalysisResult): string {
  if (!oneNodeQuorums || settings.mergeBy !== undefined) return '';
  return ` That includes ${counted(oneNodeQuorums.nodes.length, 'one-node quorum')}.`;
}

/** What a result means, in sentences for someone who has not read the paper. */
export function verdictsOf(result: AnalysisResult): Verdict[] {
  const nameOf = namerOf(result);
  const names = (ids: readonly string[], most?: number): string => listed(ids.map(nameOf), most);
  const unit = unitOf(result);
  const {
    quorumIntersection,
    disjointQuorums,
    topTier,
    topTierBounds,
    minimalBlockingSets: blocking,
    minimalSplittingSets: splitting,
    formerCore,
  } = withFormerCore(result);
  const viewpoint = result.settings.viewpoint === undefined ? undefined : nameOf(result.settings.viewpoint);
  const isViewpoint = (id: string): number => Number(id === result.settings.viewpoint);
  const sides = (pair: string[][] = []): string[] =>
    pair.map((side, i) => {
      const viewpointFirst = side.toSorted((a, b) => isViewpoint(b) - isViewpoint(a));
      return `${i === 0 ? 'one quorum' : 'the other'}: ${names(viewpointFirst, 6)}`;
    });
  // What follows a set of groups is told in nodes, and not every node of those groups need be at fault.
  const throughNodes = (ids?: readonly string[]): string[] =>
    result.settings.mergeBy !== undefined && ids ? [`through these nodes: ${names(ids)}`] : [];

  const howMany = ({ smallest }: Family, effect: string): string => {
    if (!smallest) return `No set of ${viewpoint === undefined ? '' : 'other '}${unit[1]} can ${effect}.`;
    const { atLeast, atMost, example } = smallest;
    if (atLeast === atMost && example) return `${counted(atMost, ...unit)} can ${effect}: ${names(example)}.`;
    if (atLeast === 0 && !example) return `It is not known how many ${unit[1]} can ${effect}.`;
    const found = example
      ? ` These ${grouped(example.length)} do: ${names(example)}.`
      : ' No set that does was found.';
    return `It takes ${boundsText(smallest)} ${unit[1]} to ${effect} (partial).${found}`;
  };

  const statement = {
    holds: hidesClusters(result)
      ? 'Only within the kept cluster: every two of its quorums share a node.'
      : 'Yes: every two quorums share a node (quorum intersection holds).',
    broken: 'No: two quorums share no node, so the network can fork without any further fault.',
    'no-quorum': 'There is no quorum, so the network can decide nothing.',
    unknown: result.requirements?.every(({ condition }) => condition !== 'intersection')
      ? 'Not decided: quorum intersection is not among the conditions.'
      : 'Unknown: the analysis stopped before it decided quorum intersection.',
  }[quorumIntersection];
  const misled = formerCore?.misled ?? [];
  const verdicts: Verdict[] = [
    {
      topic: 'Safe?',
      statement: formerCoreText(result) ?? statement,
      causes: causesOf(result),
      details: [
        ...(onlyCoreHolds(result) && misled.length > 0
          ? []
          : sides(formerCore?.disjointQuorums ?? disjointQuorums)),
        ...(misled.length > 0 ? [`can be misled: ${names(misled, 6)}`] : []),
      ],
    },
  ];
  const withMisled = misledInTopTierText(result) + aloneInTopTierText(result);
  if (topTier?.length)
    verdicts.push({
      topic: 'Top tier',
      statement: `${counted(topTier.length, ...unit)}: ${names(topTier, 15)}.${withMisled}`,
      details: [],
    });
  if (topTierBounds) {
    const { known } = topTierBounds;
    const members = known.length > 0 ? ` Known to be in it: ${names(known)}.` : '';
    const size = `${boundsText(topTierBounds)} ${unit[topTierBounds.atMost === 1 ? 0 : 1]}`;
    verdicts.push({
      topic: 'Top tier',
      statement: `${size} (proven bounds).${members}${withMisled}`,
      details: [],
    });
  }
  if (blocking?.smallest?.atMost === 0) {
    if (viewpoint !== undefined)
      verdicts.push({
        topic: 'Halting',
        statement: `${viewpoint} is stuck: it is in no quorum of honest, running nodes.`,
        details: [],
      });
    else if (quorumIntersection !== 'no-quorum')
      verdicts.push({
        topic: 'Halting',
        statement: 'The Byzantine nodes halt it if they keep silent.',
        details: [],
      });
  } else if (blocking) {
    const rounds = blocking.cascade?.slice(1) ?? [];
    const details = rounds
      .slice(0, MOST_ROUNDS)
      .map((round, i) => `round ${i + 1} takes down ${names(round, 5) || 'only nodes outside the core'}`);
    if (rounds.length > MOST_ROUNDS)
      details.push(`${counted(rounds.length - MOST_ROUNDS, 'more round')} until none is left`);
    const isSplit = quorumIntersection === 'broken' && !onlyCoreHolds(result);
    const caveat = isSplit && viewpoint === undefined ? ` ${HALT_CAVEAT}` : '';
    verdicts.push({
      topic: 'Halting',
      statement: howMany(blocking, `halt ${viewpoint ?? 'it'}`) + caveat,
      details: [...throughNodes(blocking.cascade?.at(0)), ...details],
    });
    const outcome =
      viewpoint === undefined ? 'the chance of a halt is' : `the chance that ${viewpoint} is stuck is`;
    const ofNodes = `If each ${viewpoint === undefined ? '' : 'other '}node fails with probability p, ${outcome}`;
    const spared = viewpoint === undefined ? '' : ` but ${viewpoint} itself runs`;
    const ofGroups = `If each ${unit[0]} fails as a whole with probability p${spared}, ${outcome}`;
    const risks = [
      riskText(ofNodes, result, result.haltProbability, result.haltEstimate),
      riskText(ofGroups, result, result.groupHaltProbability, result.groupHaltEstimate),
    ].filter(Boolean);
    if (risks.length > 0 && blocking.smallest)
      verdicts.push({ topic: 'Risk', statement: risks.join(' '), details: [] });
  }
  if (splitting && viewpoint !== undefined) {
    const statement =
      splitting.smallest?.atMost === 0
        ? `${viewpoint} can disagree with a quorum that it reaches without any further fault.`
        : howMany(splitting, `split ${viewpoint} from a quorum that it reaches`);
    verdicts.push({ topic: 'Splitting', statement, details: sides(splitting.separates?.quorums) });
  } else if (
    splitting &&
    splitting.smallest?.atMost !== 0 &&
    (quorumIntersection !== 'no-quorum' || splitting.scope === 'all')
  ) {
    const core = formerCore?.quorumIntersection === 'no-quorum' ? 'the misled nodes' : 'its core';
    const effect = splitting.scope === 'core' ? `split ${core}` : 'split some part off';
    verdicts.push({
      topic: 'Splitting',
      statement: howMany(splitting, effect),
      details: [...throughNodes(splitting.separates?.faulty), ...sides(splitting.separates?.quorums)],
    });
  }
  const ofCore = formerCore?.minimalSplittingSets;
  // Those of the whole network are then only the empty set.
  if (ofCore && ofCore !== splitting && onlyCoreHolds(result) && viewpoint === undefined)
    verdicts.push({
      topic: 'Splitting',
      statement: howMany(ofCore, 'split its core'),
      details: sides(ofCore.separates?.quorums),
    });
  for (const each of measureStatements(result)) {
    // The chance of a fork stands beside that of a halt.
    const risk = each.topic === 'Fork' ? verdicts.findIndex(({ topic }) => topic === 'Risk') : -1;
    verdicts.splice(risk < 0 ? verdicts.length : risk + 1, 0, { ...each, details: [] });
  }
  return verdicts;
}

/** The network that was analyzed, and under which assumptions. */
export function networkText(result: AnalysisResult): string {
  const { nodeCount, clusters, symmetricClusters, unknownQuorumSets } = result;
  const sizes = clusters.toSorted((a, b) => b.size - a.size).map(({ size }) => grouped(size));
  const isSymmetric = clusters.length > 0 && symmetricClusters.length === clusters.length;
  const core =
    clusters.length === 0
      ? 'no cluster'
      : `${counted(clusters.length, `${isSymmetric ? 'symmetric ' : ''}cluster`)} of ${listed(sizes, 5)}`;
  const cause = result.formerCore?.misled.length ? ' once the Byzantine nodes are deleted' : '';
  const unknown = unknownQuorumSets
    ? ` No quorum set is known for ${counted(unknownQuorumSets, 'node')}.`
    : '';
  return [`${counted(nodeCount, 'node')}, with ${core}${cause}.${unknown}`, ...assumptionsOf(result)].join(
    ' ',
  );
}

/** Whatever sets a result apart from that of the plain network, in sentences. */
export function assumptionsOf(result: AnalysisResult): string[] {
  const { settings, oneNodeQuorumsLeftOut = 0, reportedDown = [], ungrouped = [] } = result;
  const without = [
    settings.onlyValidating ? 'nodes that do not validate' : settings.ignoreInactiveNodes && 'inactive nodes',
    oneNodeQuorumsLeftOut > 0 && counted(oneNodeQuorumsLeftOut, 'one-node quorum'),
  ].filter(Boolean);
  const otherClusters = result.largestClusterLeftOut?.clusters;
  const others = otherClusters ? `, without ${counted(otherClusters, 'other cluster')}` : '';
  const assumed = (label: string, ids: readonly string[] = []): string | false =>
    ids.length > 0 && `${label}: ${listed(ids.map(namerOf(result)))}.`;
  return [
    result.origin?.settled === false && 'From a simulation that did not settle.',
    without.length > 0 && `Without ${without.join(' and ')}.`,
    settings.largestCluster && `Only the largest cluster${others}.`,
    settings.mergeBy !== undefined && `Merged by ${settings.mergeBy}.`,
    ungrouped.length > 0 &&
      `${counted(ungrouped.length, 'node')} of unknown ${unitOf(result)[0]} counted as one each.`,
    reportedDown.length > 0 &&
      `${counted(reportedDown.length, 'node')} reported down, but counted as running.`,
    assumed('With another quorum set', Object.keys(settings.quorumSets ?? {})),
    assumed('Viewpoint', settings.viewpoint === undefined ? [] : [settings.viewpoint]),
    assumed(`In no ${quorumNoun(result)}`, result.inNoQuorum),
    assumed('Crashed', settings.crashed),
    assumed('Byzantine', settings.byzantine),
  ].filter((each) => typeof each === 'string');
}
