// Written against the types of 1.1.0, and never changed.
import {
  compare,
  type ComparisonResult,
  diff,
  type DiffResult,
  type Policy,
  type RefutationResult,
  refute,
  simulate,
  type StudyOptions,
} from 'fbas-lab';

const anyTwo: Policy = { name: 'any-two', configure: ({ nodes }) => ({ threshold: 2, validators: nodes }) };
const options: StudyOptions = { graph: 'complete:n=4', runs: 1 };
const names: readonly string[] = ['ideal-open', 'super-safe'];
const comparison: ComparisonResult = await compare(names, options);
const change: DiffResult = await diff(await simulate('ideal-open', options), await simulate(anyTwo, { nodes: 5 }));
const refutation: RefutationResult = await refute(anyTwo, { maxNodes: 4, require: ['intersection'] });

export default [
  comparison.runs.map(({ label, buffers }) => [label, buffers.blocking?.atMost]),
  change.topTier?.joined,
  refutation.counterexample?.nodeCount,
];
