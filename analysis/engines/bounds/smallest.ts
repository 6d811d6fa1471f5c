// Engines that close in on a smallest size, from above by local search and from below by exhaustive search.
import { Cascade } from '../../../model/cascade.js';
import { ascending, type IndexedFbas, restrict } from '../../../model/indexed-fbas.js';
import type { Engine } from '../engine.js';
import { contractModules, isWorthContracting } from '../modules.js';
import { searchBlockingSets } from './blocking-search.js';
import { shrinkingBlockingSets, shrinkingQuorums } from './local-search.js';
import { blockingByModules } from './modules/blocking.js';
import { searchQuorums } from './quorum-search.js';
import { closeGap, listSizeBySize, lowerUpperBound, MAX_LISTED, type SizeSearch } from './size-by-size.js';
import { leastBlockingSizes } from './spare.js';
import { Work } from './work.js';

type Visit = (set: number[]) => boolean;

function sizeSearchOf(
  search: (size: number, visit: Visit) => void,
  isWanted: (set: number[], size: number) => boolean = () => true,
): SizeSearch {
  return {
    find(size) {
      let found: number[] | undefined;
      search(size, (set) => {
        found = set;
        return true;
      });
      return found ? { set: found } : false;
    },
    list(size) {
      const sets = new Map<string, number[]>();
      search(size, (set) => {
        if (isWanted(set, size)) sets.set(set.sort(ascending).join(), set);
        return sets.size > MAX_LISTED;
      });
      return sets.size > MAX_LISTED ? undefined : [...sets.values()];
    },
  };
}

function isMinimalQuorum(fbas: IndexedFbas, quorum: readonly number[], work: Work): boolean {
  const cascade = new Cascade(restrict(fbas, quorum));
  work.spend(100 * cascade.dependents.targets.length);
  return cascade.minimalQuorum().length === quorum.length;
}

export const quorumBounds: Engine = ({ fbas, groupOf }, findings, allowance) => {
  const work = new Work(allowance);
  const nodeCount = fbas.ids.length;
  const gap = { atLeast: 1, atMost: nodeCount + 1 };
  const search = sizeSearchOf(
    (size, visit) => searchQuorums(fbas, size, work, visit),
    (set, size) => set.length === size && isMinimalQuorum(fbas, set, work),
  );
  if (!closeGap('quorums', gap, search, findings, work, work.slight)) {
    for (const quorum of shrinkingQuorums(fbas, gap.atLeast, work)) {
      gap.atMost = quorum.length;
      findings.example('quorums', quorum);
    }
    lowerUpperBound('quorums', gap, search, findings, work);
    if (!closeGap('quorums', gap, search, findings, work)) return;
  }
  if (!groupOf) listSizeBySize('quorums', { from: gap.atLeast, to: nodeCount }, search, findings, work);
};

export const blockingBounds: Engine = ({ fbas, groupOf }, findings, allowance) => {
  const work = new Work(allowance);
  const nodeCount = fbas.ids.length;
  const gap = { atLeast: 1, atMost: nodeCount + 1 };
  work.within(work.patient, () => {
    for (const least of leastBlockingSizes(fbas, (steps) => work.spend(steps))) {
      gap.atLeast = least;
      findings.atLeast('blocking', least);
    }
  });
  const search = sizeSearchOf((size, visit) => searchBlockingSets(fbas, size, work, visit));
  const contracted = contractModules(fbas);
  const finder = isWorthContracting(fbas, contracted)
    ? { find: blockingByModules(contracted, work) }
    : search;
  if (!closeGap('blocking', gap, finder, findings, work, work.slight)) {
    for (const set of shrinkingBlockingSets(fbas, gap.atLeast, work)) {
      gap.atMost = set.length;
      findings.example('blocking', set);
    }
    if (
      !closeGap('blocking', gap, finder, findings, work) &&
      (finder === search || !closeGap('blocking', gap, search, findings, work))
    )
      return;
  }
  if (!groupOf) listSizeBySize('blocking', { from: gap.atLeast, to: nodeCount }, search, findings, work);
};
