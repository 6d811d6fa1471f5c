import { coreIds } from '../../model/clusters.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import type { Control } from '../../support/control.js';
import type { FamilyName, Goal } from '../engines/engine.js';
import { areDecided } from '../measures/requirements.js';
import type { Method } from '../prepare/options.js';
import type { Subject } from '../prepare/subject.js';
import { type Inquiry, investigate, type Investigation } from './investigate.js';
import type { Limits } from './limits.js';

/** Investigates the network, and beside it whatever other network a family is about. */
export async function investigateAll(
  subject: Subject,
  method: Method,
  limits: Limits,
  control: Control,
): Promise<{ main: Investigation; about: Record<FamilyName, Investigation> }> {
  const { grouping, byzantine, running, forSafety, forLiveness } = subject;
  const { viewpoint } = subject.settings;
  const inquiry: Inquiry = {
    ...method,
    isDecided: (sofar) => method.onlyDecides && areDecided(method.conditions, sofar, grouping),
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
  const goals = method.goals.filter(isOfNetwork);
  const formerCore = byzantine.length > 0 ? coreIds(indexFbas(running)) : undefined;
  const [main, apart] = await Promise.all([
    investigate(forSafety, { ...inquiry, goals }, grouping, limits, control, formerCore),
    investigateApart(),
  ]);
  // The quorums that a viewpoint reaches are the network's too.
  if (main.knowledge.intersection === 'holds')
    apart.splitting?.knowledge.learn({ kind: 'atLeast', name: 'splitting', size: 1 });
  return { main, about: { quorums: main, blocking: main, splitting: main, ...apart } };
}
