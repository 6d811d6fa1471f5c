// Intersection and the smallest splitting sets, each by the search that suits the network.
import { findClusters } from '../../../model/clusters.js';
import { type IndexedFbas, range } from '../../../model/indexed-fbas.js';
import { NodeTable } from '../../kernel/node-table.js';
import { familyOf } from '../../kernel/zdd.js';
import { type Allowance, type Engine, type Findings, LARGE, type Separate } from '../engine.js';
import { SplitTest } from '../estimate/split-test.js';
import { contractModules } from '../modules.js';
import { splitByAnnealing } from './annealing.js';
import { isFlat, leastSplittingSize } from './counting.js';
import { guessSplittingSet } from './first-bounds.js';
import { splitByAnnealingModules } from './modules/annealing.js';
import { splittingByModules, suitsModuleSearch } from './modules/splitting.js';
import {
  closeGap,
  type Example,
  type Gap,
  listSizeBySize,
  lowerUpperBound,
  MAX_LISTED,
  type SizeSearch,
} from './size-by-size.js';
import { SplittingProgram } from './splitting-program.js';
import { searchSplittingSets } from './splitting-search.js';
import { Work } from './work.js';

// Where nodes list this share of each other, counting beats learning.
const DENSE = 1 / 3;
const BITSET_NODES = { sparse: 128, dense: 400 };
const MOST_NESTED_NODES = 1000;
const MOST_TESTED_SETS = 100_000;

function isDense({ ids, sets }: IndexedFbas): boolean {
  const listings = sets.reduce((sum, { validators }) => sum + validators.length, 0);
  return listings >= DENSE * sets.length * ids.length;
}

function suitsBitsets(fbas: IndexedFbas): boolean {
  return isFlat(fbas) && fbas.ids.length <= (isDense(fbas) ? BITSET_NODES.dense : BITSET_NODES.sparse);
}

function bitsetSearch(fbas: IndexedFbas, work: Work): SizeSearch {
  return {
    find(size) {
      let found: Example | undefined;
      searchSplittingSets(fbas, size, [], work, (example) => {
        found = example;
        return true;
      });
      return found ?? false;
    },
    list(size, smaller) {
      const sets: number[][] = [];
      searchSplittingSets(fbas, size, smaller, work, ({ set }) => sets.push(set) > MAX_LISTED);
      return sets.length > MAX_LISTED ? undefined : sets;
    },
  };
}

/**
 * Rules out a small size by testing each of its sets. The test compares all pairs of nodes, where the search on
 * bitsets compares each with two only. It gives no quorums for an example, so it gives up at a set that splits.
 */
function testOfEachSet(fbas: IndexedFbas, work: Work): Pick<SizeSearch, 'find'> {
  const nodeCount = fbas.ids.length;
  let test: SplitTest | undefined;
  const extend = (set: number[], from: number, size: number): void => {
    if (set.length < size) {
      for (let node = from; node < nodeCount; node++) extend([...set, node], node + 1, size);
      return;
    }
    test ??= new SplitTest(fbas);
    if (test.splits(set, work.left) !== false) work.exhaust();
    work.spend(test.steps);
  };
  return {
    find(size) {
      if (nodeCount ** size > MOST_TESTED_SETS) work.exhaust();
      extend([], 0, size);
      return false;
    },
  };
}

async function programFor(fbas: IndexedFbas, work: Work, allowance: Allowance): Promise<SplittingProgram> {
  const { loadSolver } = await import('./clingo.js');
  return new SplittingProgram(fbas, await loadSolver(allowance), work);
}

function moduleSearch(fbas: IndexedFbas, work: Work): Pick<SizeSearch, 'find'> | undefined {
  if (isFlat(fbas) || fbas.ids.length > MOST_NESTED_NODES) return undefined;
  const contracted = contractModules(fbas);
  return suitsModuleSearch(contracted) ? { find: splittingByModules(fbas, contracted, work) } : undefined;
}

