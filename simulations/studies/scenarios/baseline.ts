import type { AnalyzeOptions } from '../../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../../analysis/result.js';
import { type Fbas, isOneNodeQuorum, keepNodes } from '../../../model/fbas.js';
import { analyzeAs } from '../analyze-as.js';
import { type Buffers, buffersOf } from '../buffers.js';
import { analysisOptions, type StudyOptions, studySettings } from '../study.js';

export function oneNodeQuorums({ nodes }: Fbas): string[] {
  return nodes.filter(isOneNodeQuorum).map(({ id }) => id);
}

/** A changed network without the one-node quorums that its baseline excuses. */
export interface Filtered {
  fbas: Fbas;
  leftOut: string[];
  counts: Pick<Buffers, 'oneNodeQuorumsLeftOut' | 'newOneNodeQuorums'>;
}

/**
 * Settles before an experiment which nodes may be left out. Filtering each changed network anew
 * would hide the very nodes that the change has turned into quorums of their own.
 */
export class Baseline {
  private readonly former: ReadonlySet<string>;
  private readonly isFiltering: boolean;

  /** `alsoExcused` count as if they had been a quorum on their own before. */
  constructor(before: Fbas, options: StudyOptions, alsoExcused: readonly string[] = []) {
    this.former = new Set([...oneNodeQuorums(before), ...alsoExcused]);
    this.isFiltering = studySettings(options).ignoreOneNodeQuorums;
  }

  /** Leaves out the nodes that were a quorum on their own before and still are, but none of `spared`. */
  filter(changed: Fbas, spared: ReadonlySet<string> = new Set()): Filtered {
    const alone = oneNodeQuorums(changed).filter((id) => !spared.has(id));
    const old = new Set(alone.filter((id) => this.former.has(id)));
    const newOneNodeQuorums = alone.length - old.size;
    if (!this.isFiltering) return { fbas: changed, leftOut: [], counts: { newOneNodeQuorums } };
    return {
      fbas: keepNodes(changed, ({ id }) => !old.has(id)),
      leftOut: [...old],
      counts: { oneNodeQuorumsLeftOut: old.size, newOneNodeQuorums },
    };
  }
}

/** Analyzes a changed network as it is, with no further filter. */
export async function measureChange(
  { fbas, counts }: Pick<Filtered, 'fbas' | 'counts'>,
  options: StudyOptions,
  more: AnalyzeOptions = {},
): Promise<{ analysis: AnalysisResult; buffers: Buffers }> {
  const analysis = await analyzeAs('analyzing', fbas, {
    ...analysisOptions(options),
    ...more,
    ignoreOneNodeQuorums: false,
  });
  const buffers = buffersOf(analysis, options.threshold, options.failureProbability);
  return { analysis, buffers: { ...buffers, ...counts } };
}
