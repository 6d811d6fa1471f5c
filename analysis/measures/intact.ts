// Intact nodes (Mazières): those of a quorum without faulty nodes that keeps intersection if all others lie.
import { Cascade } from '../../model/cascade.js';
import { range, restrict } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import { disjointQuorumsOf } from '../engines/disjoint-quorums.js';
import type { MeasureEngine } from './measure.js';

/**
 * Takes away quorums that the lies of the fallen nodes have set apart. An intact set meets at most one of them.
 * It also meets every true quorum, so it cannot meet one that some true quorum avoids.
 */
function dropBefouled(cascade: Cascade, apart: readonly (readonly number[])[]): void {
  for (const quorum of apart) {
    const mark = cascade.failAll(quorum);
    if (cascade.standing > 0) continue;
    cascade.undo(mark);
    cascade.failAll(apart.filter((other) => other !== quorum).flat());
    return;
  }
}

export const intact: MeasureEngine = async (problem, findings, allowance) => {
  const { fbas, faulty = [] } = problem;
  const withoutFaults = await disjointQuorumsOf(fbas, problem, allowance);
  if (withoutFaults.length > 0) return findings.measured({ results: {}, isDone: true });
  const cascade = new Cascade(fbas);
  cascade.failAll(faulty);
  for (;;) {
    const nodes = cascade.largestQuorum();
    const fallen = range(fbas.ids.length).filter((node) => !cascade.stands(node));
    const rest = restrict(fbas, nodes, fallen);
    const apart = fallen.length > 0 ? await disjointQuorumsOf(rest, problem, allowance) : [];
    if (apart.length === 0)
      return findings.measured({ results: { intactNodes: sortIds(rest.ids) }, isDone: true });
    dropBefouled(
      cascade,
      apart.map((quorum) => quorum.map((node) => nodes[node])),
    );
  }
};