/** Two disjoint quorums, false if there are none, or nothing if so many steps do not tell. */
async function findDisjointQuorums(
  fbas: IndexedFbas,
  steps: number,
  work: Work,
  allowance: Allowance,
): Promise<Example | false | undefined> {
  if (suitsBitsets(fbas)) {
    const found = work.within(isDense(fbas) ? steps : work.slight, () => bitsetSearch(fbas, work).find(0));
    if (found !== undefined) return found;
  }
  const byModules = work.within(steps, () => moduleSearch(fbas, work)?.find(0));
  if (byModules !== undefined) return byModules;
  const program = await programFor(fbas, work, allowance);
  return work.within(steps, () => program.find(0));
}

/** In a whole network, a few hundred small sets often cover every way to split it. */
function listForWholeNetwork(
  nodeCount: number,
  from: number,
  program: SplittingProgram,
  findings: Findings,
  work: Work,
  allowance: Allowance,
): void {
  const steps = Math.max(work.patient, work.generous / 4);
  const isFinished = (sets: readonly number[][]): boolean => {
    if (work.within(steps, () => program.findBesides(sets)) !== false) return false;
    const table = new NodeTable(allowance);
    const separate: Separate = (faulty) => (program.explain(faulty) || undefined)?.separated;
    findings.complete(
      'splitting',
      { zdd: table.pack(familyOf(table, sets)), order: range(nodeCount) },
      separate,
    );
    return true;
  };
  listSizeBySize('splitting', { from, to: nodeCount }, program, findings, work, steps, isFinished);
}

export const safetyBounds: Engine = async ({ fbas, goals, groupOf }, findings, allowance) => {
  const work = new Work(allowance);
  const nodeCount = fbas.ids.length;
  const least = leastSplittingSize(fbas);
  if (goals.includes('intersection')) {
    // It is the most important question, but a job for splitting sets asks it only after another has failed to.
    const steps = goals.includes('splitting') ? work.modest : Math.max(4 * work.patient, work.generous / 3);
    const split = least === 0 && (await findDisjointQuorums(fbas, steps, work, allowance));
    if (split === undefined) return;
    findings.intersection(split ? split.separated : undefined);
    if (split) return;
  }
  if (!goals.includes('splitting')) return;

  const guess = guessSplittingSet(fbas);
  const gap: Gap = { atLeast: Math.max(1, least), atMost: guess?.set.length ?? nodeCount + 1 };
  findings.atLeast('splitting', gap.atLeast);
  if (guess) findings.example('splitting', guess.set, guess.separated);
  const list = (search: SizeSearch): void => {
    if (!groupOf) listSizeBySize('splitting', { from: gap.atLeast, to: nodeCount }, search, findings, work);
  };
  // Small networks are completed by the diagram alone, so that their examples do not depend on which is quicker.
  const isWholeNetwork = nodeCount > LARGE && findClusters(fbas).every(({ nodes }) => nodes.length <= LARGE);

  if (suitsBitsets(fbas) && !isWholeNetwork) {
    const search = bitsetSearch(fbas, work);
    for (const quick of [search, testOfEachSet(fbas, work)])
      if (closeGap('splitting', gap, quick, findings, work, work.slight)) return list(search);
    lowerUpperBound('splitting', gap, search, findings, work);
    if (isDense(fbas))
      lowerUpperBound('splitting', gap, { find: splitByAnnealing(fbas, work) }, findings, work);
    if (isDense(fbas) || gap.atLeast === gap.atMost) {
      if (closeGap('splitting', gap, search, findings, work)) list(search);
      return;
    }
  }
  const byModules = isWholeNetwork ? undefined : moduleSearch(fbas, work);
  const isNested = !isFlat(fbas) && !isWholeNetwork && nodeCount <= MOST_NESTED_NODES;
  const first = isNested && (byModules ?? (await programFor(fbas, work, allowance)));
  if (first && !closeGap('splitting', gap, first, findings, work, work.slight)) {
    lowerUpperBound(
      'splitting',
      gap,
      { find: splitByAnnealingModules(fbas, contractModules(fbas), work) },
      findings,
      work,
    );
    if (byModules) closeGap('splitting', gap, byModules, findings, work);
  }
  const program = await programFor(fbas, work, allowance);
  if (!closeGap('splitting', gap, program, findings, work)) return;
  if (isWholeNetwork) listForWholeNetwork(nodeCount, gap.atLeast, program, findings, work, allowance);
  else list(program);
};
