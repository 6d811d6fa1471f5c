import type { IndexedFbas } from '../../model/indexed-fbas.js';
import type { Budget, Packed } from '../kernel/node-table.js';
import type { Effort, MeasureName, MeasureResults, Range } from '../result.js';

export const FAMILIES = ['quorums', 'blocking', 'splitting'] as const;
export const GOALS = ['intersection', ...FAMILIES] as const;
export type FamilyName = (typeof FAMILIES)[number];
export type Goal = (typeof GOALS)[number];

/** Beyond this many uneven nodes, diagrams seldom finish. */
export const LARGE = 200;

export type QuorumPair = [number[], number[]];

/** What an engine is asked. Where quorums or blocking sets are sought, it has a quorum. */
export interface Problem {
  fbas: IndexedFbas;
  goals: readonly Goal[];
  failureProbabilities: readonly number[];
  intersectionCheck: 'pairwise' | 'complement';
  /** The group of each node, if families are to be merged. */
  groupOf?: readonly string[];
  /** Whether the chance of a fork is sought with the splitting sets. */
  seeksFork?: boolean;
  /** Whether that chance is wanted if it takes only a few steps. */
  welcomesFork?: boolean;
  /** A further measure to take, in place of any goals. The network may then lack a quorum. */
  measure?: MeasureName;
  seed: number;
  effort: Effort;
}

/** What the runs of an estimate have found so far. */
export interface HistogramRuns {
  effort: number;
  /** The number of minimal sets of each size, up to that of all nodes or groups. Each run's is unbiased. */
  runs: Float64Array[];
  /** Where sets were found that the runs would hardly ever draw, so that their spread says nothing. */
  isTotalDoubtful: boolean;
  doubtfulSizes: number[];
  /** The nodes that were in no set so far. */
  unmet: string[];
}

/** What is known of a measure. Each report replaces the one before, and the last one says that it is done. */
export interface Measured {
  results: MeasureResults;
  isDone: boolean;
  /** The runs that an estimate took. */
  effort?: number;
}

/** A family of sets of nodes as a ZDD, with the node that each level stands for. */
export interface NodeFamily {
  zdd: Packed;
  order: readonly number[];
}

/** Two quorums that share no node once the faulty nodes, a minimal splitting set, are deleted. */
export type Separate = (faulty: number[]) => QuorumPair | undefined;

/** How an engine passes on what it has proved. It may be stopped at any moment, so it reports early. */
export interface Findings {
  /** The engine has chosen a way that can fail where its job's fallback succeeds. */
  needsFallback(): void;
  intersection(disjointQuorums: QuorumPair | undefined): void;
  /** Some nodes that are in a minimal quorum, and some that are in none. */
  partOfTopTier(members: readonly number[], outsiders: readonly number[]): void;
  /** All minimal sets of a family. Quorums and blocking sets also settle the top tier. */
  complete(name: FamilyName, family: NodeFamily, separate?: Separate): void;
  /** All minimal sets up to a size. */
  upToSize(name: FamilyName, size: number, sets: readonly number[][]): void;
  atLeast(name: FamilyName, size: number): void;
  /** One quorum, blocking set or splitting set; not necessarily a minimal one. */
  example(name: FamilyName, set: number[], separated?: QuorumPair): void;
  haltProbability(probabilities: number[]): void;
  measured(measured: Measured): void;
  /** These alone are not proved. Each call replaces the one before. */
  haltEstimate(ranges: Range[], effort: number): void;
  forkEstimate(ranges: Range[], effort: number): void;
  groupHaltEstimate(ranges: Range[], effort: number): void;
  estimate(name: FamilyName, sampled: HistogramRuns): void;
}

export interface Allowance extends Budget {
  /** The whole time limit. Unlike the time that is left, it is the same in every run. */
  readonly seconds: number;
  secondsLeft(): number;
  /** Pauses while other engines have their turn at the cores. `spend` does so too, but this never throws. */
  readonly giveWay?: () => void;
}

/** Thrown to end an engine's work. The message is the reason that a partial result gives. */
export class GiveUp extends Error {}

export type Engine = (problem: Problem, findings: Findings, allowance: Allowance) => void | Promise<void>;
