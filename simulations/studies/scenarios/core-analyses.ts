import type { AnalyzeOptions } from '../../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../../analysis/result.js';
import { coreIds } from '../../../model/clusters.js';
import { type Fbas, keepNodes } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { canonicalText } from '../../../model/quorum-set.js';
import { sha256 } from '../../../support/checksum.js';
import type { Control } from '../../../support/control.js';
import { analyzeAs } from '../analyze-as.js';
import { analysisOptions, type StudyOptions } from '../study.js';

/** The core has all minimal quorums, so it alone decides intersection, the top tier and the buffers. */
export function coreOf(fbas: Fbas): Fbas {
  const core = coreIds(indexFbas(fbas));
  return keepNodes(fbas, ({ id }) => core.has(id));
}

function keyOf({ nodes }: Fbas): string {
  const lines = nodes.map(({ id, quorumSet }) =>
    sha256(JSON.stringify([id, quorumSet && canonicalText(quorumSet)])),
  );
  return sha256(lines.sort().join());
}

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
