import type { Origin } from '../model/fbas.js';
import type { QuorumSet } from '../model/quorum-set.js';

export type Intersection = 'holds' | 'broken' | 'no-quorum' | 'unknown';

/** Proven bounds on the size of a family's smallest set. `example` has `atMost` members. */
export interface Smallest {
  atLeast: number;
  atMost?: number;
  example?: string[];
}

/** An estimate and its 95% interval. */
export interface Range {
  value: number;
  low: number;
  high: number;
  /** The runs disagree too much to vouch for the value. `low` and `high` then rest on proofs, and are far apart. */
  rough?: true;
}

/** What sampling says of a family that could not be counted. */
export interface FamilyEstimate {
  count: Range;
  mean: Range;
  /**
   * For each size at which a set was seen. A size that is missing beyond `completeUpToSize` was not seen,
   * and may have sets all the same. Up to that size, the exact counts stand here too.
   */
  histogram: Record<string, Range>;
}

/** How many runs each estimate took. */
export type Effort = Partial<Record<'halt' | 'quorums' | 'blocking' | 'groupHalt' | 'live' | 'fork', number>>;

interface FamilyBase {
  /** How many sets there are of each size, as decimal strings. */
  histogram: Record<string, string>;
  /** Absent if the family is known to be empty. */
  smallest?: Smallest;
  /** With `list`: the sets, smallest first. */
  sets?: string[][];
}

export interface CompleteFamily extends FamilyBase {
  complete: true;
  /** Exact, as a decimal string. */
  count: string;
  /** The mean size, to three decimals. Absent if the family is empty. */
  mean?: number;
  estimate?: undefined;
  /** The share of the sets that each node is in, highest first. */
  shares: { id: string; share: number }[];
}

export interface PartialFamily extends FamilyBase {
  complete: false;
  reason: string;
  /** The histogram is exact up to this size, and holds nothing beyond. */
  completeUpToSize: number;
  count?: undefined;
  mean?: undefined;
  estimate?: FamilyEstimate;
}

export type Family = CompleteFamily | PartialFamily;

export type FamilyKey = 'minimalQuorums' | 'minimalBlockingSets' | 'minimalSplittingSets';

/** What is proved of a condition. */
export interface Requirement {
  condition: string;
  status: 'met' | 'unmet' | 'open';
  /**
   * If it is unmet: two disjoint quorums; or else one set, which is too small a blocking or splitting set,
   * the top tier as far as it is known, or two of its nodes whose quorum sets differ.
   */
  witness?: string[][];
}

export type MeasureName = 'intact' | 'critical' | 'influence' | 'history' | 'live' | 'fork';

/** The further measures. They are of the whole network, also where there is a viewpoint. */
export interface MeasureResults {
  /** Not given for a network that lacks intersection even without the faults. */
  intactNodes?: string[];
  criticalGroups?: string[][];
  /** In place of `criticalGroups`: those found before a limit was reached. */
  someCriticalGroups?: string[][];
  /** For each member of the top tier. In a merged result the players are the groups. */
  influence?: Record<string, { shapleyShubik: number; banzhaf: number }>;
  /** In place of `influence`, where that is out of reach: for each node or group that can be in a minimal quorum. */
  influenceEstimate?: Record<string, { shapleyShubik: Range; banzhaf: Range }>;
  /** The fewest nodes, or groups, with a sound archive in any quorum. Not given without a quorum. */
  historyLoss?: Required<Smallest>;
  /** The expected share of all nodes that stay in a quorum. Where `low` equals `high`, it is exact. */
  liveShare?: (Range & { p: number })[];
  /** The chance that the Byzantine nodes contain a splitting set, if each node, or else each group, is one with probability p. */
  forkProbability?: { p: number; probability: number }[];
  /** In place of `forkProbability`, where that is out of reach. */
  forkEstimate?: (Range & { p: number })[];
}

