import type { Quantity } from '../../../measures/quantity.js';
import type { Params } from '../../../support/parameters.js';
import type { GraphRecord } from '../../simulator/graph-input.js';
import type { SimulationRecord } from '../../simulator/simulate.js';
import type { Buffers } from '../buffers.js';
import type { Everyone } from '../everyone.js';
import type { Counterexample, RefutationResult } from '../refute/result.js';
import type { CapturePoint } from '../scenarios/capture-cell.js';
import type { PlainOptions } from '../study-cell.js';
import type { StudySettings } from '../study.js';
import type { Rollout } from '../rollout/rollout.js';

export const TRIALS = ['fresh', 'carried', 'sybil', 'capture', 'refute'] as const;
export type Trial = (typeof TRIALS)[number];

export interface ScoredGraph {
  /** Its file's base name, unless another graph has the same. */
  name: string;
  /** As it was given. */
  source: string;
  date?: string;
  heldOut?: true;
}

/** What is known of a network besides the buffers of its core. */
export interface Structure {
  nodes: number;
  /** How many there are, whether or not they were left out. */
  oneNodeQuorums: number;
  /** Of the nodes as simulated, with no filter. */
  everyone: Omit<Everyone, 'liveShare'>;
  clusterCount: number;
  /** The first few, the main one first, each with the first few members of its largest quorum. */
  clusters: { size: number; members: string[] }[];
  /** If there are several clusters: the buffers of the one with the largest quorum, on its own. */
  mainCluster?: Buffers;
}

/** One policy on one graph, with one seed. */
export interface GraphRun extends Structure {
  graph: string;
  simulation: SimulationRecord;
  buffers: Buffers;
  /** If intersection is broken. */
  disjointQuorums?: [string[], string[]];
}

export interface CarriedRun extends GraphRun {
  /** Against the top tier on the graph before. Absent on the first. */
  turnover?: { entered: Quantity; left: Quantity };
  /** The worst mix with the network on the graph before. */
  rollout?: Rollout;
  /** A fresh start on the same graph. */
  fresh: Buffers;
}

/** The worst ratio on any graph, as proven bounds, and the graph with the worst bound. */
export interface WorstRatio extends Quantity {
  graph: string;
}

/** Graphs by their names. With several seeds, a graph is listed if any seed puts it there. */
export interface Tally {
  graphs: number;
  forks: string[];
  noQuorum: string[];
  /** A limit left intersection open, or the run was stopped before it. */
  undecided: string[];
  failed: string[];
  unsettled: string[];
  /** The main cluster's smallest sets over those of the last policy, at their lowest. */
  againstLast?: { policy: string; blocking?: WorstRatio; splitting?: WorstRatio };
  /** Carried over fresh: the top tier at its highest, and the smallest splitting set at its lowest. */
  againstFresh?: { topTier?: WorstRatio; splitting?: WorstRatio };
}

/** The tally is of the graphs that are not held out. The runs are of all. */
export interface GraphTrial<Run extends GraphRun> extends Tally {
  heldOut?: Tally;
  runs: Run[];
}

export interface SybilPoint {
  graph: string;
  attacker: string;
  rank: number;
  sybils: number;
  /** How many honest nodes came to name a Sybil. */
  namedBy: number;
  /** How many Sybils the honest nodes of the main cluster rely on, other than through the attacker. */
  sybilsInCluster: number;
  /** The main cluster without the attack. */
  before: Buffers;
  /** These count the honest nodes that the attack still needs, so 0 means that it succeeds. */
  buffers: Buffers;
  settled: boolean;
}

export interface AttackTrial<Point> {
  graphs: number;
  failed: string[];
  points: Point[];
}

export interface RefuteTrial {
  refuted: boolean;
  /** The smallest of those that the searches found. */
  counterexample?: Counterexample;
  /** Undirected graphs, and then directed ones. */
  searches: RefutationResult[];
}

/** What a policy read in all turns of a run on one graph. */
export interface LooksAt {
  graph: string;
  reach: 'neighbors' | 'further' | 'all';
  /** For `further`: at most so many steps away, along links or quorum sets. Absent if it asked about a node that no step led to. */
  steps?: number;
  /** If the policy shares work between turns: `steps` is the most in so many turns that ran without it. */
  sampledTurns?: number;
  /** The parts of the context that it used, such as `rank`. */
  uses: string[];
  /** If not, it may hand on what one node has read to another, which is not seen. */
  stateless: boolean;
  /** Whether chance or the order of turns could matter in that run. */
  dependsOnSeed: boolean;
}

export interface PolicyScore {
  policy: string;
  /** As it was given: a name or a path. */
  source: string;
  /** Those of the given parameters that it or the ranking has a use for. */
  params: Params;
  /** Whether chance or the order of turns could matter in some run. */
  dependsOnSeed: boolean;
  looksAt?: LooksAt;
  fresh?: GraphTrial<GraphRun>;
  carried?: GraphTrial<CarriedRun>;
  sybil?: AttackTrial<SybilPoint>;
  capture?: AttackTrial<CapturePoint & { graph: string }> & { sybils: number };
  refute?: RefuteTrial;
}

export interface TrialFailure {
  policy: string;
  trial: Trial | 'looks-at';
  graph?: string;
  message: string;
}

/** The document that `compare --json` prints for several graphs or a trial. */
export interface ScorecardResult {
  formatVersion: 1;
  kind: 'scorecard';
  version: string;
  /** The graphs, and then the files of policies, of the ranking and of attributes. */
  inputs: GraphRecord[];
  settings: StudySettings & { trials: Trial[]; holdOut?: number; options: PlainOptions };
  /** By date, if all have one. */
  graphs: ScoredGraph[];
  /** One entry for each policy, in the order given. */
  scorecard: PolicyScore[];
  failures: TrialFailure[];
  /** Whether a limit left some value as bounds, or a search short. */
  partial: boolean;
  /** If the run was stopped: the work that is missing. */
  unfinished?: string[];
}
