// One node's view. Its quorums and blocking sets are those of a derived network, so every engine serves them.
import { deleteNodes, type Fbas, isSlice, keepNodes, reachOf } from '../../model/fbas.js';
import { indexFbas, range, restrict } from '../../model/indexed-fbas.js';
import { isSameQuorumSet, type QuorumSet } from '../../model/quorum-set.js';
import type { Control } from '../../support/control.js';
import { FAMILIES, type FamilyName } from '../engines/engine.js';
import type { Subject } from '../prepare/subject.js';
import { type Inquiry, investigate, type Investigation, problemFor } from './investigate.js';
import { Knowledge } from './knowledge.js';
import { type Limits, ONLY_SMALLEST } from './limits.js';
import { planViewpointSplitting } from './plan.js';
import { Scheduler } from './scheduler.js';

/** The network whose quorums are those that also satisfy `demand`. */
function demanding({ nodes }: Fbas, demand: QuorumSet): Fbas {
  const both = (own: QuorumSet): QuorumSet =>
    isSameQuorumSet(own, demand) ? own : { threshold: 2, validators: [], innerQuorumSets: [own, demand] };
  return { nodes: nodes.map(({ id, quorumSet }) => ({ id, quorumSet: quorumSet && both(quorumSet) })) };
}

/** The network whose quorums are the sets of other nodes that make a quorum with this one. */
function supportersOf(fbas: Fbas, viewpoint: string): Fbas {
  const own = fbas.nodes.find(({ id }) => id === viewpoint)?.quorumSet;
  return own ? deleteNodes(demanding(fbas, own), [viewpoint]) : { nodes: [] };
}

/** The families that are asked for, as the viewpoint has them. */
export async function investigateViewpoint(
  viewpoint: string,
  { running, forSafety, forLiveness, grouping }: Subject,
  method: Inquiry,
  limits: Limits,
  control: Control,
): Promise<Partial<Record<FamilyName, Investigation>>> {
  const reach = reachOf(running, [viewpoint]);
  const inReach = (fbas: Fbas): Fbas => keepNodes(fbas, ({ id }) => reach.has(id));
  const ask = (fbas: Fbas, goal: FamilyName): Promise<Investigation> =>
    investigate(fbas, { ...method, goals: [goal] }, grouping, limits, control);

  const ways: Record<FamilyName, () => Promise<Investigation>> = {
    quorums: () => ask(demanding(inReach(forSafety), { threshold: 1, validators: [viewpoint] }), 'quorums'),
    async blocking() {
      const alone = new Set([viewpoint]);
      if (!forLiveness.nodes.some((node) => isSlice(alone, node)))
        return ask(supportersOf(inReach(forLiveness), viewpoint), 'blocking');
      const investigation = await ask({ nodes: [] }, 'blocking');
      investigation.knowledge.learnThatNothingBlocks(method.failureProbabilities);
      return investigation;
    },
    async splitting() {
      const fbas = inReach(forSafety);
      const indexed = indexFbas(fbas);
      const own = indexed.ids.indexOf(viewpoint);
      const scope = restrict(indexed, [...new Set([own, ...range(indexed.ids.length)])]);
      const knowledge = new Knowledge();
      const goals = ['splitting'] as const;
      const investigation = { fbas, indexed, clusters: [], quorumNodes: scope, scope, goals, knowledge };
      // Bounds are in nodes, so only a diagram tells the smallest size in groups.
      const hasSmallest = (): boolean =>
        method.smallestOnly && !grouping && knowledge.knowsSmallest('splitting');
      const isEnough = (): boolean => hasSmallest() || (method.isDecided?.(investigation) ?? false);
      const jobs = planViewpointSplitting(problemFor(scope, goals, method, grouping));
      await new Scheduler(knowledge, limits, control, isEnough).run(jobs);
      if (hasSmallest()) knowledge.families.splitting.reason = ONLY_SMALLEST;
      return investigation;
    },
  };
  const asked = FAMILIES.filter((name) => method.goals.includes(name));
  return Object.fromEntries(
    await Promise.all(asked.map(async (name) => [name, await ways[name]()] as const)),
  );
}
