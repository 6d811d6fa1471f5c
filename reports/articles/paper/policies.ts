import type { AnalysisResult, Family } from '../../../analysis/result.js';
import type { ExperimentData } from '../../../simulations/paper/experiments.js';
import type { PolicyRun } from '../../../simulations/paper/graph-policies.js';
import type { PaperResult } from '../../../simulations/paper/run-paper.js';
import { counted, grouped, listed } from '../../../support/text.js';
import { type Figure, type Table, tableOf, text } from '../../article.js';
import { estimateText, isUsable, repeatFlags } from '../../sentences/estimates.js';
import { histogramFigure } from '../../figures/histograms.js';
import { countText, marksNote, smallestText, topTierText } from '../../sentences/wording.js';
import { analysisColumns } from '../analysis-table.js';
import type { Chapter } from './chapter.js';
import { graphName, isOtherEdition, sourceText } from './sources.js';

const TITLES: Record<string, string> = { 'super-safe': 'Super Safe', 'ideal-open': 'Ideal Open' };
const DRAWN_SIZE = 15;

/** The graph of a run, and what the filter took from it: its findings hold only for the rest. */
function networkName(run: PolicyRun): string {
  const leftOut = run.graph.nodes - run.analysis.nodeCount;
  return leftOut > 0 ? `${graphName(run)}, without ${counted(leftOut, 'one-node quorum')}` : graphName(run);
}

export function closedFormsChapter(runs: NonNullable<ExperimentData['closed-forms']>): Chapter {
  const agreeing = runs.filter(({ agrees }) => agrees).length;
  const columns = analysisColumns((run: (typeof runs)[number]) => run.analysis);
  return {
    title: 'Super Safe and Ideal Open',
    findings: [
      `Super Safe and Ideal Open match their closed forms in ${agreeing} of ${runs.length} cases, up to ${runs.at(-1)?.nodes ?? 0} nodes.`,
    ],
    blocks: [
      text(
        'In both policies every node lists all n nodes. Super Safe needs them all, and Ideal Open needs ⌈(2n+1)/3⌉. With a threshold of t, the minimal quorums are all sets of t nodes and the minimal blocking sets all of n − t + 1. The minimal splitting sets are all sets of 2t − n nodes if t < n, and there is none if t = n. The engine ran without these formulas, so they are a check on it.',
      ),
      ...runs
        .filter(({ nodes }) => nodes === DRAWN_SIZE)
        .map(({ policy, nodes, analysis }) =>
          histogramFigure(analysis, {
            name: policy,
            title: `${TITLES[policy]} with ${nodes} nodes`,
            subtitle: 'Synthetic: this policy uses no graph.',
            caption: `Minimal sets by size under ${TITLES[policy]}.`,
          }),
        ),
      tableOf(
        'closed-forms',
        'Computed families, and whether all three histograms equal the closed forms.',
        runs,
        {
          Policy: ({ policy }) => TITLES[policy],
          ...columns,
          Agrees: ({ agrees, analysis }) => (agrees ? 'yes' : analysis.partial ? 'partial' : 'no'),
        },
      ),
    ],
  };
}

/** What sampling says of a cluster's blocking sets, as a further sentence. */
function sampledText({ minimalBlockingSets }: AnalysisResult): string {
  if (!minimalBlockingSets?.estimate) return '';
  const { count, mean } = minimalBlockingSets.estimate;
  if (count.rough) return ' Sampling was too rough to say how many minimal blocking sets it has.';
  const size = isUsable(mean) ? `, of mean size ${estimateText(mean, 'size')}` : '';
  return ` It has an estimated ${estimateText(count, 'count')} minimal blocking sets${size}, with 95% intervals in brackets.`;
}

export function allNeighborsChapter(
  runs: NonNullable<ExperimentData['all-neighbors']>,
  paper: PaperResult,
): Chapter {
  const foundText = (run: (typeof runs)[number]): string => {
    const example = run.largestCluster.minimalBlockingSets?.smallest?.example;
    return example
      ? `The smallest blocking set found on ${graphName(run)} is {${listed(example, 40)}}.`
      : `No blocking set was found on ${graphName(run)}.`;
  };
  return {
    title: 'All Neighbors',
    findings: runs.map(
      (run) =>
        `All Neighbors on ${networkName(run)}: quorum intersection ${run.analysis.quorumIntersection === 'holds' ? 'holds' : `is ${run.analysis.quorumIntersection}`}, with ${counted(run.analysis.clusters.length, 'cluster')}. The largest has ${counted(run.largestCluster.nodeCount, 'node')}, and it takes ${smallestText(run.largestCluster.minimalBlockingSets)} to halt it.${sampledText(run.largestCluster)}`,
    ),
    blocks: [
      text(
        'Each node trusts itself, its providers and its peers. Groups that peer densely can become quorums of their own, and two such clusters share no node. The largest cluster is then studied alone.',
      ),
      tableOf(
        'all-neighbors',
        'Clusters under All Neighbors. A range is a pair of proven bounds.',
        runs,
        {
          Graph: ({ key }) => key,
          'Quorum intersection': ({ analysis }) => analysis.quorumIntersection,
          Clusters: ({ analysis }) => analysis.clusters.length,
          'Largest cluster': ({ largestCluster }) => grouped(largestCluster.nodeCount),
          'Its smallest blocking set': ({ largestCluster }) =>
            smallestText(largestCluster.minimalBlockingSets),
        },
        2,
      ),
      ...runs.map((run) => {
        const found = foundText(run);
        const { minimalBlockingSets: sets, estimation } = run.largestCluster;
        if (!sets?.estimate && Object.keys(sets?.histogram ?? {}).length === 0) return text(found);
        const sampling =
          sets?.estimate && estimation ? ` Sampled as by analyze ${repeatFlags(estimation)}.` : '';
        return histogramFigure(run.largestCluster, {
          name: `all-neighbors-${run.key}`,
          title: `All Neighbors: largest cluster, ${counted(run.largestCluster.nodeCount, 'node')}`,
          subtitle: sourceText(run, paper),
          caption: `Minimal blocking sets of the largest cluster.${sampledText(run.largestCluster)} ${found}${sampling}`,
        });
      }),
    ],
  };
}

