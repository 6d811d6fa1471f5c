import type { AnalysisResult } from '../analysis/result.js';
import type { ComparisonResult } from '../simulations/studies/compare.js';
import type { HistoryResult } from '../simulations/studies/history.js';
import type { RefutationResult } from '../simulations/studies/refute/result.js';
import type { PaperResult } from '../simulations/paper/run-paper.js';
import type { AdoptionResult } from '../simulations/studies/scenarios/adoption.js';
import type { CaptureResult } from '../simulations/studies/scenarios/capture.js';
import type { ScorecardResult } from '../simulations/studies/scorecard/result.js';
import type { CascadeResult } from '../simulations/studies/scenarios/cascade.js';
import type { EvolveResult } from '../simulations/studies/scenarios/evolve.js';
import type { SybilResult } from '../simulations/studies/scenarios/sybil.js';
import type { TopTierChangeResult } from '../simulations/studies/scenarios/top-tier-change.js';
import type { SweepResult } from '../simulations/sweep/collect.js';

export type ScenarioResult =
  CascadeResult | AdoptionResult | SybilResult | TopTierChangeResult | EvolveResult | CaptureResult;

/** Whatever a command saves as `result.json`, and `report` can draw again. */
export type SavedResult =
  | AnalysisResult
  | PaperResult
  | HistoryResult
  | ComparisonResult
  | RefutationResult
  | ScenarioResult
  | ScorecardResult
  | SweepResult;
