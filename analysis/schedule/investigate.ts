import { Cascade } from '../../model/cascade.js';
import { type Cluster, findClusters, separateClusters } from '../../model/clusters.js';
import type { Fbas } from '../../model/fbas.js';
import { type IndexedFbas, indexFbas, NO_SET, range, restrict } from '../../model/indexed-fbas.js';
import { withoutPeriphery } from '../../model/periphery.js';
import { sortIds } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import { FAMILIES, type Goal, type Problem } from '../engines/engine.js';
import type { Grouping } from '../prepare/groups.js';
import type { Method } from '../prepare/options.js';
import { Knowledge } from './knowledge.js';
import { type Limits, ONLY_ESTIMATES, ONLY_SMALLEST } from './limits.js';
import { planJobs } from './plan.js';
import { Scheduler } from './scheduler.js';

export interface Investigation {
  /** The network, perhaps without its periphery. */
  fbas: Fbas;
  indexed: IndexedFbas;
  clusters: Cluster[];
  /** The nodes that can be in minimal quorums. */
  quorumNodes: IndexedFbas;
  /** The nodes that splitting sets are drawn from. */
  scope: IndexedFbas;
  goals: readonly Goal[];
  knowledge: Knowledge;
}

export type Inquiry = Method & { seeksFork?: boolean; isDecided?: (sofar: Investigation) => boolean };

// Shrinking a quorum to a minimal one can take quadratic time.
const LARGEST_SHRUNK = 1000;

function witnessIn(indexed: IndexedFbas, { largestQuorum }: Cluster): string[] {
  const cluster = restrict(indexed, largestQuorum);
  const nodes =
    largestQuorum.length > LARGEST_SHRUNK
      ? range(largestQuorum.length)
      : new Cascade(cluster).minimalQuorum();
  return sortIds(nodes.map((node) => cluster.ids[node]));
}

/** The nodes that can be in minimal quorums, with each cluster on its own. */
export function quorumNodesOf(indexed: IndexedFbas, clusters = findClusters(indexed)): IndexedFbas {
  return restrict(
    clusters.length > 1 ? separateClusters(indexed) : indexed,
    clusters.flatMap(({ largestQuorum }) => largestQuorum),
  );
}

export function problemFor(
  part: IndexedFbas,
  goals: readonly Goal[],
  method: Inquiry,
  grouping?: Grouping,
): Problem {
  return {
    fbas: part,
    goals: goals.filter((goal) => method.goals.includes(goal)),
    failureProbabilities: method.failureProbabilities,
    intersectionCheck: method.intersectionCheck,
    seeksFork: method.seeksFork,
    welcomesFork: method.welcomesFork,
    seed: method.seed,
    effort: method.effort,
    groupOf: grouping && part.ids.map((id) => grouping.groupOf.get(id) ?? id),
  };
}

/**
 * Reduces an FBAS to its clusters, takes what they settle, and lets the engines work on the rest.
 * Nodes of `keptInScope` stay in the scope of splitting sets, even if deleting others cut them off from the core.
 */
export async function investigate(
  network: Fbas,
  method: Inquiry,
  grouping: Grouping | undefined,
  limits: Limits,
  control: Control,
  keptInScope: ReadonlySet<string> = new Set(),
): Promise<Investigation> {
  const isAboutCore = method.splittingScope !== 'all' && keptInScope.size === 0;
  const fbas = isAboutCore ? withoutPeriphery(network) : network;
  const indexed = indexFbas(fbas);
  const clusters = findClusters(indexed);
  const quorumNodes = quorumNodesOf(indexed, clusters);
  const knowledge = new Knowledge(quorumNodes.ids);
  if (clusters.length === 0) knowledge.learnThatNoQuorumExists(method.failureProbabilities);
  if (clusters.length > 1) {
    knowledge.learn({
      kind: 'intersection',
      disjointQuorums: [witnessIn(indexed, clusters[0]), witnessIn(indexed, clusters[1])],
    });
  }
  // A lone cluster trusts nobody outside, so it is its own largest quorum, and the core.
  let scope = quorumNodes;
  if (method.splittingScope === 'all') scope = restrict(indexed, range(indexed.ids.length));
  else if (keptInScope.size > 0) {
    const core = new Set(quorumNodes.ids);
    scope = restrict(
      indexed,
      indexed.ids.flatMap((id, node) => (core.has(id) || keptInScope.has(id) ? node : [])),
    );
  }
  if (scope.setOf.every((set) => set === NO_SET)) knowledge.learnThatNothingSplits();
  const problemOf = (part: IndexedFbas, goals: Goal[]): Problem => problemFor(part, goals, method, grouping);
  if (method.engine === 'estimate')
    for (const family of Object.values(knowledge.families)) family.reason = ONLY_ESTIMATES;
  const splittingNodes = method.goals.includes('splitting') ? scope : undefined;
  const investigation = { fbas, indexed, clusters, quorumNodes, scope, goals: method.goals, knowledge };
  const isEnough = (): boolean => method.isDecided?.(investigation) ?? false;
  await new Scheduler(knowledge, limits, control, isEnough).run(
    planJobs({ ...method, quorumNodes, splittingNodes, problemOf, seconds: limits.seconds }),
  );
  // A chance of a fork that is missing keeps the reason why its diagram ended.
  const lacksFork = problemOf(scope, []).seeksFork === true && !knowledge.knowsFork();
  for (const name of method.smallestOnly && !grouping ? FAMILIES : [])
    if (knowledge.knowsSmallest(name) && !(name === 'splitting' && lacksFork))
      knowledge.families[name].reason = ONLY_SMALLEST;
  return investigation;
}
