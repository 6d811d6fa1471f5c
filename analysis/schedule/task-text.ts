import { FAMILIES, type Problem } from '../engines/engine.js';
import type { MeasureName } from '../result.js';

const FAMILY_NAMES = { quorums: 'quorums', blocking: 'blocking sets', splitting: 'splitting sets' };
const MEASURE_NAMES: Record<MeasureName, string> = {
  intact: 'the intact nodes',
  critical: 'the critical groups',
  influence: 'the influence of nodes',
  history: 'the history loss',
  live: 'the live share',
  fork: 'the chance of a fork',
};

/** The user's questions that are still open, whichever engines work on them. */
export function taskText(problems: readonly Pick<Problem, 'goals' | 'measure'>[]): string {
  const goals = new Set(problems.flatMap(({ goals }) => goals));
  if (goals.has('intersection')) return 'checking quorum intersection';
  const names = new Set([
    ...FAMILIES.filter((name) => goals.has(name)).map((name) => FAMILY_NAMES[name]),
    ...problems.flatMap(({ measure }) => (measure ? MEASURE_NAMES[measure] : [])),
  ]);
  return names.size > 0 ? `finding ${[...names].join(', ')}` : 'computing the chance of a halt or a fork';
}