/** The paper's top tier, where it differs from ours and the data does too. */
function statedTierText(run: PolicyRun, { claims, editions }: PaperResult): string {
  const claim = claims.find(({ id }) => id === `top-tier-${run.key}`);
  return claim?.status === 'differs' && isOtherEdition(run, editions)
    ? ` The paper’s edition has other links, and a top tier of ${claim.paper}.`
    : '';
}

function histogramsOf(name: string, title: string, runs: readonly PolicyRun[], paper: PaperResult): Figure[] {
  return runs.map((run) =>
    histogramFigure(run.analysis, {
      name: `${name}-${run.key}`,
      title: `${title}: top tier of ${topTierText(run.analysis)}`,
      subtitle: sourceText(run, paper) + (name === 'higher-tier' ? statedTierText(run, paper) : ''),
      caption: `Minimal sets by size under ${title} on ${networkName(run)}. Splitting sets are those of the core.`,
    }),
  );
}

function summaryOf(name: string, title: string, runs: readonly PolicyRun[]): Table {
  return tableOf(
    name,
    `The families under ${title}.${marksNote(runs.map(({ analysis }) => analysis))}`,
    runs,
    {
      Graph: ({ key }) => key,
      ...analysisColumns(({ analysis }: PolicyRun) => analysis),
    },
  );
}

function buffersText({
  quorumIntersection,
  minimalBlockingSets,
  minimalSplittingSets,
}: AnalysisResult): string {
  if (quorumIntersection === 'no-quorum') return 'There is no quorum.';
  const blocking = `The smallest blocking set has size ${smallestText(minimalBlockingSets)}`;
  if (quorumIntersection === 'broken') return `${blocking}, and quorum intersection is broken.`;
  return `${blocking}, and the smallest splitting set ${smallestText(minimalSplittingSets)}.`;
}

function howMany(family?: Family): string {
  if (family?.complete) return countText(family);
  return isUsable(family?.estimate?.count) ? `an estimated ${countText(family)}` : 'an unknown number of';
}

export function higherTierChapter(runs: readonly PolicyRun[], paper: PaperResult): Chapter {
  return {
    title: 'Higher-Tier Neighbors',
    findings: runs.map((run) => {
      const { analysis } = run;
      const counts = `${howMany(analysis.minimalQuorums)} minimal quorums, ${howMany(analysis.minimalBlockingSets)} blocking sets and ${howMany(analysis.minimalSplittingSets)} splitting sets`;
      return `Higher-Tier Neighbors on ${networkName(run)}: a top tier of ${topTierText(analysis)}, with ${counts}${analysis.partial ? ' (partial)' : ''}. ${buffersText(analysis)}`;
    }),
    blocks: [
      text(
        'Each node trusts the neighbors that have at least twice its rank, or its peers if there are none. Where that leaves a top tier with uneven quorum sets, a few failures can bring down its weakest members and cascade from there.',
      ),
      ...histogramsOf('higher-tier', 'Higher-Tier Neighbors', runs, paper),
      summaryOf('higher-tier', 'Higher-Tier Neighbors', runs),
    ],
  };
}

export function mirroringChapter(runs: readonly PolicyRun[], paper: PaperResult): Chapter {
  const shape = ({ symmetricClusters, clusters }: AnalysisResult): string =>
    symmetricClusters.length === 1 && clusters.length === 1
      ? `a symmetric top tier, ${symmetricClusters[0].quorumSet.threshold} of ${symmetricClusters[0].nodes.length}`
      : 'no single symmetric top tier';
  return {
    title: 'Symmetry mirroring',
    findings: runs.map(
      (run) =>
        `Symmetry mirroring on ${networkName(run)}: ${run.simulation.settled ? 'it ends in' : 'it did not settle, and its last round has'} ${shape(run.analysis)}. ${buffersText(run.analysis)}`,
    ),
    blocks: [
      text(
        'Nodes choose as under Higher-Tier Neighbors, and then copy the validators of each chosen node that trusts them back, until nothing changes. The paper sketches this policy but gives no figures for it.',
      ),
      ...histogramsOf('mirroring', 'Symmetry mirroring', runs, paper),
      summaryOf('mirroring', 'symmetry mirroring', runs),
    ],
  };
}
