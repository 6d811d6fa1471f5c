// The public API. Whatever is exported here keeps working in every later release.
export { type Analysis, analyze } from './analysis/analyze.js';
export type { AnalyzeOptions } from './analysis/prepare/options.js';
export type { AnalysisResult, Family, Range } from './analysis/result.js';
export type { SetFamily } from './analysis/set-family.js';
export { type GraphOptions, readGraph } from './datasets/graphs/read-graph.js';
export type { ReadOptions } from './datasets/input.js';
export { readNetwork } from './datasets/networks/read-network.js';
export { readQuorumSet } from './datasets/networks/read-quorum-set.js';
export type { Fbas, FbasNode, Organization } from './model/fbas.js';
export type { QuorumSet } from './model/quorum-set.js';
export type { TrustGraph } from './model/trust-graph.js';
export type { Policy, PolicyContext } from './policies/policy.js';
export { type ReportOptions, writeReport } from './reports/report.js';
export { simulate, type SimulateOptions, type Simulation } from './simulations/simulator/simulate.js';
export { diff, type DiffOptions, type DiffResult } from './simulations/studies/diff.js';
export type { Control, Progress } from './support/control.js';
export { InputError, RunError } from './support/errors.js';
