import type { AnalyzeOptions } from '../../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../../analysis/result.js';
import type { Fbas } from '../../../model/fbas.js';
import type { Control } from '../../../support/control.js';
import { analyzeAs } from '../analyze-as.js';
import { buffersOf } from '../buffers.js';
import { keyOf } from '../core.js';
import { analysisOptions, type StudyOptions } from '../study.js';
import type { Outcome } from './evolve.js';
import type { Membership } from './membership.js';

/** What is kept of an analysis, under a key for the core and the question. */
export type CoreAnalysis = { key: string } & Pick<
  Outcome,
  'buffers' | 'topTier' | 'disjointQuorums' | 'separates'
>;

function membershipOf({ topTier, topTierBounds }: AnalysisResult, core: Fbas): Membership {
  if (topTier) return { members: topTier, undecided: [] };
  const known = new Set(topTierBounds?.known);
  return { members: [...known], undecided: core.nodes.map(({ id }) => id).filter((id) => !known.has(id)) };
}

/** Analyzes each core once and unfiltered, so that equal networks get equal figures even at a limit. */
export class CoreAnalyses {
  private readonly known = new Map<string, CoreAnalysis>();
  private readonly added: CoreAnalysis[] = [];

  constructor(private readonly options: StudyOptions & Pick<AnalyzeOptions, 'smallestOnly'>) {}

  async measure(core: Fbas, control: Control): Promise<CoreAnalysis> {
    const key = keyOf(core);
    return this.add(this.known.get(key) ?? (await this.analyze(key, core, control)));
  }

  /** Decides intersection alone. */
  async check(core: Fbas, control: Control): Promise<CoreAnalysis> {
    const ofMeasure = keyOf(core);
    const key = `intersection ${ofMeasure}`;
    const known = this.known.get(key) ?? this.known.get(ofMeasure);
    const analysis = known ?? (await this.analyze(key, core, { ...control, only: ['intersection'] }));
    return this.add({ ...analysis, key });
  }

  /** Takes in an analysis, perhaps of another process. Returns a copy of the first one of its core. */
  add(analysis: CoreAnalysis): CoreAnalysis {
    if (!this.known.has(analysis.key)) {
      this.known.set(analysis.key, analysis);
      this.added.push(analysis);
    }
    return structuredClone(this.known.get(analysis.key) ?? analysis);
  }

  /** Those that have come since the last call. */
  takeAdded(): CoreAnalysis[] {
    return this.added.splice(0);
  }

  private async analyze(key: string, core: Fbas, more: AnalyzeOptions): Promise<CoreAnalysis> {
    const { options } = this;
    const analysis = await analyzeAs('analyzing', core, {
      ...analysisOptions(options),
      smallestOnly: options.smallestOnly,
      ...more,
      ignoreOneNodeQuorums: false,
    });
    return {
      key,
      buffers: buffersOf(analysis, options.threshold, options.failureProbability),
      topTier: membershipOf(analysis, core),
      disjointQuorums: analysis.disjointQuorums,
      separates: analysis.minimalSplittingSets?.separates,
    };
  }
}