/** The document that `analyze --json` prints. Parts that were not asked for, or are not known, are absent. */
export interface AnalysisResult extends MeasureResults {
  formatVersion: 1;
  kind: 'analysis';
  /** Where the network came from, if from a file. */
  input?: Provenance;
  /** How it was simulated, if its file says so. */
  origin?: Origin;
  /** In the report of a command: what it calls the network, and the version that computed it. */
  title?: string;
  version?: string;
  /** There too, if it is partial: the engine and the limits that it had. */
  method?: { engine: string; timeLimit: number; memoryLimit: number };
  settings: AnalysisSettings;
  /** Whether a limit or an interruption left a question open. */
  partial: boolean;
  /** After filters. */
  nodeCount: number;
  /** How many nodes that filter removed, if it was on. */
  oneNodeQuorumsLeftOut?: number;
  /** How many of the `nodeCount` nodes have no known quorum set, if any. They are in no quorum. */
  unknownQuorumSets?: number;
  /** If intersection is broken and some nodes are a quorum on their own: those, and what holds without them. */
  oneNodeQuorums?: { nodes: string[]; without: { quorumIntersection: Intersection; clusters: number } };
  /**
   * With `largestCluster`: how many other clusters there were, their nodes, and how many nodes have a quorum
   * without the kept cluster. With any other cluster, the whole network lacks intersection.
   */
  largestClusterLeftOut?: { clusters: number; clusterNodes: string[]; inOtherQuorums: number };
  /** If there is no quorum: the faults or the filter that took the last one, or the nodes that too little is known of. */
  noQuorumCause?: {
    cause: 'byzantine' | 'crashed' | 'one-node-quorums' | 'down' | 'unknown-quorum-sets';
    nodes: string[];
  };
  /** Nodes that the result counts on, although they are reported to be down: no filter took them. */
  reportedDown?: string[];
  /** Of the viewpoint and the nodes with another quorum set: those that are in no quorum. */
  inNoQuorum?: string[];
  clusters: { size: number; largestQuorum: number }[];
  /** Clusters whose nodes all have one quorum set. */
  symmetricClusters: { nodes: string[]; quorumSet: QuorumSet }[];
  quorumIntersection: Intersection;
  disjointQuorums?: [string[], string[]];
  topTier?: string[];
  /** In place of `topTier`: proven bounds on its size, and the members that are known. */
  topTierBounds?: { atLeast: number; atMost: number; known: string[] };
  minimalQuorums?: Family;
  minimalBlockingSets?: Family & {
    /** Who falls in which round when the smallest example fails. Round 0 holds the failing nodes. */
    cascade?: string[][];
  };
  minimalSplittingSets?: Family & {
    scope: 'core' | 'all';
    /** The nodes of the smallest example, and two quorums that share no node once those are deleted. */
    separates?: { faulty: string[]; quorums: [string[], string[]] };
  };
  /** With Byzantine nodes: safety among only those honest nodes that are the core without any fault. */
  formerCore?: {
    nodes: string[];
    /** The honest nodes to which the Byzantine ones give a quorum that has none of `nodes`. */
    misled: string[];
    quorumIntersection: Intersection;
    disjointQuorums?: [string[], string[]];
    minimalSplittingSets?: AnalysisResult['minimalSplittingSets'];
  };
  /** The chance that no quorum is left if each node fails independently with probability p. */
  haltProbability?: { p: number; probability: number }[];
  /** In place of `haltProbability`, where that is out of reach. */
  haltEstimate?: (Range & { p: number })[];
  /** In a merged result: the same two, if each group fails as a whole. */
  groupHaltProbability?: { p: number; probability: number }[];
  groupHaltEstimate?: (Range & { p: number })[];
  /** The measures that were not finished, each with the reason. */
  openMeasures?: Partial<Record<MeasureName, string>>;
  /** If there is any estimate: the options that repeat it. */
  estimation?: { seed: number; effort: Effort };
  /** One for each condition of `require`. */
  requirements?: Requirement[];
  /** In a merged result the top tier and all families hold the names of these groups. */
  groups?: { name: string; nodes: string[] }[];
  /** Those of the groups that are only a node whose group is not known. */
  ungrouped?: string[];
  /** Readable names for the ids in this result, where the network has them. */
  names?: Record<string, string>;
  /** Whom each top-tier node names, among the top tier, if that has at most 100 nodes. */
  topTierGraph?: { id: string; trusts: string[] }[];
}

/** The options that shape a result. */
export interface AnalysisSettings {
  ignoreInactiveNodes?: boolean;
  /** Leaves out the nodes that are inactive or reported not to validate. */
  onlyValidating?: boolean;
  ignoreOneNodeQuorums?: boolean;
  largestCluster?: boolean;
  mergeBy?: string;
  crashed?: readonly string[];
  byzantine?: readonly string[];
  /** Quorum sets that take the place of these nodes' own. A new id adds a node. */
  quorumSets?: Readonly<Record<string, QuorumSet>>;
  /** A node, by id or name. The three families and the chance of a halt are then its own. */
  viewpoint?: string;
  /** Further measures to take. */
  measure?: readonly MeasureName[];
}

export interface Provenance {
  name: string;
  sha256: string;
}
