import type { Family } from '../../../analysis/result.js';
import { grouped } from '../../../support/text.js';
import { PAPER_YEARS, type PaperYear } from '../context.js';
import type { ExperimentData } from '../experiments.js';
import { type Claim, judge } from './claim.js';

/** What the paper states of its two graphs. */
const STATED = {
  1998: {
    nodes: 3233,
    customerLinks: 4921,
    peerLinks: 852,
    largestCluster: 355,
    oneNodeQuorums: 2,
    topTier: 15,
    blocking: 2,
  },
  2020: {
    nodes: 67_308,
    customerLinks: 133_864,
    peerLinks: 312_763,
    largestCluster: 14_339,
    oneNodeQuorums: 6,
    topTier: 36,
    blocking: 1,
  },
};

/** Runs on the stand-in have another key, and so never count. */
function runsOf(
  data: ExperimentData,
  year: PaperYear,
): {
  all?: NonNullable<ExperimentData['all-neighbors']>[number];
  tiered?: NonNullable<ExperimentData['higher-tier']>[number];
} {
  return {
    all: data['all-neighbors']?.find(({ key }) => key === year),
    tiered: data['higher-tier']?.find(({ key }) => key === year),
  };
}

/** CAIDA revises its files. The link counts tell whether this one is the paper's. */
export function editionNote(data: ExperimentData, year: PaperYear): string | undefined {
  const { all, tiered } = runsOf(data, year);
  const graph = (all ?? tiered ?? data.mirroring?.find(({ key }) => key === year))?.graph;
  const stated = STATED[year];
  if (!graph || (graph.customerLinks === stated.customerLinks && graph.peerLinks === stated.peerLinks))
    return undefined;
  const links = ({ customerLinks, peerLinks }: typeof stated | typeof graph): string =>
    `${grouped(customerLinks)} customer and ${grouped(peerLinks)} peer links`;
  return `The ${year} file is another edition than the paper’s: it has ${links(graph)}, where the paper has ${links(stated)}.`;
}

function provedSmallest(family?: Family): number | undefined {
  return family?.smallest?.atLeast === family?.smallest?.atMost ? family?.smallest?.atMost : undefined;
}

function countOfSize(family: Family | undefined, size: number): number | undefined {
  return family && (family.complete || family.completeUpToSize >= size)
    ? Number((family.histogram as Partial<Family['histogram']>)[size] ?? 0)
    : undefined;
}

// What we take "a large number" to mean.
const MANY = 100;

export function graphClaims(data: ExperimentData, years: readonly string[]): Claim[] {
  return PAPER_YEARS.flatMap((year) => {
    const { all, tiered } = runsOf(data, year);
    const [stated, graph] = [STATED[year], (all ?? tiered)?.graph];
    const judging = {
      ifDiffers:
        editionNote(data, year) &&
        `The ${year} file is another edition than the paper’s, as its link counts show.`,
      ifMissing: years.includes(year) ? undefined : `Needs CAIDA’s ${year} graph.`,
    };
    const claim = (
      id: string,
      text: string,
      paper: string | number,
      measured?: string | number,
      holds?: boolean,
    ): Claim => judge(`${id}-${year}`, `${year}, ${text}`, paper, measured, { ...judging, holds });
    const intersection = all?.analysis.quorumIntersection;
    const singles = countOfSize(tiered?.wholeNetwork?.minimalSplittingSets, 1);
    return [
      claim('nodes', 'graph: autonomous systems', stated.nodes, graph?.nodes),
      claim('customer-links', 'graph: customer links', stated.customerLinks, graph?.customerLinks),
      claim('peer-links', 'graph: peer links', stated.peerLinks, graph?.peerLinks),
      claim(
        'all-neighbors-intersection',
        'All Neighbors: quorum intersection',
        'broken',
        intersection === 'unknown' ? undefined : intersection,
      ),
      claim(
        'all-neighbors-cluster',
        'All Neighbors: largest quorum within a cluster',
        stated.largestCluster,
        all?.largestCluster.nodeCount,
      ),
      year === '1998' &&
        claim(
          'all-neighbors-blocking',
          'All Neighbors: smallest blocking set of that cluster',
          3,
          provedSmallest(all?.largestCluster.minimalBlockingSets),
        ),
      claim(
        'one-node-quorums',
        'Higher-Tier: one-node quorums',
        stated.oneNodeQuorums,
        tiered && tiered.graph.nodes - tiered.analysis.nodeCount,
      ),
      claim('top-tier', 'Higher-Tier: top tier size', stated.topTier, tiered?.analysis.topTier?.length),
      claim(
        'smallest-blocking',
        'Higher-Tier: smallest blocking set',
        stated.blocking,
        provedSmallest(tiered?.analysis.minimalBlockingSets),
      ),
      year === '2020' &&
        claim(
          'single-blockers',
          'Higher-Tier: nodes that block on their own',
          1,
          countOfSize(tiered?.analysis.minimalBlockingSets, 1),
        ),
      year === '1998' &&
        claim(
          'single-splitters',
          'Higher-Tier: nodes that on their own split some part off',
          `many (we ask for ${MANY})`,
          singles,
          (singles ?? 0) >= MANY,
        ),
    ].filter((each) => each !== false);
  });
}
