import { range } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import { probabilityOf } from '../kernel/bdd.js';
import { Census } from '../kernel/census.js';
import { type Budget, NodeTable, type Packed } from '../kernel/node-table.js';
import { elementsOf, familyOf, minimalSolutions, smallestSet, supersets } from '../kernel/zdd.js';
import {
  type FamilyName,
  type Findings,
  GiveUp,
  type HistogramRuns,
  type Measured,
  type NodeFamily,
  type Problem,
  type QuorumPair,
} from '../engines/engine.js';
import type { MeasureName, Range } from '../result.js';

export type IdPair = [string[], string[]];

/** A counted ZDD, with the id of the node or group that each level stands for. */
export interface CountedSets {
  zdd: Packed;
  ids: string[];
  histogram: Map<number, bigint>;
  occurrences: Map<number, bigint>;
}

/** Something proved or estimated, in ids and plain data, so that it can pass between threads. */
export type Fact =
  | { kind: 'needsFallback' }
  | { kind: 'intersection'; disjointQuorums?: IdPair }
  | { kind: 'topTier'; nodes: string[] }
  | { kind: 'haltProbability'; probabilities: number[] }
  | { kind: 'partOfTopTier'; members: string[]; outsiders: string[] }
  | { kind: 'haltEstimate'; ranges: Range[]; effort: number }
  | { kind: 'groupHaltProbability'; probabilities: number[] }
  | { kind: 'groupHaltEstimate'; ranges: Range[]; effort: number }
  | { kind: 'forkProbability'; probabilities: number[] }
  | { kind: 'forkEstimate'; ranges: Range[]; effort: number }
  | { kind: 'measured'; measure: MeasureName; measured: Measured }
  | { kind: 'estimate'; name: FamilyName; sampled: HistogramRuns }
  | { kind: 'atLeast'; name: FamilyName; size: number }
  | { kind: 'example'; name: FamilyName; nodes: string[]; separated?: IdPair }
  | { kind: 'upToSize'; name: FamilyName; size: number; sets: CountedSets }
  | { kind: 'complete'; name: FamilyName; sets: CountedSets; smallestNodes?: string[] }
  | { kind: 'explained'; name: FamilyName; smallestNodes?: string[]; separated?: IdPair };

export function countSets(zdd: Packed, ids: string[], budget?: Budget): CountedSets {
  const census = new Census(zdd, budget);
  return { zdd, ids, histogram: census.histogram(), occurrences: census.occurrences() };
}

/** Each set becomes the set of its members' groups, of which the minimal ones are kept. Nothing is listed. */
function merge(
  { zdd, order }: NodeFamily,
  groupOf: readonly string[],
  budget: Budget,
  onCovers?: (table: NodeTable, covers: number) => void,
): { zdd: Packed; ids: string[] } {
  const ids = [...new Set(order.map((node) => groupOf[node]))];
  const levelOf = new Map(ids.map((id, level) => [id, level]));
  const table = new NodeTable(budget);
  const covers = supersets(
    table,
    zdd,
    order.map((node) => levelOf.get(groupOf[node]) ?? 0),
  );
  onCovers?.(table, covers);
  return { zdd: table.pack(minimalSolutions(table, covers)), ids };
}

// Some hundredths of a second.
const STEPS_FOR_FORK = 300_000;

function atMost(steps: number, budget: Budget): Budget {
  let left = steps;
  return {
    bytes: budget.bytes,
    reserve: (bytes) => budget.reserve(bytes),
    spend(more) {
      budget.spend(more);
      left -= more;
      if (left < 0) throw new GiveUp();
    },
  };
}

