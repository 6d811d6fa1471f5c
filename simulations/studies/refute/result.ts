import type { QuorumSet } from '../../../model/quorum-set.js';
import type { Params } from '../../../support/parameters.js';
import type { GraphRecord } from '../../simulator/graph-input.js';
import type { SimulationRecord } from '../../simulator/simulate.js';

export interface Counterexample {
  nodeCount: number;
  directed: boolean;
  /** From who trusts to who is trusted. In an undirected graph, each edge is listed once. */
  edges: [from: string, to: string][];
  /** The condition that is broken. */
  condition: string;
  /** As in an analysis's `requirements`. It is empty for `settles`. */
  witness: string[][];
  /** Whether the whole top tier is known, so that a witness about its size is exact. */
  isTopTierKnown: boolean;
  /** The network that the policy made. `leftOut` marks a one-node quorum that the analysis left out. */
  nodes: { id: string; quorumSet?: QuorumSet; leftOut?: true }[];
  simulation: SimulationRecord;
  /** For a drawn graph: where it came from, and whether shrinking showed that no node or edge can go. */
  shrunk?: { seed: number; fromNodes: number; fromEdges: number; minimal: boolean };
  /** The shell command that shows the failure again. The command line adds it, as it knows the edge list's path. */
  command?: string;
}

/** Counts of graphs. One that fails, or that was cut short, is in none of them. */
export interface Coverage {
  /** Those on which every run met every condition. */
  passed: number;
  /** Those on which an analysis left a condition open. */
  undecided: number;
  /** Of those that passed: the ones that ran once for each seed. */
  seeded: number;
  /** Of those that passed: the ones on which a run left no quorum, which does not break intersection. */
  withoutQuorum: number;
  /** Of those that passed: the ones on which one-node quorums were left out. */
  withOneNodeQuorums: number;
  /** Of those that passed: the ones on which a run did not settle, and was judged by its last state. */
  unsettled: number;
}

/** The document that `refute --json` prints. */
export interface RefutationResult {
  formatVersion: 1;
  kind: 'refutation';
  version: string;
  /** The policy's name. */
  policy: string;
  /** The policy's file, if it has one. */
  inputs: GraphRecord[];
  settings: {
    /** The policy as it was given: a name or a path. */
    policy: string;
    require: string[];
    directed: boolean;
    graph?: string;
    minNodes: number;
    seeds: number[];
    ignoreOneNodeQuorums: boolean;
    timeLimit: number;
    threshold?: number;
    ranking?: string;
    params?: Params;
    maxRounds?: number;
  };
  /** Set if `settings.graph` is a file, and no generator. */
  isOfFile?: true;
  refuted: boolean;
  /** No graph of 2 up to so many nodes fails, in the labelling and with the seeds tried. 0 if graphs were drawn or sizes skipped. */
  exhaustedUpTo: number;
  /** Whether a limit or an undecided graph kept the search from what was asked for. */
  partial: boolean;
  stoppedBy?: 'time-limit' | 'interrupt';
  coverage: Coverage;
  /** For each size that was begun: how many graphs there are, and how many of them passed. */
  sizes: { nodeCount: number; graphs: number; passed: number }[];
  counterexample?: Counterexample;
}
