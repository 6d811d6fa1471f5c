import { sortIds } from '../../model/trust-graph.js';
import { NodeTable, ONE, ZERO } from '../kernel/node-table.js';
import type { FamilyName, Goal, HistogramRuns, Measured } from '../engines/engine.js';
import type { Intersection, MeasureName, Range } from '../result.js';
import { type CountedSets, countSets, type Fact, type IdPair } from './facts.js';

interface Example {
  nodes: string[];
  separated?: IdPair;
}

/** The smaller wins, and of two alike the first as text, so that it does not matter which thread is quicker. */
function isBetter(a: Example, b: Example): boolean {
  if (a.nodes.length !== b.nodes.length) return a.nodes.length < b.nodes.length;
  return JSON.stringify(a) < JSON.stringify(b);
}

export interface FamilyKnowledge {
  /** In nodes, also where families are merged. */
  atLeast: number;
  example?: Example;
  /** All minimal sets up to the size `upTo`, which is infinite for a complete family. */
  sets?: CountedSets & { upTo: number };
  sampled?: HistogramRuns;
  /** Complete and explained: nothing is left to do. */
  settled?: boolean;
  /** Why the work on it ended early. */
  reason?: string;
}

/** All that the engines have found so far. Facts only ever add to it. */
export class Knowledge {
  intersection: Intersection = 'unknown';
  disjointQuorums?: IdPair;
  topTier?: string[];
  /** Nodes proved to be in the top tier, until all of it is known, and nodes proved not to be. */
  readonly members = new Set<string>();
  readonly outsiders = new Set<string>();
  haltProbabilities?: number[];
  haltEstimate?: { ranges: Range[]; effort: number };
  groupHaltProbabilities?: number[];
  groupHaltEstimate?: { ranges: Range[]; effort: number };
  private forkChances?: number[];
  forkEstimate?: { ranges: Range[]; effort: number };
  readonly measures = new Map<MeasureName, Measured>();
  /** Why the work on a measure ended early. */
  readonly measureReasons = new Map<MeasureName, string>();
  readonly families: Record<FamilyName, FamilyKnowledge> = {
    quorums: { atLeast: 1 },
    blocking: { atLeast: 1 },
    splitting: { atLeast: 0 },
  };

  /** `candidates` are the nodes that can be in minimal quorums. */
  constructor(readonly candidates: readonly string[] = []) {}

  isSettled(goal: Goal): boolean {
    return goal === 'intersection' ? this.intersection !== 'unknown' : this.families[goal].settled === true;
  }

  /** Whether the chances of a fork are exact, or have estimates that are not rough. */
  knowsFork(): boolean {
    const isEstimated = this.forkEstimate?.ranges.every(({ rough }) => !rough) === true;
    return isEstimated || this.forkProbabilities([]) !== undefined;
  }

  /** The exact chances of a fork, if they are known. */
  forkProbabilities(probabilities: readonly number[]): number[] | undefined {
    const { sets } = this.families.splitting;
    const isCertain = sets?.upTo === Infinity && (sets.zdd.root === ZERO || sets.zdd.root === ONE);
    return isCertain ? probabilities.map(() => Number(sets.zdd.root === ONE)) : this.forkChances;
  }

  /** In nodes. */
  knowsSmallest(name: FamilyName): boolean {
    const { settled, sets, example, atLeast } = this.families[name];
    // A complete family is about to bring its own example.
    return settled ?? (sets?.upTo !== Infinity && example !== undefined && example.nodes.length <= atLeast);
  }

  learnThatNoQuorumExists(failureProbabilities: readonly number[]): void {
    this.intersection = 'no-quorum';
    this.topTier = [];
    this.haltProbabilities = failureProbabilities.map(() => 1);
    this.groupHaltProbabilities = this.haltProbabilities;
    this.settle('quorums', ZERO);
    this.settle('blocking', ONE);
  }

