import type { Organization } from '../../model/fbas.js';
import type { Control } from '../../support/control.js';
import { choose } from '../../support/names.js';
import { checkNumber } from '../../support/parameters.js';
import { type Goal, GOALS } from '../engines/engine.js';
import type { AnalysisSettings, Effort, MeasureName } from '../result.js';
import type { LimitOptions } from '../schedule/limits.js';
import { ENGINES } from '../schedule/plan.js';
import { type Condition, parseCondition } from './conditions.js';

export interface AnalyzeOptions extends AnalysisSettings, LimitOptions, Control {
  /** What to compute. The default is all; intersection is always decided. */
  only?: readonly ('intersection' | 'quorums' | 'blocking' | 'splitting')[];
  /**
   * Conditions such as `intersection` or `blocking>=3`, to be judged in `requirements`. Without `only`, just
   * what they need is sought, and the analysis stops once they are decided.
   */
  require?: readonly string[];
  /** Ends as soon as the smallest sizes, the top tier and the chance of a halt are known, without waiting for counts. */
  smallestOnly?: boolean;
  /** @internal Ends once the smallest sizes are known, without the top tier or the chance of a halt. */
  sizesOnly?: boolean;
  /** @internal Gives the exact chance of a fork if the splitting sets yield it quickly, and never waits for it. */
  welcomesFork?: boolean;
  /** @internal False where only numbers are read, so that no time goes into the cause of a verdict. */
  findCauses?: boolean;
  /** Whether splitting sets are those of the core (the default) or of the whole network. */
  splittingScope?: 'core' | 'all';
  /** For `mergeBy: 'org'`, in place of those that came with the network. */
  organizations?: readonly Organization[];
  /**
   * `auto` (the default) adds bounds and estimates to `diagram`. `search` runs the paper's algorithms.
   * `estimate` samples even where exact values are in reach.
   */
  engine?: 'auto' | 'diagram' | 'search' | 'estimate';
  /** The source of the estimates' randomness. The default is 0. */
  seed?: number;
  /** So many runs for every estimate, or for each, as in a result's `estimation`. By default, until it is precise. */
  effort?: number | Effort;
  /** @internal False where only the chance of a halt is read, so that no time goes into histograms. */
  estimateHistograms?: boolean;
  /** Whether to use closed forms for a symmetric cluster. The default is true. */
  symmetry?: boolean;
  /** With the search engine: the paper's Algorithm 2 (`pairwise`) or 3 (`complement`, the default). */
  intersectionCheck?: 'pairwise' | 'complement';
  /** The chances of a node's failure for which to give that of a halt. The default is 0.01, 0.05 and 0.1. */
  failureProbabilities?: readonly number[];
}

export type Method = Required<
  Pick<
    AnalyzeOptions,
    'splittingScope' | 'engine' | 'symmetry' | 'intersectionCheck' | 'failureProbabilities' | 'seed'
  >
> & {
  goals: readonly Goal[];
  measures: readonly MeasureName[];
  effort: Effort;
  estimateHistograms: boolean;
  smallestOnly: boolean;
  sizesOnly: boolean;
  welcomesFork: boolean;
  conditions: readonly Condition[];
  /** Whether to stop once the conditions are decided. */
  onlyDecides: boolean;
};

const ESTIMATES = ['halt', 'quorums', 'blocking', 'groupHalt', 'live', 'fork'] as const;
const MEASURES = ['intact', 'critical', 'influence', 'history', 'live', 'fork'] as const;

function effortOf(given: number | Effort = {}): Effort {
  const entries: [string, number | undefined][] =
    typeof given === 'object' ? Object.entries(given) : ESTIMATES.map((name) => [name, given]);
  const effort: Effort = {};
  for (const [name, runs] of entries)
    effort[choose('estimate', name, ESTIMATES)] = checkNumber('the effort', runs, { integer: true, min: 1 });
  return effort;
}

/** Checks the options that say what to compute and how, and fills in the defaults. */
export function methodOf(options: AnalyzeOptions): Method {
  const conditions = (options.require ?? []).map((text) => parseCondition(text));
  const onlyDecides = conditions.length > 0 && options.only === undefined;
  const asked = (options.only ?? (onlyDecides ? [] : GOALS)).map((goal) => choose('analysis', goal, GOALS));
  const measures = (options.measure ?? []).map((name) => choose('measure', name, MEASURES));
  return {
    measures: MEASURES.filter((name) => measures.includes(name)),
    goals: ['intersection', ...asked, ...conditions.map(({ goal }) => goal)],
    conditions,
    onlyDecides,
    splittingScope: choose('splitting scope', options.splittingScope ?? 'core', ['core', 'all']),
    engine: choose('engine', options.engine ?? 'auto', ENGINES),
    seed: checkNumber('the seed', options.seed ?? 0, { integer: true }),
    effort: effortOf(options.effort),
    estimateHistograms: options.estimateHistograms ?? !(onlyDecides || options.smallestOnly),
    smallestOnly: options.smallestOnly ?? false,
    sizesOnly: options.sizesOnly ?? false,
    welcomesFork: options.welcomesFork ?? false,
    symmetry: options.symmetry ?? true,
    intersectionCheck: choose('intersection check', options.intersectionCheck ?? 'complement', [
      'pairwise',
      'complement',
    ]),
    failureProbabilities: (options.failureProbabilities ?? [0.01, 0.05, 0.1]).map((p) =>
      checkNumber('a failure probability', p, { min: 0, max: 1 }),
    ),
  };
}
