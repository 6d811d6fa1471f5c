// What the files of policies and of rankings have in common.
import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf, quote } from '../../support/errors.js';
import type { Parameters } from '../../support/parameters.js';
import { evaluatorOf } from './evaluate.js';
import { Guard } from './guard.js';

type Kind = 'policy' | 'ranking';

export function isPolicyFile(nameOrFile: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/.test(nameOrFile);
}

/** "file:line" of the innermost place in the user's file that an error passed through. */
export function placeIn(file: string, error: unknown): string | undefined {
  const trace = error instanceof Error ? `${error.message}\n${error.stack ?? ''}` : '';
  const real = realpathSync(file);
  for (const name of [real, real.replaceAll('\\', '/'), pathToFileURL(real).href]) {
    const line = /^(?:\?[^:]*)?:(\d+)/.exec(trace.split(name).at(1) ?? '')?.[1];
    if (line) return `${file}:${line}`;
  }
  return undefined;
}

export function nameFor(file: string, given: unknown): string {
  return typeof given === 'string' && given !== '' ? given : basename(file, extname(file));
}

export function checkParameters(file: string, parameters?: Parameters): Parameters | undefined {
  for (const [key, parameter] of Object.entries<{ default?: unknown } | null>(parameters ?? {})) {
    if (['string', 'number', 'boolean'].includes(typeof parameter?.default)) continue;
    throw new InputError(`${file}: the parameter ${quote(key)} must be declared as { default, description }`);
  }
  return parameters;
}

export function evaluatorFor(kind: Kind, file: string): Promise<() => unknown> {
  if (!existsSync(file) || !statSync(file).isFile())
    throw new InputError(`cannot read the ${kind} ${file}: no such file`);
  if (!/\.[cm]?[jt]s$/.test(file))
    throw new InputError(`${file}: a ${kind} file must end in .ts, .js or .mjs`);
  return evaluatorOf(file);
}

export async function defaultExportOf(kind: Kind, file: string, evaluate: () => unknown): Promise<unknown> {
  const explain = (error: unknown): string =>
    `${placeIn(file, error) ?? file}: cannot load the ${kind}: ${messageOf(error).split('\n')[0].trim()}`;
  const guard = new Guard(file, explain);
  let module: unknown;
  try {
    module = await guard.load(evaluate);
  } catch (error) {
    guard.abandon();
    guard.check();
    throw new InputError(explain(error));
  }
  await guard.close();
  return (module as { default?: unknown } | undefined)?.default ?? module;
}
