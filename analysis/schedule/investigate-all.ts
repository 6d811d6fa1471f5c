import { coreIds } from '../../model/clusters.js';
import { keepNodes } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import type { Control } from '../../support/control.js';
import type { FamilyName, Goal } from '../engines/engine.js';
import { formerCoreOf } from '../describe/former-core.js';
import { areDecided } from '../describe/requirements.js';
import type { Method } from '../prepare/options.js';
import type { Subject } from '../prepare/subject.js';
import { type Inquiry, investigate, type Investigation } from './investigate.js';
import type { Limits } from './limits.js';

/** Bounds are in nodes, so only a whole family tells the smallest size in groups. */
function knowsSizes({ goals, knowledge }: Investigation, isMerged: boolean): boolean {
  return goals.every((goal) => {
    if (goal === 'intersection') return !goals.includes('splitting') || knowledge.isSettled(goal);
    return isMerged ? knowledge.isSettled(goal) : knowledge.knowsSmallest(goal);
  });
}

/** Investigates the network, and beside it whatever other network a family is about. */
export async function investigateAll(
  subject: Subject,
  method: Method,
  limits: Limits,
  control: Control,
): Promise<{ main: Investigation; about: Record<FamilyName, Investigation>; former?: Investigation }> {
  const { grouping, byzantine, running, forSafety, forLiveness } = subject;
  const { viewpoint } = subject.settings;
  const inquiry: Inquiry = {
    ...method,
    isDecided: (sofar) =>
      method.sizesOnly
        ? knowsSizes(sofar, grouping !== undefined)
        : method.onlyDecides &&
          !method.measures.includes('fork') &&
          areDecided(method.conditions, sofar, grouping),
  };
  const blocksApart = byzantine.length > 0 && method.goals.includes('blocking');
  const isOfNetwork = (goal: Goal): boolean => {
    if (viewpoint === undefined) return !blocksApart || goal !== 'blocking';
    // A condition on the top tier is about the network's own quorums.
    if (goal === 'quorums') return method.conditions.some((condition) => condition.goal === goal);
    return goal === 'intersection';
  };
  const investigateApart = async (): Promise<Partial<Record<FamilyName, Investigation>>> => {
    if (viewpoint !== undefined) {
      const { investigateViewpoint } = await import('./viewpoint.js');
      return investigateViewpoint(viewpoint, subject, inquiry, limits, control);
    }
    if (!blocksApart) return {};
    return {
      blocking: await investigate(
        forLiveness,
        { ...inquiry, goals: ['blocking'] },
        grouping,
        limits,
        control,
      ),
    };
  };
  const seeksFork = method.measures.includes('fork');
  const goals = [...method.goals.filter(isOfNetwork), ...(seeksFork ? (['splitting'] as const) : [])];
  const keptInScope = byzantine.length > 0 ? coreIds(indexFbas(running)) : undefined;
  let ended: Investigation | undefined;
  const ofNetwork = investigate(
    forSafety,
    { ...inquiry, goals, seeksFork },
    grouping,
    limits,
    control,
    keptInScope,
  ).then((done) => (ended = done));
  const investigateFormerCore = async (): Promise<Investigation | undefined> => {
    if (!keptInScope) return undefined;
    const core = formerCoreOf(subject);
    const scope = new Set([...coreIds(indexFbas(forSafety)), ...keptInScope]);
    const isSameScope = forSafety.nodes.every(({ id }) => scope.has(id) === core.has(id));
    if (isSameScope && viewpoint === undefined && method.splittingScope === 'core') return ofNetwork;
    const seeksSplits = method.goals.includes('splitting') && !method.onlyDecides;
    const ofCore: Inquiry = {
      ...method,
      goals: seeksSplits ? ['intersection', 'splitting'] : ['intersection'],
      splittingScope: 'all',
      // No condition is about the former core. It is worth waiting for only to qualify a broken intersection.
      isDecided: () => method.onlyDecides && ended !== undefined && ended.knowledge.intersection !== 'broken',
    };
    return investigate(
      keepNodes(forSafety, ({ id }) => core.has(id)),
      ofCore,
      grouping,
      limits,
      control,
    );
  };
  const [main, apart, former] = await Promise.all([ofNetwork, investigateApart(), investigateFormerCore()]);
  // The former core's quorums are the network's too.
  const { intersection, disjointQuorums } = former?.knowledge ?? {};
  if (intersection === 'broken') main.knowledge.learn({ kind: 'intersection', disjointQuorums });
  if (main.knowledge.intersection === 'holds') former?.knowledge.learn({ kind: 'intersection' });
  // The quorums that a viewpoint reaches are the network's too.
  if (main.knowledge.intersection === 'holds')
    apart.splitting?.knowledge.learn({ kind: 'atLeast', name: 'splitting', size: 1 });
  return { main, former, about: { quorums: main, blocking: main, splitting: main, ...apart } };
}
