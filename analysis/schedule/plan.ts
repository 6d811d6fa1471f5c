import type { IndexedFbas } from '../../model/indexed-fbas.js';
import { type Goal, LARGE, type Problem } from '../engines/engine.js';
import { symmetricTree } from '../engines/symmetric.js';
import type { EngineName, Job } from './job.js';

export const ENGINES = ['auto', 'diagram', 'search', 'estimate'] as const;

export interface Brief {
  /** The nodes that can be in minimal quorums, and those that splitting sets are drawn from, if any are sought. */
  quorumNodes: IndexedFbas;
  splittingNodes?: IndexedFbas;
  problemOf: (fbas: IndexedFbas, goals: Goal[]) => Problem;
  engine: (typeof ENGINES)[number];
  symmetry: boolean;
  estimateHistograms: boolean;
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

/** Which engines work on which goals, and when they start. */
export function planJobs({
  quorumNodes,
  splittingNodes,
  problemOf,
  engine,
  symmetry,
  estimateHistograms,
  seconds,
}: Brief): Job[] {
  const job = (name: EngineName, fbas: IndexedFbas, goals: Goal[], isExact: boolean, delay = 0): Job => {
    const size = fbas.ids.length;
    const start =
      size <= (INLINE_NODES[name] ?? 0) ? 'inline' : size > LARGE ? 0 : Math.min(delay, seconds / 10);
    return { engine: name, problem: problemOf(fbas, goals), isExact, start };
  };
  const hasClosedForm = (fbas: IndexedFbas): boolean => symmetry && symmetricTree(fbas) !== undefined;
  const estimates = (delay: number): Job[] => [
    job('haltBySampling', quorumNodes, ['blocking'], false, delay),
    ...(estimateHistograms ? (['quorums', 'blocking'] as const) : []).map((name) =>
      job('histogramBySampling', quorumNodes, [name], false, delay),
    ),
  ];
  if (engine === 'estimate') {
    return [
      job('firstBounds', quorumNodes, ['intersection', 'quorums', 'blocking'], false),
      ...(splittingNodes ? [job('firstBounds', splittingNodes, ['splitting'], false)] : []),
      job('safetyBySolver', quorumNodes, ['intersection'], false),
      ...estimates(0),
    ];
  }
  const jobsFor = (fbas: IndexedFbas, goals: Goal[], diagram: EngineName, bounds: Job[]): Job[] => {
    if (hasClosedForm(fbas)) return [job('closedForms', fbas, goals, true)];
    const exact =
      engine === 'search'
        ? goals.map((goal) => job('paperSearch', fbas, [goal], true))
        : [job(diagram, fbas, goals, true)];
    return [...exact, job('firstBounds', fbas, goals, false), ...(engine === 'auto' ? bounds : [])];
  };
  const liveness = jobsFor(quorumNodes, ['intersection', 'quorums', 'blocking'], 'livenessByDiagram', [
    job('safetyBySolver', quorumNodes, ['intersection'], false, 2),
    job('blockingBounds', quorumNodes, ['blocking'], false, 3),
    ...(quorumNodes.ids.length <= LARGE
      ? [job('topTierByExamples', quorumNodes, ['quorums', 'blocking'], false, 3)]
      : []),
    job('quorumsBySolver', quorumNodes, ['quorums'], false, 10),
    ...estimates(1),
  ]);
  const safety = splittingNodes
    ? jobsFor(splittingNodes, ['splitting'], 'safetyByDiagram', [
        // Sizes are counted from 1 only once intersection is known to hold.
        job('safetyBySolver', splittingNodes, ['intersection', 'splitting'], false, 3),
      ])
    : [];
  return [...liveness, ...safety].sort((a, b) => Number(b.isExact) - Number(a.isExact));
}
