import { type Allowance, type Engine, GiveUp, type Problem } from '../engines/engine.js';
import { type Fact, findingsFor } from './facts.js';
import type { Knowledge } from './knowledge.js';
import { OUT_OF_MEMORY, OUT_OF_STACK, TOO_LARGE_FOR_ENGINE } from './limits.js';

// Each is loaded by the thread that runs it, so a small analysis never reads the solver.
const engines = {
  closedForms: async () => (await import('../engines/symmetric.js')).closedForms,
  livenessByDiagram: async () => (await import('../engines/diagram/liveness.js')).livenessByDiagram,
  safetyByDiagram: async () => (await import('../engines/diagram/safety.js')).safetyByDiagram,
  safetyInOneWalk: async () => (await import('../engines/diagram/safety.js')).safetyInOneWalk,
  paperSearch: async () => (await import('../engines/search/search.js')).paperSearch,
  firstBounds: async () => (await import('../engines/bounds/first-bounds.js')).firstBounds,
  quorumBounds: async () => (await import('../engines/bounds/smallest.js')).quorumBounds,
  blockingBounds: async () => (await import('../engines/bounds/smallest.js')).blockingBounds,
  safetyBounds: async () => (await import('../engines/bounds/safety.js')).safetyBounds,
  topTierBounds: async () => (await import('../engines/bounds/top-tier.js')).topTierBounds,
  haltBySampling: async () => (await import('../engines/estimate/halt.js')).haltBySampling,
  histogramBySampling: async () =>
    (await import('../engines/estimate/counts/histogram.js')).histogramBySampling,
  groupHaltBySampling: async () => (await import('../engines/estimate/halt.js')).groupHaltBySampling,
  forkBySampling: async () => (await import('../engines/estimate/fork.js')).forkBySampling,
  viewpointSearch: async () => (await import('../engines/bounds/viewpoint.js')).viewpointSearch,
  viewpointByDiagram: async () =>
    (await import('../engines/diagram/viewpoint-splitting.js')).viewpointByDiagram,
  viewpointBounds: async () => (await import('../engines/diagram/viewpoint-splitting.js')).viewpointBounds,
  intact: async () => (await import('../measures/intact.js')).intact,
  critical: async () => (await import('../measures/critical.js')).critical,
  influence: async () => (await import('../measures/influence.js')).influence,
  history: async () => (await import('../measures/history.js')).history,
  live: async () => (await import('../measures/live.js')).live,
} satisfies Record<string, () => Promise<Engine>>;

export type EngineName = keyof typeof engines;

export interface Job {
  engine: EngineName;
  problem: Problem;
  /** Whether it aims at whole families, as opposed to bounds. */
  isExact: boolean;
  /** `inline` is tried on the main thread first. A number is the seconds after which a worker starts on it. */
  start: 'inline' | number;
  /** Jobs that must have ended first, since they may make it needless or must be first to give an example. */
  after?: readonly Job[];
  /**
   * Another way to the same goals. Its seconds count from when the engine asks for it. Until `equalAfter`, it takes
   * only an idle core while this job runs.
   */
  fallback?: Job & { start: number; equalAfter: number };
  /** Whether it goes on when its goals are settled, until it is answered. */
  outlastsGoals?: boolean;
  /** Whether what it seeks is known, though its goals are not settled. */
  isAnswered?: (knowledge: Knowledge) => boolean;
}

/** Which limit an error stands for. Any other error is a fault, such as an array of negative length. */
export function reasonOf(error: unknown): string | undefined {
  if (error instanceof GiveUp) return error.message;
  if (!(error instanceof RangeError)) return undefined;
  if (/allocation failed|could not allocate|out of memory|unable to grow/i.test(error.message))
    return OUT_OF_MEMORY;
  if (/call stack/i.test(error.message)) return OUT_OF_STACK;
  const isTooLarge = /typed array length: \d|invalid string length|maximum (memory )?size exceeded/i.test(
    error.message,
  );
  return isTooLarge ? TOO_LARGE_FOR_ENGINE : undefined;
}

/** Runs a job in this thread. Returns the reason if it gave up. */
export async function runJob(
  job: Pick<Job, 'engine' | 'problem'>,
  allowance: Allowance,
  tell: (fact: Fact) => void,
): Promise<string | undefined> {
  const engine: Engine = await engines[job.engine]();
  try {
    await engine(job.problem, findingsFor(job.problem, allowance, tell), allowance);
    return undefined;
  } catch (error) {
    const reason = reasonOf(error);
    if (reason !== undefined) return reason;
    throw error;
  }
}
