import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../support/errors.js';
import { findNamed, unknownName } from '../../support/names.js';
import { builtInPolicies } from '../built-in.js';
import type { Policy } from '../policy.js';
import {
  checkParameters,
  defaultExportOf,
  evaluatorFor,
  isPolicyFile,
  nameFor,
  placeIn,
} from './user-file.js';

export { isPolicyFile };

/** A policy file, and the evaluation of it that is in use. */
interface Origin {
  file: string;
  evaluate: () => unknown;
  instance: Policy;
  hasRun: boolean;
}

const origins = new WeakMap<Policy, Origin>();
const ours = new WeakSet<Policy>(builtInPolicies);

export const isBuiltIn = (policy: Policy): boolean => ours.has(policy);

/** Where in a user's file a policy failed. A fault that was found only after it returned points at `configure`. */
export function placeInPolicy(policy: Policy, error: unknown): string | undefined {
  const file = origins.get(policy)?.file;
  if (file === undefined) return undefined;
  const line = readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((text) => /^(?!\s*(\/\/|\/?\*)).*\bconfigure\b/.test(text));
  return placeIn(file, error) ?? (line < 0 ? file : `${file}:${line + 1}`);
}

/** A policy that wraps another, and whose failures still point into that one's file. */
export function policyVariant(policy: Policy, configure: Policy['configure']): Policy {
  const variant = { ...policy, stateless: false, configure };
  const origin = origins.get(policy);
  if (origin) origins.set(variant, origin);
  if (isBuiltIn(policy)) ours.add(variant);
  return variant;
}

function checkShape(file: string, exported: unknown): Policy {
  const policy = (exported ?? {}) as Partial<Policy>;
  if (typeof policy.configure !== 'function') {
    throw new InputError(
      `${file}: its default export must be { name, configure(context) }; \`fbas-lab policies --new FILE\` writes an example`,
    );
  }
  return {
    name: nameFor(file, policy.name),
    description: policy.description,
    parameters: checkParameters(file, policy.parameters),
    stateless: policy.stateless,
    configure: policy.configure.bind(policy),
  };
}

async function instantiate(file: string, evaluate: () => unknown): Promise<Policy> {
  return checkShape(file, await defaultExportOf('policy', file, evaluate));
}

async function loadFile(file: string): Promise<Policy> {
  const evaluate = await evaluatorFor('policy', file);
  const origin: Origin = { file, evaluate, instance: await instantiate(file, evaluate), hasRun: false };
  const stateless =
    origin.instance.stateless ?? (await import('./stateless.js')).isStateless(readFileSync(file, 'utf8'));
  const policy: Policy = {
    ...origin.instance,
    stateless,
    configure: (context) => origin.instance.configure(context),
  };
  origins.set(policy, origin);
  return policy;
}

/** Evaluates a policy's files anew if they have run before, so that none of their state outlives a run. */
export async function startAfresh(policy: Policy): Promise<void> {
  const origin = origins.get(policy);
  if (!origin) return;
  if (origin.hasRun) origin.instance = await instantiate(origin.file, origin.evaluate);
  origin.hasRun = true;
}

/** A program may have no types to tell it what a policy is. */
export function checkGiven(policy: Policy): Policy {
  const { name, configure } = (policy as Partial<Policy> | undefined) ?? {};
  if (typeof configure !== 'function')
    throw new InputError('a policy is a built-in name, a file, or an object { name, configure(context) }');
  return name ? policy : checkShape('policy', policy);
}

/** A built-in policy by its name, or a user's by its file or as it is. */
export async function loadPolicy(policy: Policy | string): Promise<Policy> {
  if (typeof policy !== 'string') return checkGiven(policy);
  if (isPolicyFile(policy)) return loadFile(policy);
  const meant = ['.ts', '.js', '.mjs'].map((ending) => policy + ending).find(existsSync);
  if (meant !== undefined && !builtInPolicies.some(({ name }) => name === policy))
    throw unknownName('policy', policy, [meant, ...builtInPolicies.map(({ name }) => name)]);
  return findNamed('policy', policy, builtInPolicies);
}