  learnThatNothingBlocks(failureProbabilities: readonly number[]): void {
    this.haltProbabilities = failureProbabilities.map(() => 0);
    this.groupHaltProbabilities = this.haltProbabilities;
    this.settle('blocking', ZERO);
  }

  learnThatNothingSplits(): void {
    this.settle('splitting', ZERO);
  }

  learn(fact: Exclude<Fact, { kind: 'needsFallback' }>): void {
    if (fact.kind === 'intersection') this.learnIntersection(fact.disjointQuorums);
    else if (fact.kind === 'topTier') this.learnTopTier(fact.nodes);
    else if (fact.kind === 'haltProbability') this.haltProbabilities = fact.probabilities;
    else if (fact.kind === 'partOfTopTier') this.learnOfTopTier(fact.members, fact.outsiders);
    else if (fact.kind === 'haltEstimate') this.haltEstimate = fact;
    else if (fact.kind === 'groupHaltProbability') this.groupHaltProbabilities = fact.probabilities;
    else if (fact.kind === 'groupHaltEstimate') this.groupHaltEstimate = fact;
    else if (fact.kind === 'forkProbability') this.forkChances = fact.probabilities;
    else if (fact.kind === 'forkEstimate') this.forkEstimate = fact;
    else if (fact.kind === 'measured') this.measures.set(fact.measure, fact.measured);
    else this.learnOfFamily(this.families[fact.name], fact);
  }

  private learnTopTier(nodes: string[]): void {
    this.topTier = nodes;
    const members = new Set(nodes);
    for (const id of this.candidates) if (!members.has(id)) this.outsiders.add(id);
  }

  private learnOfTopTier(members: readonly string[], outsiders: readonly string[]): void {
    for (const id of members) this.members.add(id);
    for (const id of outsiders) this.outsiders.add(id);
    if (this.members.size + this.outsiders.size === this.candidates.length)
      this.topTier ??= sortIds(this.members);
  }

  private learnIntersection(disjointQuorums?: IdPair): void {
    if (this.intersection !== 'unknown') return;
    this.intersection = disjointQuorums ? 'broken' : 'holds';
    this.disjointQuorums = disjointQuorums;
    if (disjointQuorums) this.settle('splitting', ONE, disjointQuorums);
    else this.learn({ kind: 'atLeast', name: 'splitting', size: 1 });
  }

  private learnOfFamily(family: FamilyKnowledge, fact: Extract<Fact, { name: FamilyName }>): void {
    if (family.settled) return;
    if (fact.kind === 'explained') {
      // Another engine may have completed the family first, with another example.
      family.example = fact.smallestNodes && { nodes: fact.smallestNodes, separated: fact.separated };
      family.settled = true;
    }
    if (family.sets?.upTo === Infinity) return;
    if (fact.kind === 'atLeast') family.atLeast = Math.max(family.atLeast, fact.size);
    if (fact.kind === 'estimate') family.sampled = fact.sampled;
    if (fact.kind === 'upToSize' && fact.size > (family.sets?.upTo ?? -1))
      family.sets = { ...fact.sets, upTo: fact.size };
    if (fact.kind === 'example') {
      const example = { nodes: fact.nodes, separated: fact.separated };
      if (!family.example || isBetter(example, family.example)) family.example = example;
    }
    if (fact.kind === 'complete') {
      family.sets = { ...fact.sets, upTo: Infinity };
      family.example = fact.smallestNodes && { nodes: fact.smallestNodes };
    }
  }

  /** Makes a family the empty one (ZERO), or the one of the empty set (ONE). */
  private settle(name: FamilyName, root: number, separated?: IdPair): void {
    const sets = { ...countSets(new NodeTable().pack(root), []), upTo: Infinity };
    this.families[name] = {
      atLeast: 0,
      sets,
      example: root === ONE ? { nodes: [], separated } : undefined,
      settled: true,
    };
  }
}
