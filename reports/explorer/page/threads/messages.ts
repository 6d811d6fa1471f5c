import type { AnalyzeOptions } from '../../../../analysis/prepare/options.js';
import type { AnalysisResult } from '../../../../analysis/result.js';

/** A page that is opened from a file cannot load others, so each thread hands these to those that it starts. */
export interface Equipment {
  script: Blob;
  /** Gzipped. */
  solver: Blob;
}

/** A thread's first message says whether it runs analyses for the page, or one engine for an analysis. */
export type Start = { equipment: Equipment } & ({ contents: Blob } | { workerData: unknown });

/** Each request ends the analysis before it, which then replies with what it has proved. */
export type Request = { ticket: number; stage: number; options: AnalyzeOptions } | 'stop';

export type Reply = { ticket: number } & (
  { task: string } | { result: AnalysisResult; warnings: string[] } | { error: string }
);

/** What an engine's thread sends, under the names of Node's events. */
export type ThreadEvent = [name: 'message' | 'error' | 'exit', value: unknown];
