// Quorum intersection within one thread, for the measures that ask it of many variants of a network.
import { findClusters } from '../../model/clusters.js';
import { type IndexedFbas, restrict } from '../../model/indexed-fbas.js';
import { findingsFor } from '../schedule/facts.js';
import { firstBounds } from './bounds/first-bounds.js';
import { livenessByDiagram } from './diagram/liveness.js';
import { type Allowance, type Engine, GiveUp, type Problem } from './engine.js';
import { closedForms } from './symmetric.js';

/** Up to this many nodes the solver, which needs a thread of its own, is never called. */
const WITHOUT_SOLVER = 28;
const QUICK_STEPS = 1_000_000;

const quickDiagram: Engine = (problem, findings, allowance) => {
  let steps = 0;
  const spend = (more: number): void => {
    allowance.spend(more);
    steps += more;
    if (steps > QUICK_STEPS) throw new GiveUp('the diagram is not a small one');
  };
  return livenessByDiagram(problem, findings, { ...allowance, spend });
};

const solver: Engine = async (...given) => (await import('./bounds/safety.js')).safetyBounds(...given);

/** Two or more quorums of which no two share a node; or none, if there are no such two. */
export async function disjointQuorumsOf(
  fbas: IndexedFbas,
  asked: Problem,
  allowance: Allowance,
): Promise<(readonly number[])[]> {
  allowance.spend(fbas.ids.length + fbas.sets.length);
  const clusters = findClusters(fbas).map(({ largestQuorum }) => largestQuorum);
  if (clusters.length !== 1) return clusters;
  const [nodes] = clusters;
  const problem: Problem = { ...asked, fbas: restrict(fbas, nodes), goals: ['intersection'] };
  const numberOf = new Map(nodes.map((node) => [fbas.ids[node], node]));
  const answers: string[][][] = [];
  const findings = findingsFor(problem, allowance, (fact) => {
    if (fact.kind === 'intersection') answers.push(fact.disjointQuorums ?? []);
  });
  const forLarge = nodes.length > WITHOUT_SOLVER ? [quickDiagram, solver] : [];
  let failure = new GiveUp('the search stalled');
  for (const engine of [closedForms, firstBounds, ...forLarge, livenessByDiagram]) {
    try {
      await engine(problem, findings, allowance);
    } catch (error) {
      if (!(error instanceof GiveUp)) throw error;
      failure = error;
    }
    if (answers.length > 0) return answers[0].map((quorum) => quorum.flatMap((id) => numberOf.get(id) ?? []));
    allowance.spend(0);
  }
  throw failure;
}
