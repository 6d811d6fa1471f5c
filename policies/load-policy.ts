import { findNamed } from '../support/names.js';
import { builtInPolicies } from './built-in.js';
import type { Policy } from './policy.js';

export function loadPolicy(name: string): Promise<Policy> {
  return Promise.resolve(findNamed('policy', name, builtInPolicies));
}

export function placeInPolicy(_policy: Policy, _error: unknown): string | undefined {
  return undefined;
}
