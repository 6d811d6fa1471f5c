import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Jiti, TransformOptions } from 'jiti';
import { InputError, messageOf, quote } from '../support/errors.js';
import { findNamed, unknownName } from '../support/names.js';
import { builtInPolicies } from './built-in.js';
import type { Policy } from './policy.js';

const files = new WeakMap<Policy, string>();

export function isPolicyFile(nameOrFile: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/.test(nameOrFile);
}

/** "file:line" of the innermost place in the user's file that an error passed through. */
function placeIn(file: string, error: unknown): string | undefined {
  const trace = error instanceof Error ? `${error.message}\n${error.stack ?? ''}` : '';
  const real = realpathSync(file);
  for (const name of [real, real.replaceAll('\\', '/'), pathToFileURL(real).href]) {
    const line = /^(?:\?[^:]*)?:(\d+)/.exec(trace.split(name).at(1) ?? '')?.[1];
    if (line) return `${file}:${line}`;
  }
  return undefined;
}

/** Where in a user's file a policy failed. A fault that was found only after it returned points at `configure`. */
export function placeInPolicy(policy: Policy, error: unknown): string | undefined {
  const file = files.get(policy);
  if (file === undefined) return undefined;
  const line = readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((text) => /^(?!\s*(\/\/|\/?\*)).*\bconfigure\b/.test(text));
  return placeIn(file, error) ?? (line < 0 ? file : `${file}:${line + 1}`);
}

/** A policy that wraps another, and whose failures still point into that one's file. */
export function policyVariant(policy: Policy, configure: Policy['configure']): Policy {
  const variant = { ...policy, configure };
  const file = files.get(policy);
  if (file !== undefined) files.set(variant, file);
  return variant;
}

function checkShape(file: string, exported: unknown): Policy {
  const policy = (exported ?? {}) as Partial<Omit<Policy, 'parameters'>> & {
    parameters?: Record<string, { default?: unknown } | null>;
  };
  if (typeof policy.configure !== 'function') {
    throw new InputError(
      `${file}: its default export must be { name, configure(context) }; \`fbas-lab policies --new FILE\` writes an example`,
    );
  }
  for (const [key, parameter] of Object.entries(policy.parameters ?? {})) {
    if (['string', 'number', 'boolean'].includes(typeof parameter?.default)) continue;
    throw new InputError(`${file}: the parameter ${quote(key)} must be declared as { default, description }`);
  }
  const name =
    typeof policy.name === 'string' && policy.name !== '' ? policy.name : basename(file, extname(file));
  return {
    name,
    description: policy.description,
    parameters: (policy as Policy).parameters,
    configure: policy.configure.bind(policy),
  };
}

let loader: Promise<Jiti> | undefined;

/** Compiles each text once, since a sweep loads its policy for every cell. */
async function createLoader(): Promise<Jiti> {
  const { createJiti } = await import('jiti');
  const compiler = createJiti(import.meta.url, { fsCache: false });
  const compiled = new Map<string, string>();
  const transform = (options: TransformOptions): { code: string } => {
    const key = JSON.stringify(options);
    const code = compiled.get(key) ?? compiler.transform(options);
    compiled.set(key, code);
    return { code };
  };
  return createJiti(import.meta.url, { moduleCache: false, fsCache: false, transform });
}

async function loadFile(file: string): Promise<Policy> {
  if (!existsSync(file) || !statSync(file).isFile())
    throw new InputError(`cannot read the policy ${file}: no such file`);
  if (!/\.[cm]?[jt]s$/.test(file))
    throw new InputError(`${file}: a policy file must end in .ts, .js or .mjs`);
  const jiti = await (loader ??= createLoader());
  let exported: unknown;
  try {
    // Evaluated anew each time, so that no state of the policy, and no earlier version of it, outlives a run.
    const module = await jiti.evalModule(readFileSync(file, 'utf8'), {
      filename: realpathSync(file),
      async: true,
      forceTranspile: true,
    });
    exported = (module as { default?: unknown } | undefined)?.default ?? module;
  } catch (error) {
    throw new InputError(
      `${placeIn(file, error) ?? file}: cannot load the policy: ${messageOf(error).split('\n')[0].trim()}`,
    );
  }
  const policy = checkShape(file, exported);
  files.set(policy, file);
  return policy;
}

/** A built-in policy by its name, or a user's by its file. */
export async function loadPolicy(policy: Policy | string): Promise<Policy> {
  if (typeof policy !== 'string') return policy;
  if (isPolicyFile(policy)) return loadFile(policy);
  const meant = ['.ts', '.js', '.mjs'].map((ending) => policy + ending).find(existsSync);
  if (meant !== undefined && !builtInPolicies.some(({ name }) => name === policy))
    throw unknownName('policy', policy, [meant, ...builtInPolicies.map(({ name }) => name)]);
  return findNamed('policy', policy, builtInPolicies);
}
