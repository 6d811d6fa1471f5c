// Critical groups, after stellar-core: those that could break intersection by a careless configuration.
import { findClusters } from '../../model/clusters.js';
import { type IndexedFbas, NO_SET, range, restrict } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import { disjointQuorumsOf } from '../engines/disjoint-quorums.js';
import { afterDeleting } from '../engines/isolation.js';
import type { MeasureEngine } from './measure.js';

/** Each inner set without inner sets, and each node that is named. */
function candidatesOf({ sets }: IndexedFbas): (readonly number[])[] {
  const innermost = sets.flatMap(({ inner }) => inner).filter((set) => sets[set].inner.length === 0);
  const named = new Set(sets.flatMap(({ validators }) => validators));
  const groups = [...innermost.map((set) => sets[set].validators), ...Array.from(named, (node) => [node])];
  return [...new Map(groups.map((group) => [group.join(), group])).values()].filter(
    ({ length }) => length > 0,
  );
}

/** The network in which the group needs all of itself and any one outside node that names a member. */
function withCareless(fbas: IndexedFbas, group: readonly number[]): IndexedFbas {
  const { ids, sets, setOf } = fbas;
  const members = new Set(group);
  const outside = range(ids.length).filter((node) => !members.has(node));
  const namesMember: boolean[] = [];
  for (const { validators, inner } of sets)
    namesMember.push(validators.some((node) => members.has(node)) || inner.some((set) => namesMember[set]));
  const namers = outside.filter((node) => setOf[node] !== NO_SET && namesMember[setOf[node]]);
  const anyNamer = { threshold: 1, validators: namers, inner: [] };
  const careless = { threshold: group.length + 1, validators: group, inner: [sets.length] };
  const changed = {
    ids,
    sets: [...sets, anyNamer, careless],
    setOf: setOf.map((set, node) => (members.has(node) ? sets.length + 1 : set)),
  };
  // The change joins all namers into one large cluster. But each of two disjoint quorums holds a minimal
  // one of the outside nodes, either with the group's help or without it, so the rest can go.
  const coreOf = (helpers: readonly number[]): number[] =>
    findClusters(restrict(fbas, outside, helpers)).flatMap(({ largestQuorum }) =>
      largestQuorum.map((node) => outside[node]),
    );
  return restrict(changed, [...new Set([...group, ...coreOf(group), ...coreOf([])])]);
}

export const critical: MeasureEngine = async (problem, findings, allowance) => {
  const { fbas } = problem;
  const candidates = candidatesOf(fbas);
  const found: string[][] = [];
  const inOrder = (): string[][] =>
    found.toSorted((a, b) => a.length - b.length || (a.join() < b.join() ? -1 : 1));
  for (const group of candidates) {
    allowance.spend(fbas.ids.length);
    // Only a splitting set can be critical, and that is quicker to ask, since it leaves flat quorum sets flat.
    const splits = await disjointQuorumsOf(afterDeleting(fbas, group).rest, problem, allowance);
    if (splits.length === 0) continue;
    const apart = await disjointQuorumsOf(withCareless(fbas, group), problem, allowance);
    if (apart.length === 0) continue;
    found.push(sortIds(group.map((node) => fbas.ids[node])));
    findings.measured({ results: { someCriticalGroups: inOrder() }, isDone: false });
  }
  findings.measured({ results: { criticalGroups: inOrder() }, isDone: true });
};
