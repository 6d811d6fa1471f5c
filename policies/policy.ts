import type { AbstractGraph } from 'graphology-types';
import type { Attributes } from '../model/attributes.js';
import { Numbering } from '../model/numbering.js';
import type { QuorumSet } from '../model/quorum-set.js';
import type { Parameter, Parameters, Params } from '../support/parameters.js';

/** What the trust graph tells policies and rankings. */
export interface GraphContext {
  /** The nodes that have an edge to a node. A neighbor that is among them is a peer, and any other a provider. */
  readonly trustedBy: (id: string) => readonly string[];
  /** What the graph's file or `--attributes` says of a node. Empty if nothing. */
  readonly attributesOf: (id: string) => Attributes;
  /** The same for the edge from one node to another, such as its `weight`. */
  readonly linkAttributes: (from: string, to: string) => Attributes;
}

/** What a node knows when it configures itself. It can be destructured. */
export interface PolicyContext extends GraphContext {
  /** The node whose turn it is. */
  readonly node: string;
  /** All nodes that have joined so far. */
  readonly nodes: readonly string[];
  readonly params: Params;
  /** The nodes that a node has an edge to in the trust graph. */
  readonly neighbors: (id: string) => readonly string[];
  /** A node's score under the chosen ranking; higher is more important. */
  readonly rank: (id: string) => number;
  /** A node's current quorum set. Before its first turn it names nobody and cannot be satisfied. */
  readonly quorumSetOf: (id: string) => QuorumSet;
  /** Seeded and uniform in [0, 1). A node draws the same numbers in each of its turns, so that runs can settle. */
  readonly random: () => number;
  /** The threshold for so many entries: ⌈(2n+1)/3⌉, unless the run sets a share. */
  readonly thresholdFor: (entries: number) => number;
  /** The trust graph in graphology, built on first use. */
  readonly graph: AbstractGraph;
}

/** The functions of a context that are asked about nodes. */
export const NODE_FUNCTIONS = [
  'neighbors',
  'trustedBy',
  'rank',
  'quorumSetOf',
  'attributesOf',
  'linkAttributes',
] as const;
export const CONTEXT_FUNCTIONS = [...NODE_FUNCTIONS, 'thresholdFor', 'random'] as const;

/** A policy for quorum set configuration: how one node chooses its quorum set. */
export interface Policy {
  readonly name: string;
  readonly description?: string;
  /** Declared parameters are checked and get their defaults. Without this key, any are passed on. */
  readonly parameters?: Parameters;
  /**
   * Promises that `configure` depends on its context alone, so that a turn can be left out while the quorum sets
   * that it read stay the same. For a file that only defines constants and functions, this is found out.
   */
  readonly stateless?: boolean;
  configure(context: PolicyContext): QuorumSet;
}

/** A quorum set as a policy may return it: one with inner sets needs no validators. */
export type Choice = { readonly threshold: number } & (
  | { readonly validators: readonly string[]; readonly innerQuorumSets?: readonly Choice[] }
  | { readonly validators?: readonly string[]; readonly innerQuorumSets: readonly Choice[] }
);

/** The default export of a policy file, with the types of its parameters, as in `PolicyFile<{ size: number }>`. */
export interface PolicyFile<Values = Params> extends Omit<Policy, 'parameters' | 'configure'> {
  readonly parameters?: { readonly [Name in keyof Values]: Parameter & { default: Values[Name] } };
  configure(context: Omit<PolicyContext, 'params'> & { readonly params: Readonly<Values> }): Choice;
}

export function flatQuorumSet(validators: readonly string[], { thresholdFor }: PolicyContext): QuorumSet {
  return { threshold: thresholdFor(validators.length), validators };
}

/** For what is the same for all nodes: computed once a run, and again whenever nodes have joined. */
export function oncePerRun<T>(compute: (context: PolicyContext) => T): (context: PolicyContext) => T {
  // Each state of the graph has its own `rank` function.
  const known = new WeakMap<PolicyContext['rank'], T>();
  return (context) => {
    const value = known.get(context.rank) ?? compute(context);
    known.set(context.rank, value);
    return value;
  };
}

/** The same function, but it computes its value for each node only once. */
export function oncePerNode<T>(compute: (id: string) => T): (id: string) => T {
  const numbering = new Numbering();
  const values: T[] = [];
  return (id) => {
    const known = numbering.numberOf(id);
    if (known !== undefined) return values[known];
    const value = compute(id);
    values[numbering.add(id)] = value;
    return value;
  };
}
