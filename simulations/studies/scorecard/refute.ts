import { within, withoutRepeats } from '../../../support/control.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { kindOfWarning, refute } from '../refute/refute.js';
import type { RefutationResult } from '../refute/result.js';
import { asFailureOnGraph, checkPolicy, optionsIn, type PolicyCell, policyIn } from '../study-cell.js';
import { studySettings } from '../study.js';

// About a thousand graphs, which take seconds. One node more would take minutes.
const SEARCHES = [
  { directed: false, maxNodes: 7 },
  { directed: true, maxNodes: 4 },
];

/** A step is one search. */
export const computeRefute: Compute<PolicyCell> = async (cell, context) => {
  const options = optionsIn(cell, context);
  const { threshold, ranking, params, seed, maxRounds, runs, keepOneNodeQuorums, memoryLimit } = options;
  const { timeLimit } = studySettings(options);
  const shared = {
    threshold,
    ranking,
    params,
    seed,
    maxRounds,
    runs,
    keepOneNodeQuorums,
    memoryLimit,
    timeLimit,
  };
  const searches: RefutationResult[] = [];
  const withFewWarnings = { ...context, onWarning: withoutRepeats(context, kindOfWarning) };
  try {
    for (const search of SEARCHES) {
      const result = await step(cell, searches.length, withFewWarnings, async (control) => {
        const inner = within(cell.label, control, { done: 0, total: 1 });
        const require = ['intersection', 'settles'];
        const found = await refute(policyIn(cell.policy), { ...shared, ...search, ...inner, require });
        await checkPolicy(cell.policy);
        return found;
      });
      searches.push(result);
    }
  } catch (error) {
    return asFailureOnGraph(error);
  }
  return { status: searches.some(({ partial }) => partial) ? 'partial' : 'ok', steps: searches.length };
};
