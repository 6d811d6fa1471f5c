// The types that programs name. One written against 1.0 or 1.1 may build a context by hand, to test its policy.
import type { QuorumSet } from '../model/quorum-set.js';
import type * as own from './policy.js';

/** What a node knows in every run. */
export type FullContext = own.PolicyContext;

/** A context that may have been built by hand. A policy that needs the optional members takes a `FullContext`. */
export interface PolicyContext extends Omit<FullContext, keyof own.GraphContext>, Partial<own.GraphContext> {}

/** A policy for quorum set configuration: how one node chooses its quorum set. */
export interface Policy<Context extends PolicyContext = PolicyContext> extends Omit<own.Policy, 'configure'> {
  configure(context: Context): QuorumSet;
}
