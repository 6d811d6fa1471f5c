import type { IndexedFbas } from '../../model/indexed-fbas.js';
import { type Goal, LARGE, type Problem } from '../engines/engine.js';
import { symmetricTree } from '../engines/symmetric.js';
import type { EngineName, Job } from './job.js';
import type { Knowledge } from './knowledge.js';

export const ENGINES = ['auto', 'diagram', 'search', 'estimate'] as const;

export interface PlanInput {
  /** The nodes that can be in minimal quorums, and those that splitting sets are drawn from, if any are sought. */
  quorumNodes: IndexedFbas;
  splittingNodes?: IndexedFbas;
  problemOf: (fbas: IndexedFbas, goals: Goal[]) => Problem;
  engine: (typeof ENGINES)[number];
  symmetry: boolean;
  estimateHistograms: boolean;
  smallestOnly: boolean;
  seconds: number;
}

// Up to these many nodes a job is likely to end within the steps that the main thread allows.
const INLINE_NODES: Partial<Record<EngineName, number>> = {
  closedForms: 1000,
  livenessByDiagram: 200,
  safetyByDiagram: 28,
  paperSearch: 16,
  firstBounds: 400,
};

// Diagrams mostly finish up to this many nodes, and are then given a head start of so many seconds.
const SMALL = 60;
// The search for the smallest splitting set gets one instead, if no counts are wanted.
const HEAD_START = { small: 2.5, other: 0.5, search: 1 };
// After so many seconds of work on regions, the single walk starts on an idle core, and then gets turns like any engine.
const SINGLE_WALK = { start: 5, equalAfter: 20 };

const ANSWERED: Partial<Record<EngineName, Job['isAnswered']>> = {
  haltBySampling: ({ haltProbabilities }) => haltProbabilities !== undefined,
  groupHaltBySampling: ({ groupHaltProbabilities }) => groupHaltProbabilities !== undefined,
  forkBySampling: (knowledge) => knowledge.forkProbabilities([]) !== undefined,
  topTierBounds: ({ topTier }) => topTier !== undefined,
};

/** Whether nothing is left for a job that seeks counts, if only the smallest sizes are wanted. */
function hasSmallest({ goals, seeksFork }: Problem, isExact: boolean, knowledge: Knowledge): boolean {
  const { topTier, haltProbabilities, haltEstimate } = knowledge;
  const hasHalt =
    haltProbabilities !== undefined || haltEstimate?.ranges.every(({ rough }) => !rough) === true;
  return goals.every((goal) => {
    if (goal === 'intersection') return knowledge.isSettled(goal);
    if (!knowledge.knowsSmallest(goal)) return false;
    if (!isExact) return true;
    if (goal === 'splitting') return !seeksFork || knowledge.knowsFork();
    return topTier !== undefined && (goal === 'quorums' || hasHalt);
  });
}

