import type { Fbas } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import type { FamilyName } from '../engines/engine.js';
import { runJob } from './job.js';
import { allowanceOf, limitsOf } from './limits.js';

/**
 * The seconds that one engine takes to find and count one family, on this thread and without closed forms.
 * Infinite if it is not done within the cap.
 */
export async function timeFamily(
  fbas: Fbas,
  method: 'search' | 'diagram',
  family: FamilyName,
  cap: number,
): Promise<number> {
  const engine =
    method === 'search' ? 'paperSearch' : family === 'splitting' ? 'safetyByDiagram' : 'livenessByDiagram';
  const problem = {
    fbas: indexFbas(fbas),
    goals: [family],
    failureProbabilities: [],
    intersectionCheck: 'complement' as const,
    seed: 0,
    effort: {},
  };
  const start = performance.now();
  let seconds = Infinity;
  await runJob(
    { engine, problem },
    allowanceOf({ ...limitsOf({}), deadline: Date.now() + 1000 * cap }),
    ({ kind }) => {
      if (kind === 'complete') seconds = (performance.now() - start) / 1000;
    },
  );
  return seconds <= cap ? seconds : Infinity;
}
