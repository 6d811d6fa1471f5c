import type { AnalyzeOptions } from '../../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../../analysis/result.js';
import type { Fbas } from '../../../model/fbas.js';
import type { Control } from '../../../support/control.js';
import { analyzeAs } from '../analyze-as.js';
import { keyOf } from '../core.js';
import { analysisOptions, type StudyOptions } from '../study.js';

/** Analyzes each core once and unfiltered, so that equal networks get equal figures even at a limit. */
export class CoreAnalyses {
  private readonly measured = new Map<string, AnalysisResult>();
  private readonly checked = new Map<string, AnalysisResult>();

  constructor(private readonly options: StudyOptions) {}

  async measure(core: Fbas, control: Control): Promise<AnalysisResult> {
    const key = keyOf(core);
    const analysis = this.measured.get(key) ?? (await this.analyze(core, control));
    this.measured.set(key, analysis);
    return analysis;
  }

  /** Decides intersection alone. */
  async check(core: Fbas, control: Control): Promise<AnalysisResult> {
    const key = keyOf(core);
    const known = this.checked.get(key) ?? this.measured.get(key);
    const analysis = known ?? (await this.analyze(core, { ...control, only: ['intersection'] }));
    this.checked.set(key, analysis);
    return analysis;
  }

  private analyze(core: Fbas, more: AnalyzeOptions): Promise<AnalysisResult> {
    return analyzeAs('analyzing', core, {
      ...analysisOptions(this.options),
      ...more,
      ignoreOneNodeQuorums: false,
    });
  }
}