/** Which engines work on which goals, and when they start. Where memory is short, the earlier ones get it. */
export function planJobs({
  quorumNodes,
  splittingNodes,
  problemOf,
  engine,
  symmetry,
  estimateHistograms,
  smallestOnly,
  seconds,
}: PlanInput): Job[] {
  const parts = new Set([quorumNodes, splittingNodes ?? quorumNodes]);
  const symmetric = [...parts].filter((fbas) => symmetry && symmetricTree(fbas) !== undefined);
  const hasClosedForm = (fbas: IndexedFbas): boolean => engine !== 'estimate' && symmetric.includes(fbas);
  const headStartOn = (fbas: IndexedFbas): number => {
    if (engine === 'estimate') return 0;
    const size = fbas.ids.length;
    // Closed forms fail only for want of memory or time, unless their sets must be merged.
    if (hasClosedForm(fbas) && !problemOf(fbas, []).groupOf) return seconds / 2;
    if (size <= SMALL || hasClosedForm(fbas)) return Math.min(HEAD_START.small, seconds / 10);
    return size > LARGE ? 0 : Math.min(HEAD_START.other, seconds / 10);
  };
  // Bounds are in nodes, so only a diagram tells the smallest size in groups.
  const stopsAtSmallest = smallestOnly && engine === 'auto' && !problemOf(quorumNodes, []).groupOf;
  const job = (name: EngineName, fbas: IndexedFbas, goals: Goal[], isExact: boolean, delay: number): Job => {
    const problem = problemOf(fbas, goals);
    const isEnough = (knowledge: Knowledge): boolean =>
      stopsAtSmallest && hasSmallest(problem, isExact, knowledge);
    const start = fbas.ids.length <= (INLINE_NODES[name] ?? 0) ? 'inline' : delay;
    return { engine: name, problem, isExact, start, isAnswered: ANSWERED[name] ?? isEnough };
  };
  const exact = (fbas: IndexedFbas, goals: Goal[], diagram: EngineName): Job[] => {
    if (engine === 'estimate') return [];
    if (hasClosedForm(fbas)) return [job('closedForms', fbas, goals, true, 0)];
    if (engine === 'search') return goals.map((goal) => job('paperSearch', fbas, [goal], true, 0));
    const isSecond = stopsAtSmallest && diagram === 'safetyByDiagram';
    const byDiagram = job(
      diagram,
      fbas,
      goals,
      true,
      isSecond ? Math.min(HEAD_START.search, seconds / 10) : 0,
    );
    if (diagram !== 'safetyByDiagram') return [byDiagram];
    const start = Math.min(SINGLE_WALK.start, seconds / 10);
    const equalAfter = Math.min(SINGLE_WALK.equalAfter, seconds / 2);
    return [{ ...byDiagram, fallback: { ...byDiagram, engine: 'safetyInOneWalk', start, equalAfter } }];
  };
  const first = (fbas: IndexedFbas, goals: Goal[]): Job =>
    job('firstBounds', fbas, goals, false, headStartOn(fbas));
  const delay = headStartOn(quorumNodes);
  const helper = (name: EngineName, goals: Goal[]): Job => job(name, quorumNodes, goals, false, delay);

  const liveness: Goal[] = ['intersection', 'quorums', 'blocking'];
  const firstOfLiveness = first(quorumNodes, liveness);
  const jobs = exact(quorumNodes, liveness, 'livenessByDiagram');
  if (splittingNodes) jobs.push(...exact(splittingNodes, ['splitting'], 'safetyByDiagram'));
  jobs.push(firstOfLiveness);
  if (splittingNodes) jobs.push(first(splittingNodes, ['splitting']));
  if (engine !== 'auto' && engine !== 'estimate') return jobs;

  const intersection = { ...helper('safetyBounds', ['intersection']), after: [firstOfLiveness] };
  jobs.push(intersection, helper('haltBySampling', ['blocking']));
  if (firstOfLiveness.problem.groupOf) jobs.push(helper('groupHaltBySampling', ['blocking']));
  jobs.push(helper('topTierBounds', ['quorums', 'blocking']));
  if (splittingNodes && problemOf(splittingNodes, []).seeksFork) {
    const fork = job(
      'forkBySampling',
      splittingNodes,
      ['splitting'],
      false,
      stopsAtSmallest ? 0 : headStartOn(splittingNodes),
    );
    jobs.push({ ...fork, outlastsGoals: true });
  }
  if (estimateHistograms) {
    // These take longest, so they would slow down a diagram that is about to finish.
    for (const name of ['blocking', 'quorums'] as const)
      jobs.push(job('histogramBySampling', quorumNodes, [name], false, 2 * delay));
  }
  if (engine === 'estimate') return jobs;

  jobs.push(helper('blockingBounds', ['blocking']), helper('quorumBounds', ['quorums']));
  if (splittingNodes) {
    // Sizes are counted from 1 only once intersection is known to hold.
    const goals: Goal[] = ['intersection', 'splitting'];
    const splitting = job(
      'safetyBounds',
      splittingNodes,
      goals,
      false,
      stopsAtSmallest ? 0 : headStartOn(splittingNodes),
    );
    jobs.push({ ...splitting, after: [intersection] });
  }
  return jobs;
}

/** The jobs for the splitting sets of node 0. */
export function planViewpointSplitting(problem: Problem): Job[] {
  const startUpTo = (nodes = 0): Job['start'] => (problem.fbas.ids.length <= nodes ? 'inline' : 0);
  return [
    { engine: 'viewpointBounds', problem, isExact: false, start: startUpTo(INLINE_NODES.firstBounds) },
    { engine: 'viewpointByDiagram', problem, isExact: true, start: startUpTo(INLINE_NODES.safetyByDiagram) },
    { engine: 'viewpointSearch', problem, isExact: false, start: HEAD_START.other },
  ];
}
