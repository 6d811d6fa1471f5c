// Deleting a liar makes a quorum of every node that trusts only it. What became of the core is a question of its own.
import { Cascade } from '../../model/cascade.js';
import { coreIds } from '../../model/clusters.js';
import { keepNodes } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import type { Subject } from '../prepare/subject.js';

/** The honest, running nodes that are in the core if there are no faults. */
export function formerCoreOf({ filtered, forSafety }: Subject): Set<string> {
  const core = coreIds(indexFbas(filtered));
  return new Set(forSafety.nodes.map(({ id }) => id).filter((id) => core.has(id)));
}

/** The honest nodes that are in a quorum with no node of the former core, once the Byzantine nodes are deleted. */
export function misledNodes({ forSafety }: Subject, formerCore: ReadonlySet<string>): string[] {
  const outer = indexFbas(keepNodes(forSafety, ({ id }) => !formerCore.has(id)));
  return sortIds(new Cascade(outer).largestQuorum().map((node) => outer.ids[node]));
}
