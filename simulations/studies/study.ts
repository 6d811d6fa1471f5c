import type { AnalyzeOptions } from '../../analysis/prepare/options.js';
import { type LimitOptions, limitsOf } from '../../analysis/schedule/limits.js';
import { neededMeasures } from '../../measures/all.js';
import type { Control } from '../../support/control.js';
import { choose } from '../../support/names.js';
import { checkNumber } from '../../support/parameters.js';
import { DEFAULT_FAILURE_PROBABILITY } from './buffers.js';
import type { Runner } from '../runner/runner.js';
import type { SimulateOptions } from '../simulator/simulate.js';

/** What comparisons and scenarios have in common: they simulate many networks and measure each in the same way. */
export interface StudyOptions extends Omit<SimulateOptions, 'grow'>, LimitOptions {
  /** By default such nodes are left out before an analysis, as in the paper. */
  keepOneNodeQuorums?: boolean;
  failureProbability?: number;
  /** With `fork`, the chance of a fork is estimated where it would else have only bounds. */
  measure?: readonly 'fork'[];
  /** For `compare`: count groups in place of nodes, by `org`, `country` or another attribute. */
  mergeBy?: string;
  /** How many seeds to try where chance matters, counting up from `seed`. */
  runs?: number;
  /** @internal Where the cells of a comparison or an evolution run and are saved. */
  runner?: Runner;
}

/** The settings that a study's result records, with their defaults filled in. */
export interface StudySettings {
  seeds: number[];
  timeLimit: number;
  failureProbability: number;
  ignoreOneNodeQuorums: boolean;
  /** If the top tier and the sizes of sets count groups. */
  mergeBy?: string;
}

export function studySettings(options: StudyOptions): StudySettings {
  const { seed = 0, runs = 5, timeLimit = 30, failureProbability = DEFAULT_FAILURE_PROBABILITY } = options;
  limitsOf(options);
  for (const name of options.measure ?? []) choose('measure', name, ['fork']);
  return {
    seeds: Array.from(
      { length: checkNumber('the number of runs', runs, { integer: true, min: 1, max: 10_000 }) },
      (_, i) => seed + i,
    ),
    timeLimit,
    failureProbability: checkNumber('the failure probability', failureProbability, { min: 0, max: 1 }),
    ignoreOneNodeQuorums: !options.keepOneNodeQuorums,
    ...(options.mergeBy !== undefined && { mergeBy: options.mergeBy }),
  };
}

export function analysisOptions(options: StudyOptions & Control): AnalyzeOptions {
  const { timeLimit, failureProbability, ignoreOneNodeQuorums } = studySettings(options);
  const { seed, memoryLimit, signal, onProgress, onWarning } = options;
  return {
    only: ['blocking', 'splitting'],
    ...neededMeasures(options.measure),
    estimateHistograms: false,
    findCauses: false,
    seed,
    timeLimit,
    memoryLimit,
    ignoreOneNodeQuorums,
    failureProbabilities: [failureProbability],
    signal,
    onProgress,
    onWarning,
  };
}