/** Turns an engine's findings into facts. Counting and merging happen here, in its thread and under its limits. */
export function findingsFor(
  { fbas, goals, groupOf, failureProbabilities, measure, seeksFork, welcomesFork }: Problem,
  budget: Budget,
  pass: (fact: Fact) => void,
): Findings {
  // Families can be about different parts of the network, so a fact about one that was not asked for may be false.
  const tell = (fact: Fact): void => {
    if (!('name' in fact) || goals.includes(fact.name)) pass(fact);
  };
  const idsOf = (nodes: readonly number[]): string[] => sortIds(nodes.map((node) => fbas.ids[node]));
  const pairOf = (pair?: QuorumPair): IdPair | undefined => pair && [idsOf(pair[0]), idsOf(pair[1])];
  const tellChances =
    (kind: 'groupHaltProbability' | 'forkProbability') =>
    (table: NodeTable, covers: number): void =>
      tell({ kind, probabilities: failureProbabilities.map((p) => probabilityOf(table, covers, true, p)) });
  // The family stands even if this does not fit.
  const tryToTellFork = ({ zdd, order }: NodeFamily): void => {
    try {
      const table = new NodeTable(seeksFork ? budget : atMost(STEPS_FOR_FORK, budget));
      tellChances('forkProbability')(table, supersets(table, zdd, range(order.length)));
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
    }
  };
  return {
    measured: (measured) => measure && tell({ kind: 'measured', measure, measured }),
    forkEstimate: (ranges, effort) => tell({ kind: 'forkEstimate', ranges, effort }),
    groupHaltEstimate: (ranges, effort) => tell({ kind: 'groupHaltEstimate', ranges, effort }),
    needsFallback: () => tell({ kind: 'needsFallback' }),
    intersection: (pair) => tell({ kind: 'intersection', disjointQuorums: pairOf(pair) }),
    haltProbability: (probabilities) => tell({ kind: 'haltProbability', probabilities }),
    partOfTopTier: (members, outsiders) =>
      tell({ kind: 'partOfTopTier', members: idsOf(members), outsiders: idsOf(outsiders) }),
    haltEstimate: (ranges, effort) => tell({ kind: 'haltEstimate', ranges, effort }),
    estimate: (name, sampled) => tell({ kind: 'estimate', name, sampled }),
    atLeast: (name, size) => tell({ kind: 'atLeast', name, size }),
    example: (name, set, separated) =>
      tell({ kind: 'example', name, nodes: idsOf(set), separated: pairOf(separated) }),

    upToSize(name, size, sets) {
      tell({ kind: 'atLeast', name, size: sets.at(0)?.length ?? size + 1 });
      // A large set of nodes can be a small set of groups, so small sets say nothing of a merged histogram.
      if (groupOf) return;
      const table = new NodeTable(budget);
      tell({
        kind: 'upToSize',
        name,
        size,
        sets: countSets(table.pack(familyOf(table, sets)), [...fbas.ids], budget),
      });
    },

    complete(name, family, separate) {
      const { zdd, order } = family;
      if (name !== 'splitting')
        tell({ kind: 'topTier', nodes: idsOf(elementsOf(zdd).map((level) => order[level])) });
      const isOfFork = name === 'splitting' && (seeksFork === true || welcomesFork === true);
      const chance = isOfFork ? 'forkProbability' : name === 'blocking' && 'groupHaltProbability';
      const shown = groupOf
        ? merge(family, groupOf, budget, chance ? tellChances(chance) : undefined)
        : { zdd, ids: order.map((node) => fbas.ids[node]) };
      const chosen = new Set(smallestSet(shown.zdd)?.map((level) => shown.ids[level]));
      const smallest = smallestSet(zdd, (level) => chosen.has((groupOf ?? fbas.ids)[order[level]]))?.map(
        (level) => order[level],
      );
      const isBroken = name === 'splitting' && smallest?.length === 0;
      if (name === 'splitting') this.intersection(isBroken ? separate?.([]) : undefined);
      if (isBroken) return;
      tell({
        kind: 'complete',
        name,
        sets: countSets(shown.zdd, shown.ids, budget),
        smallestNodes: smallest && idsOf(smallest),
      });
      if (isOfFork && !groupOf) tryToTellFork(family);
      tell({
        kind: 'explained',
        name,
        smallestNodes: smallest && idsOf(smallest),
        separated: name === 'splitting' ? pairOf(smallest && separate?.(smallest)) : undefined,
      });
    },
  };
}
