import type { AnalyzeOptions } from '../analysis/prepare/options.js';
import type { MeasureName } from '../analysis/result.js';
import { fork } from './fork.js';
import { halt } from './halt.js';
import { inNoQuorum } from './in-no-quorum.js';
import { liveShare } from './live-share.js';
import type { Measure, Source } from './measure.js';
import type { Values } from './quantity.js';
import { quorumSetSizes } from './quorum-set-size.js';
import { rounds } from './rounds.js';
import { setSizes } from './set-sizes.js';
import { smallestBlocking } from './smallest-blocking.js';
import { smallestSplitting } from './smallest-splitting.js';
import { symmetricSizes } from './symmetric.js';
import { topTier } from './top-tier.js';
import { worstMixSizes } from './worst-mix.js';

/** In the order of columns and panels. A new one goes at the end. */
export const MEASURES: Measure[] = [
  topTier,
  smallestBlocking,
  smallestSplitting,
  halt,
  inNoQuorum,
  liveShare,
  ...quorumSetSizes,
  ...symmetricSizes,
  ...setSizes,
  rounds,
  fork,
  ...worstMixSizes,
];

export function shownIn(part: Measure['shown'], measures: readonly Measure[] = MEASURES): Measure[] {
  return measures.filter(({ shown }) => shown === part);
}

/** What can be read of a network. */
export function valuesOf(source: Source, measures: readonly Measure[] = MEASURES): Values {
  const values: Values = {};
  for (const measure of measures) {
    const value = measure.read?.(source);
    if (value !== undefined) values[measure.name] = value;
  }
  return values;
}

/** What a study's analyses must take. The chance of a fork is sampled only if it is among `asked`. */
export function neededMeasures(
  asked: readonly MeasureName[] = [],
): Pick<AnalyzeOptions, 'measure' | 'welcomesFork'> {
  const needed = [...MEASURES.flatMap(({ needs }) => needs ?? []), ...asked];
  return { measure: needed.length > 0 ? [...new Set(needed)] : undefined, welcomesFork: true };
}
